using Qapi.Compiler.Output;
using Qapi.Compiler.Text;

namespace Qapi.Build.Ownership;

/// <summary>
/// Keeps a project's build state in step with its generated files. The state names each file before it is written, as
/// the intermediate folder has no other record.
/// </summary>
internal sealed class ProjectOutputs(QapiTask task, BuildLog log, BuildState old)
{
    public List<string> Removed { get; } = [];

    /// <summary>
    /// Keeps the last good outputs, and writes the reports, which may tell why the build has failed. The inputs are the
    /// new ones, as a change to any of them may be the fix.
    /// </summary>
    public BuildState RecordFailure(Generation generation, CancellationToken cancellation)
    {
        var reports = generation.Files.FindAll(file => file.IsReport);
        if (reports.Count == 0)
        {
            return Announce(generation, []);
        }

        var paths = reports.ConvertAll(report => report.Path);
        var owner = new ProjectOwner(task, old, generation.Schemas);
        using var store = new OutputStore(owner, paths, cancellation);
        var claims = owner
            .Claims(folder => [.. generation.FilesIn(folder).Intersect(paths)])
            .FindAll(claim => claim.Files.Count > 0);
        var journal = Announce(
            generation,
            [
                .. paths.Select(path => new Entry(EntryKind.OtherOutput, path)),
                .. claims.Select(claim => new Entry(EntryKind.OutputDir, claim.Folder)),
            ]
        );
        store.Add(ToWrite(reports), claims, cancellation);
        Collect(store);
        return journal;
    }

    public BuildState Update(Generation generation, string settings, CancellationToken cancellation)
    {
        if (generation.Files.Count == 0)
        {
            Clean();
            return new BuildState("", []);
        }

        var owner = new ProjectOwner(task, old, generation.Schemas) { Generation = generation };
        var reports = generation.Files.Where(file => file.IsReport).Select(report => report.Path);
        using var store = new OutputStore(owner, reports, cancellation);
        var claims = owner.Claims(generation.FilesIn);
        List<PlannedFile> files = [.. generation.Files, .. TrackingLogs.Plan((QapiSchemaTask)task, generation)];
        var folders = generation.Schemas.ConvertAll(schema => new Entry(EntryKind.OutputDir, schema.OutputDir));
        List<Entry> outputs =
        [
            .. files.Select(file => new Entry(file.Kind, file.Path)),
            .. claims.Select(claim => new Entry(EntryKind.OtherOutput, claim.Path)),
        ];
        var journal = Announce(generation, [.. outputs, .. folders]);
        if (!log.HasFailed)
        {
            store.Replace(ToWrite(files), claims, cancellation);
            Collect(store);
        }

        if (log.HasFailed)
        {
            return journal;
        }

        var written = outputs.Select(output => Entry.OfOutput(output.Kind, output.Path));
        return Save(
            new BuildState(settings, [.. generation.Entries, .. folders, .. written]) { Warnings = log.Warnings }
        );
    }

    public void Clean()
    {
        using var store = new OutputStore(new ProjectOwner(task, old, SchemaItem.ReadForClean(task)), []);
        log.Report(OutputWriter.TryDelete(task.StampFile));
        store.Clean();
        Collect(store);
        if (!log.HasFailed)
        {
            OutputWriter.TryDelete(task.StateFile + OutputWriter.StagingSuffix);
            log.Report(OutputWriter.TryDelete(task.StateFile));
            OutputWriter.PruneFolders([task.StateFile], Paths.Folder(task.StateFile));
        }
    }

    /// <summary>
    /// Code that we once wrote is ours to restore, even if an edit has taken its marker. A report without the marker
    /// has become the user's notes.
    /// </summary>
    private List<OutputFile> ToWrite(List<PlannedFile> files)
    {
        var written = new HashSet<string>(
            old.Entries.Where(entry => entry.IsOutput && entry.Time != 0).Select(entry => entry.Path)
        );
        return files.ConvertAll(file => new OutputFile(
            file.Path,
            file.Bytes,
            file.Kind == EntryKind.Bookkeeping || (!file.IsReport && written.Contains(file.Path))
        ));
    }

    /// <summary>Saves the state of an unfinished build: the old outputs and folders, and those to come.</summary>
    private BuildState Announce(Generation generation, List<Entry> intended)
    {
        var results = old.Entries.FindAll(entry => entry.IsOutput || entry.Kind == EntryKind.OutputDir);
        var known = new HashSet<string>(results.Select(entry => entry.Path));
        return Save(
            new BuildState("", [.. generation.Entries, .. results, .. intended.Where(entry => known.Add(entry.Path))])
        );
    }

    private void Collect(OutputStore store)
    {
        store.Errors.ForEach(error => log.Report(error));
        Removed.AddRange(store.Removed);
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
