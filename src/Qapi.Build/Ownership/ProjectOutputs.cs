using Qapi.Build.Ownership;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Output;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>
/// Keeps a project's generated files and its build state in step. The state names each file before it is written, and
/// until it is deleted, so a build that is killed at any point leaves nothing that the next one does not know of.
/// </summary>
internal sealed class OutputStore(QapiTask task, BuildLog log, BuildState old)
{
    /// <summary>The last build's entries, and then what the folders' claims add to them.</summary>
    private readonly List<Entry> _old = [.. old.Entries];

    public List<string> Removed { get; } = [];

    private IEnumerable<Entry> OldOutputs => _old.Where(entry => entry.IsOutput);

    /// <summary>What must stay on record until a build succeeds.</summary>
    private IEnumerable<Entry> OldResults =>
        _old.Where(entry => entry.IsOutput || entry.Kind == EntryKind.OutputDir);

    /// <summary>
    /// Keeps the last good outputs. The inputs are the new ones, as a change to any of them may be the fix.
    /// </summary>
    public BuildState RecordFailure(Generation generation) =>
        Save(new BuildState("", [.. generation.Entries, .. OldResults]));

    public BuildState Update(Generation generation, string settings, CancellationToken cancellation)
    {
        if (generation.Files.Count == 0)
        {
            Clean(SchemaItem.OutputDirs(task));
            return new BuildState("", []);
        }

        var touched = WithOldFolders(generation.Folders);
        using var guard = new FolderLock(touched, cancellation);
        var claims = Inherit(touched);
        List<PlannedFile> files =
        [
            .. generation.Files,
            .. claims.Plan(generation),
            .. TrackingLogs.Plan((QapiSchemaTask)task, generation),
        ];
        var folders = generation.Folders.ConvertAll(folder => new Entry(EntryKind.OutputDir, folder));
        var known = new HashSet<string>(OldResults.Select(entry => entry.Path));
        var intended = files
            .Select(file => new Entry(file.Kind, file.Path))
            .Concat(folders)
            .Where(entry => known.Add(entry.Path));
        var journal = Save(new BuildState("", [.. generation.Entries, .. OldResults, .. intended]));
        if (log.HasFailed || !Replace(files, claims, cancellation))
        {
            return journal;
        }

        var outputs = files.Select(file => Entry.OfOutput(file.Kind, file.Path));
        return Save(
            new BuildState(settings, [.. generation.Entries, .. folders, .. outputs]) { Warnings = log.Warnings }
        );
    }

    /// <param name="folders">Where outputs may be that the state does not know of.</param>
    public void Clean(List<string> folders)
    {
        var touched = WithOldFolders(folders);
        using var guard = new FolderLock(touched, CancellationToken.None);
        var claims = Inherit(touched);
        log.Report(OutputWriter.TryDelete(task.StampFile));
        RemoveHalfWritten();
        Remove([.. OldOutputs.Where(entry => !claims.IsNeededByAnother(entry.Path))]);
        if (!log.HasFailed)
        {
            log.Report(OutputWriter.TryDelete(task.StateFile));
            OutputWriter.PruneFolders([task.StateFile], Paths.Folder(task.StateFile));
        }
    }

    private List<string> WithOldFolders(List<string> folders) =>
        [.. folders, .. _old.Where(entry => entry.Kind == EntryKind.OutputDir).Select(entry => entry.Path)];

    private FolderClaims Inherit(List<string> folders)
    {
        var claims = new FolderClaims(task, folders);
        var known = new HashSet<string>(OldResults.Select(entry => entry.Path));
        _old.AddRange(claims.Inherited.Where(entry => known.Add(entry.Path)));
        return claims;
    }

    private bool Replace(List<PlannedFile> files, FolderClaims claims, CancellationToken cancellation)
    {
        RemoveHalfWritten();

        // A file that we once wrote is ours to restore, even if an edit has taken its marker.
        var written = new HashSet<string>(OldOutputs.Where(entry => entry.Time != 0).Select(entry => entry.Path));
        var wanted = new HashSet<string>(files.Select(file => file.Path));
        var unwanted = OldOutputs
            .Where(entry => !wanted.Contains(entry.Path) && !claims.IsNeededByAnother(entry.Path))
            .ToList();

        // Where names ignore case, a file that differs from a new one only in case is that file, and must go first.
        var respelt = new HashSet<string>(wanted, StringComparer.OrdinalIgnoreCase);
        Remove(unwanted.FindAll(entry => respelt.Contains(entry.Path)));
        log.Report(
            OutputWriter.Write(
                files.ConvertAll(file => new OutputFile(
                    file.Path,
                    file.Bytes,
                    file.Kind == EntryKind.Bookkeeping || written.Contains(file.Path)
                )),
                cancellation
            )
        );
        if (!log.HasFailed)
        {
            Remove(unwanted.FindAll(entry => !respelt.Contains(entry.Path)));
        }

        return !log.HasFailed;
    }

    /// <summary>Only a build that did not finish can have left any.</summary>
    private void RemoveHalfWritten()
    {
        foreach (var output in old.Settings.Length == 0 ? OldOutputs : [])
        {
            OutputWriter.TryDelete(output.Path + OutputWriter.StagingSuffix);
        }
    }

    private void Remove(List<Entry> outputs)
    {
        foreach (var output in outputs)
        {
            if (IsStillOurs(output))
            {
                log.Report(OutputWriter.TryDelete(output.Path));
                Removed.Add(output.Path);
            }
        }

        foreach (
            var folder in _old.Where(entry =>
                entry.Kind == EntryKind.OutputDir && entry.Path != task.ProjectFolder
            )
        )
        {
            OutputWriter.PruneFolders(outputs.Select(output => output.Path), folder.Path);
        }
    }

    private bool IsStillOurs(Entry output)
    {
        try
        {
            return File.Exists(output.Path)
                && (
                    output.Kind == EntryKind.Bookkeeping
                    || output.IsUnchangedOutput()
                    || OutputWriter.HasMarker(output.Path)
                );
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            // Another target framework's Clean may have deleted it just now.
            log.Report(File.Exists(output.Path) ? Errors.CannotDelete(output.Path, e.Message) : null);
            return false;
        }
    }

    private BuildState Save(BuildState state)
    {
        log.Report(
            OutputWriter.TryDelete(task.StampFile)
                ?? OutputWriter.Write([state.ToFile(task.StateFile, task.ProjectFolder)])
        );
        return state;
    }
}
