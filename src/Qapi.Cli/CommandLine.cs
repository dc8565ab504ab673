using System.CommandLine;
using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;

namespace Qapi.Cli;

/// <summary>The options of qapi-gen, which include those of QEMU's qapi-gen.py.</summary>
internal sealed class CommandLine(Terminal terminal)
{
    private const int BadUsage = 2;

    private readonly Argument<string> _schema = new("SCHEMA") { Description = "The schema's main file" };
    private readonly Setting[] _settings = Setting.All();
    private readonly Option<string> _output = Options.WithValue<string>(
        "-o --output-dir DIR",
        "Where to write; the current folder by default"
    );
    private readonly Option<string> _depfile = Options.WithValue<string>(
        "--depfile FILE",
        "Write a Make rule that lists the schema's files"
    );
    private readonly Option<string> _target = Options.WithValue<string>(
        "--depfile-target NAME",
        "That rule's target; every output by default"
    );
    private readonly Option<string> _fileList = Options.WithValue<string>(
        "--file-list FILE",
        "Write a list of the inputs and the outputs, with their roles"
    );
    private readonly Option<bool> _removeOrphans = Options.Flag(
        "--remove-orphans",
        "Remove this schema's earlier outputs that are no longer made"
    );
    private readonly Option<bool> _list = Options.Flag("--list-outputs", "Print the outputs' paths, and write nothing");
    private readonly Option<bool> _check = Options.Flag("--check", "Report errors, and generate nothing");
    private readonly Option<string> _backend = new("--backend", "-B") { Hidden = true };

    public int Run(string[] args)
    {
        var command = new RootCommand("Generates C, C# or a reference manual from a QAPI schema.") { _schema };
        List<Option> options =
        [
            _output,
            .. _settings.Select(setting => setting.Option),
            _depfile,
            _target,
            _fileList,
            _removeOrphans,
            _list,
            _check,
            PrintCMakeModule.AsOption(),
            _backend,
        ];
        options.ForEach(command.Options.Add);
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

        var reader = new OptionReader(Given);
        var options = reader.Read();
        if (reader.Errors.Count > 0)
        {
            reader.Errors.ForEach(terminal.Report);
            return BadUsage;
        }

        // A script with an unset variable. Some mean that, so it is no error.
        if (Given("Baseline") is not null && options.Baseline.Length == 0)
        {
            terminal.Report(Errors.BaselineIsBlank());
        }

        var job = new Job(parsed.GetRequiredValue(_schema), options)
        {
            OutputDir = parsed.GetValue(_output) ?? "",
            DependencyFile = parsed.GetValue(_depfile),
            DependencyTarget = parsed.GetValue(_target),
            ListFile = parsed.GetValue(_fileList),
            OnlyChecks = parsed.GetValue(_check),
            OnlyLists = parsed.GetValue(_list),
            RemovesOrphans = parsed.GetValue(_removeOrphans),
        };
        return job.Run(terminal) ? 0 : 1;

        string? Given(string metadata) => Array.Find(_settings, row => row.Metadata == metadata)?.Read(parsed);
    }
}
