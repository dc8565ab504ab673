using System.CommandLine;
using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;

namespace Qapi.Cli;

/// <summary>The options of qapi-gen, which include those of QEMU's qapi-gen.py.</summary>
internal sealed class CommandLine(Terminal terminal)
{
    private const int BadUsage = 2;

    private readonly Argument<string> _schema = new("SCHEMA") { Description = "The schema's main file" };
    private readonly Option<string> _output = Text(
        "--output-dir",
        "DIR",
        "Where to write; the current folder by default",
        "-o"
    );
    private readonly Option<string> _prefix = Text(
        "--prefix",
        "PREFIX",
        "Start of file names and global symbols",
        "-p"
    );
    private readonly Option<bool> _builtins = Flag(
        "--builtins",
        "With the qemu runtime, also generate the built-in types",
        "-b"
    );
    private readonly Option<bool> _unmask = Flag("--unmask-non-abi-names", "Show type names in introspection", "-u");
    private readonly Option<bool> _noTracing = Flag(
        "--suppress-tracing",
        "With the qemu runtime, leave out trace events"
    );
    private readonly Option<string> _runtime = Text(
        "--runtime",
        "qemu|bundled|external",
        "What the C compiles with; qemu by default"
    );
    private readonly Option<string> _dialect = Text("--dialect", "10.2|2.7|legacy", "Accept just this schema language");
    private readonly Option<string> _language = Text(
        "--language",
        "c|csharp|c,csharp",
        "What to generate; c by default"
    );
    private readonly Option<bool> _noServer = Flag(
        "--no-server",
        "Leave commands, events and introspection out of the C"
    );
    private readonly Option<string> _namespace = Text(
        "--namespace",
        "NAME",
        "Namespace of the C#; the global one by default"
    );
    private readonly Option<string> _access = Text(
        "--access",
        "public|internal",
        "Access of the C# types; public by default"
    );
    private readonly Option<bool> _noDocs = Flag("--no-documentation", "Leave doc comments out of the C#");
    private readonly Option<string> _depfile = Text(
        "--depfile",
        "FILE",
        "Write a Make rule that lists the schema's files"
    );
    private readonly Option<string> _target = Text(
        "--depfile-target",
        "NAME",
        "That rule's target; every output by default"
    );
    private readonly Option<bool> _check = Flag("--check", "Report errors, and write nothing");
    private readonly Option<string> _backend = new("--backend", "-B") { Hidden = true };

    public int Run(string[] args)
    {
        var command = new RootCommand("Generates C or C# from a QAPI schema.")
        {
            _schema,
            _output,
            _prefix,
            _builtins,
            _unmask,
            _noTracing,
            _runtime,
            _dialect,
            _language,
            _noServer,
            _namespace,
            _access,
            _noDocs,
            _depfile,
            _target,
            _check,
            _backend,
        };
        command.Directives.Clear();
        command.SetAction(Generate);

        // A file name may start with '@', so there are no response files.
        var parsed = command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            return Refuse(UnknownOption(parsed, args) ?? parsed.Errors[0].Message);
        }

        return parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );
    }

    private static Option<string> Text(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    private static Option<bool> Flag(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>The parser takes an unknown option for the schema's name, if it comes first.</summary>
    private string? UnknownOption(ParseResult parsed, string[] args) =>
        parsed.GetResult(_schema)?.Tokens is [{ Value: ['-', _, ..] word }] && !args.Contains("--")
            ? $"There is no option '{word}'."
            : null;

    private int Refuse(string problem)
    {
        terminal.Error.WriteLine($"{Terminal.ProgramName}: {Errors.Printable(problem)}");
        terminal.Error.WriteLine($"Try '{Terminal.ProgramName} --help'.");
        return BadUsage;
    }

    private int Generate(ParseResult parsed)
    {
        if (UnknownOption(parsed, [.. parsed.Tokens.Select(token => token.Value)]) is { } problem)
        {
            return Refuse(problem);
        }

        if (parsed.GetResult(_backend) is not null)
        {
            return Refuse("-B (--backend) is unsupported: a backend is Python code for QEMU's own generator.");
        }

        var reader = new OptionReader(name => Setting(parsed, name));
        var options = reader.Read();
        if (reader.Errors.Count > 0)
        {
            reader.Errors.ForEach(terminal.Report);
            return BadUsage;
        }

        var job = new Job(parsed.GetRequiredValue(_schema), options)
        {
            OutputDir = parsed.GetValue(_output) ?? "",
            DependencyFile = parsed.GetValue(_depfile),
            DependencyTarget = parsed.GetValue(_target),
            OnlyChecks = parsed.GetValue(_check),
        };
        return job.Run(terminal) ? 0 : 1;
    }

    /// <summary>The value that the MSBuild metadata of this name would have.</summary>
    private string? Setting(ParseResult parsed, string name) =>
        name switch
        {
            "Language" => parsed.GetValue(_language),
            "Dialect" => parsed.GetValue(_dialect),
            "Prefix" => parsed.GetValue(_prefix),
            "Runtime" => parsed.GetValue(_runtime) ?? "Qemu",
            "Server" => parsed.GetValue(_noServer) ? "false" : null,
            "Unmask" => parsed.GetValue(_unmask) ? "true" : null,
            "Builtins" => parsed.GetValue(_builtins) ? "true" : null,
            "Tracing" => parsed.GetValue(_noTracing) ? null : "true",
            "Namespace" => parsed.GetValue(_namespace),
            "Access" => parsed.GetValue(_access),
            "Documentation" => parsed.GetValue(_noDocs) ? "false" : null,
            _ => null,
        };
}
