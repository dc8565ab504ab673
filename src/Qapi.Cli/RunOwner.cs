using Qapi.Compiler;
using Qapi.Compiler.Output;
using Qapi.Compiler.Output.Records;

namespace Qapi.Cli;

/// <summary>A schema on the command line, as the owner of files in its output folder.</summary>
internal sealed class RunOwner : IOutputOwner
{
    private readonly string _folder;
    private readonly string _record;
    private readonly List<string> _files;
    private readonly UnrecordedOutputs _unrecorded;

    public RunOwner(string outputDir, string schema, CompilerOptions options, List<string> files)
    {
        _folder = OutputWriter.FullPath(Path.Combine(outputDir, ".") + Path.DirectorySeparatorChar);
        _record = RunRecord.PathOf(_folder, schema, options);
        _files = files;
        _unrecorded = new UnrecordedOutputs(_folder, options);
    }

    public IReadOnlyList<string> Folders => [_folder];

    private IEnumerable<string> FullPaths => _files.Select(OutputWriter.FullPath);

    /// <summary>Null if none of the run's files is in the folder.</summary>
    public RunRecord? Record() =>
        FullPaths.Where(path => path.StartsWith(_folder, StringComparison.Ordinal)).ToList() is { Count: > 0 } inside
            ? new RunRecord(_record, inside)
            : null;

    /// <summary>The outputs of a project that is gone may have been copied here on purpose.</summary>
    public Standing Judge(OutputRecord record) =>
        record.Path == _record ? Standing.Ours
        : record is Claim claim && !claim.ProjectExists() ? Standing.Void
        : Standing.Anothers;

    public IEnumerable<(string Path, Proof Proof)> Unrecorded() =>
        _unrecorded.Find([.. FullPaths], inputs: []).Select(path => (path, Proof.Marker));

    public bool Keeps(string path) => _unrecorded.ServesOtherC(path);
}
