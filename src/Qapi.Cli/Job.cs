using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Output;
using Qapi.Compiler.Output.Records;
using Qapi.Compiler.Text;

namespace Qapi.Cli;

/// <summary>One run of the generator.</summary>
internal sealed class Job(string schema, CompilerOptions options)
{
    public required string OutputDir { get; init; }

    public string? DependencyFile { get; init; }

    public string? DependencyTarget { get; init; }

    public string? ListFile { get; init; }

    public bool OnlyChecks { get; init; }

    public bool OnlyLists { get; init; }

    public bool RemovesOrphans { get; init; }

    public bool Run(Terminal terminal)
    {
        var compilation = Compilation.Run(schema, options, new DiskSources(), emit: OnlyLists || !OnlyChecks);
        foreach (var diagnostic in compilation.Diagnostics)
        {
            terminal.Report(diagnostic);
        }

        if (OnlyLists)
        {
            terminal.Output.Write(string.Concat(compilation.Files.Select(file => PathOf(file) + "\n")));
        }

        var errors = OnlyLists ? [] : Write(compilation);
        errors.ForEach(terminal.Report);
        return compilation.Succeeded && errors.Count == 0;
    }

    /// <summary>
    /// Such a file may be qapi-gen.py's. The others have plain names, which the user's files may have too.
    /// </summary>
    private static bool HasQemusName(GeneratedFile file) =>
        !file.IsRuntime && file.Role is not (FileRole.CSharpSource or FileRole.Manual);

    private string PathOf(GeneratedFile file) => Path.Combine(OutputDir, file.Path);

    /// <summary>A run that generates nothing still writes its reports.</summary>
    private List<Diagnostic> Write(Compilation compilation)
    {
        var generates = compilation.Succeeded && !OnlyChecks;
        List<OutputFile> files = [.. generates ? Outputs(compilation) : [], .. compilation.Reports.Select(Report)];
        if (files.Count == 0)
        {
            return [];
        }

        var reports = compilation.Reports.Select(report => report.Path).ToList();
        var owner = new RunOwner(OutputDir, schema, options, [.. compilation.Files.Select(PathOf), .. reports]);
        using var store = new OutputStore(owner, reports.Concat([DependencyFile, ListFile]).OfType<string>());
        OutputRecord[] records = RemovesOrphans && !OnlyChecks && owner.Record() is { } record ? [record] : [];
        _ = generates && RemovesOrphans ? store.Replace(files, records) : store.Add(files, records);
        return store.Errors;

        static OutputFile Report(GeneratedFile report) => new(report.Path, report.Bytes, MayReplaceForeign: false);
    }

    private List<OutputFile> Outputs(Compilation compilation)
    {
        var outputs = compilation
            .Files.Select(file => new OutputFile(PathOf(file), file.Bytes, MayReplaceForeign: HasQemusName(file)))
            .ToList();
        if (DependencyFile is not null)
        {
            var targets = DependencyTarget is null ? outputs.Select(output => output.Path) : [DependencyTarget];
            var rule = Compiler.Output.DependencyFile.Format(targets, compilation.Inputs);
            outputs.Add(new OutputFile(DependencyFile, rule, MayReplaceForeign: true));
        }

        if (ListFile is not null)
        {
            outputs.Add(new OutputFile(ListFile, FileList.Format(compilation, OutputDir), MayReplaceForeign: true));
        }

        return outputs;
    }
}
