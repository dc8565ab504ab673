using Qapi.Compiler.Text;

namespace Qapi.Build.Ownership;

/// <summary>Sorts the claims on some output folders into ours and others'. The caller has locked them.</summary>
internal sealed class FolderClaims
{
    private readonly QapiTask _task;
    private readonly string[] _frameworks;
    private readonly HashSet<string> _others = [];

    public FolderClaims(QapiTask task, IEnumerable<string> folders)
    {
        _task = task;
        _frameworks = task.Frameworks.Split([';', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var claim in folders.Distinct().SelectMany(Claim.ReadAll))
        {
            if (IsAnothers(claim))
            {
                _others.UnionWith(claim.Files);
            }
            else
            {
                Inherited.Add(new Entry(EntryKind.OutputDir, Paths.Folder(claim.Path)));
                Inherited.AddRange(claim.Files.Select(file => new Entry(EntryKind.OtherOutput, file)));
                Inherited.Add(new Entry(EntryKind.OtherOutput, claim.Path));
            }
        }
    }

    /// <summary>What any configuration of ours has left, or a project or framework that is gone.</summary>
    public List<Entry> Inherited { get; } = [];

    private string Framework => _frameworks.Length > 0 ? _task.Framework : "";

    public bool IsNeededByAnother(string path) => _others.Contains(path);

    /// <summary>Our claim on each folder that is not private to this configuration.</summary>
    public IEnumerable<PlannedFile> Plan(Generation generation) =>
        generation
            .Folders.Distinct()
            .Where(folder => !folder.HasPrefix(Paths.Folder(_task.StateStem)))
            .Select(folder => Claim.Create(folder, _task.Owner, Framework, generation.FilesIn(folder)))
            .Select(claim => new PlannedFile(EntryKind.OtherOutput, claim.Path, claim.ToBytes()));

    private static bool ProjectExists(string stem)
    {
        try
        {
            return Directory.GetFiles(Paths.Folder(stem), Paths.FileName(stem) + ".*").Any(IsProject);
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return e is not DirectoryNotFoundException;
        }

        static bool IsProject(string file) => file.HasSuffix("proj") || file.HasSuffix(".cs");
    }

    private bool IsAnothers(Claim claim) =>
        _task.Owns(claim)
            ? claim.Framework != Framework && _frameworks.Contains(claim.Framework)
            : ProjectExists(claim.Project);
}
