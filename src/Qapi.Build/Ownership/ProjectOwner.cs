using Qapi.Compiler.Emit.Changes;
using Qapi.Compiler.Output;
using Qapi.Compiler.Output.Records;
using Qapi.Compiler.Text;

namespace Qapi.Build.Ownership;

/// <summary>A project and target framework, as the owner of generated files.</summary>
/// <param name="task">The running task.</param>
/// <param name="old">The last build's state.</param>
/// <param name="schemas">The project's items.</param>
internal sealed class ProjectOwner(QapiTask task, BuildState old, List<SchemaItem> schemas) : IOutputOwner
{
    private readonly string[] _frameworks = task.Frameworks.Split(
        [';', ' ', '\t', '\r', '\n'],
        StringSplitOptions.RemoveEmptyEntries
    );

    public IReadOnlyList<string> Folders { get; } =
    [
        .. schemas.Select(schema => schema.OutputDir).Where(folder => folder.Length > 0),
        .. old.Entries.Where(entry => entry.Kind == EntryKind.OutputDir).Select(entry => entry.Path),
    ];

    /// <summary>What is being built. Only then are files taken over that nothing records.</summary>
    public Generation? Generation { get; init; }

    private string Framework => _frameworks.Length > 0 ? task.Framework : "";

    private IEnumerable<SchemaItem> Built => schemas.Where(schema => schema.IsBuilt);

    /// <summary>
    /// We take over what any configuration of ours has left, a project or framework that is gone, and qapi-gen where
    /// it did the very job of one of our items.
    /// </summary>
    public Standing Judge(OutputRecord record) =>
        (record is Claim claim ? IsAnothers(claim) : !Built.Any(schema => IsRunOf(schema, record)))
            ? Standing.Anothers
            : Standing.Ours;

    /// <summary>A report may lie outside every folder with a claim, and the state may have been deleted.</summary>
    public IEnumerable<(string Path, Proof Proof)> Unrecorded() =>
        old
            .Entries.Where(entry => entry.IsOutput)
            .Select(entry => (entry.Path, entry.Kind == EntryKind.Bookkeeping ? Proof.None : Proof.MarkerOrEmpty))
            .Concat(Built.SelectMany(ReportsOf).Concat(Leftovers()).Select(path => (path, Proof.Marker)));

    /// <summary>The project's folder has the intermediate one, where other tools count on their folders.</summary>
    public bool Keeps(string path) => path == task.ProjectFolder;

    /// <summary>Our claim on each folder that is not private to this configuration.</summary>
    public List<OutputRecord> Claims(Func<string, List<string>> filesIn) =>
        [
            .. from folder in schemas.Select(schema => schema.OutputDir).Distinct()
            where !task.IsIntermediate(folder)
            let name = ContentHash.ShortName($"{Paths.Relative(folder, task.Owner)}\n{Framework}")
            select new Claim(folder + Claim.NameStart + name, task.Owner, Framework, filesIn(folder)),
        ];

    private static bool IsRunOf(SchemaItem schema, OutputRecord record) =>
        record.Path == RunRecord.PathOf(schema.OutputDir, schema.Path, schema.Options);

    private static IEnumerable<string> ReportsOf(SchemaItem schema) =>
        schema.Options.ChangeReport.Where(ChangeReports.IsReport);

    /// <summary>Version 0.1.0 kept no record in an OutputDir, so a new checkout of its outputs has none.</summary>
    private IEnumerable<string> Leftovers()
    {
        var known = new HashSet<string>(Generation?.Files.Select(file => file.Path) ?? []);
        var inputs = new HashSet<string>(Generation?.Entries.Select(entry => Paths.FileName(entry.Path)) ?? []);
        return from schema in Generation is null ? [] : Built
               where !task.IsIntermediate(schema.OutputDir)
               let outputs = new UnrecordedOutputs(schema.OutputDir, schema.Options)
               from path in outputs.Find(known, inputs)
               where !outputs.ServesOtherC(path)
               select path;
    }

    private bool IsAnothers(Claim claim) =>
        task.Owns(claim)
            ? claim.Framework != Framework && _frameworks.Contains(claim.Framework)
            : claim.ProjectExists();
}
