using Qapi.Compiler;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Output;
using Qapi.Compiler.Text;

namespace Qapi.Cli;

/// <summary>One run of the generator.</summary>
internal sealed class Job(string schema, CompilerOptions options)
{
    public required string OutputDir { get; init; }

    public string? DependencyFile { get; init; }

    public string? DependencyTarget { get; init; }

    public bool OnlyChecks { get; init; }

    public bool Run(Terminal terminal)
    {
        var compilation = Compilation.Run(schema, options, new DiskSources(), emit: !OnlyChecks);
        foreach (var diagnostic in compilation.Diagnostics)
        {
            terminal.Report(diagnostic);
        }

        if (!compilation.Succeeded || OnlyChecks)
        {
            return compilation.Succeeded;
        }

        if (OutputWriter.Write(Outputs(compilation)) is { } error)
        {
            terminal.Report(error);
            return false;
        }

        return true;
    }

    /// <summary>
    /// Such a file may be qapi-gen.py's. The others have plain names, which the user's files may have too.
    /// </summary>
    private static bool HasQemusName(GeneratedFile file) => !file.IsRuntime && file.Role != FileRole.CSharpSource;

    private List<OutputFile> Outputs(Compilation compilation)
    {
        var outputs = compilation
            .Files.Select(file => new OutputFile(
                Path.Combine(OutputDir, file.Path),
                file.Bytes,
                MayReplaceForeign: HasQemusName(file)
            ))
            .ToList();
        if (DependencyFile is not null)
        {
            var targets = DependencyTarget is null ? outputs.Select(output => output.Path) : [DependencyTarget];
            var rule = Compiler.Output.DependencyFile.Format(targets, compilation.Inputs);
            outputs.Add(new OutputFile(DependencyFile, rule, MayReplaceForeign: true));
        }

        return outputs;
    }
}
