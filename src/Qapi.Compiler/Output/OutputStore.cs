using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Output.Records;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output;

/// <summary>
/// One owner's generated files, with their folders locked. A record names each file before it is written, and until
/// it is deleted, so a run that is killed at any point leaves nothing that the next one does not know of.
/// </summary>
internal sealed class OutputStore : IDisposable
{
    private readonly IOutputOwner _owner;
    private readonly FolderLock _lock;
    private readonly Dictionary<string, Proof> _owned = [];
    private readonly HashSet<string> _ownRecords = [];
    private readonly HashSet<string> _neededByOthers = [];

    /// <param name="owner">Whose files these are.</param>
    /// <param name="loose">The files to write whose place the user has chosen, such as reports.</param>
    /// <param name="cancellation">Ends the wait for the folders.</param>
    public OutputStore(IOutputOwner owner, IEnumerable<string> loose, CancellationToken cancellation = default)
    {
        _owner = owner;
        _lock = new FolderLock(owner.Folders.Concat(loose.Select(Paths.Folder)), cancellation);
    }

    /// <summary>The full paths of the files that were deleted.</summary>
    public List<string> Removed { get; } = [];

    public List<Diagnostic> Errors { get; } = [];

    public void Dispose() => _lock.Dispose();

    /// <summary>Writes files, and removes none. Without records, nothing else in the folders is read.</summary>
    public bool Add(
        IReadOnlyList<OutputFile> files,
        IReadOnlyList<OutputRecord> records,
        CancellationToken cancellation = default
    )
    {
        if (records.Count > 0)
        {
            ReadRecords();
        }

        return Note(OutputWriter.Write(files, beforeChange: () => Announce(records), cancellation));
    }

    /// <summary>Leaves the owner with just these files, and these records of them.</summary>
    public bool Replace(
        IReadOnlyList<OutputFile> files,
        IReadOnlyList<OutputRecord> records,
        CancellationToken cancellation = default
    )
    {
        ReadRecords();
        foreach (var (path, proof) in _owner.Unrecorded())
        {
            Own(path, proof);
        }

        var wanted = new HashSet<string>(
            files.Select(file => OutputWriter.FullPath(file.Path)).Concat(records.Select(record => record.Path))
        );
        var unwanted = _owned.Keys.Where(path => !wanted.Contains(path)).ToList();

        // Where names ignore case, a file that differs from a new one only in case is that file, and must go first.
        var respelt = unwanted.ToLookup(new HashSet<string>(wanted, StringComparer.OrdinalIgnoreCase).Contains);
        var isRecord = respelt[false].ToLookup(_ownRecords.Contains);
        return Remove([.. respelt[true]])
            && Note(OutputWriter.Write(files, beforeChange: () => Announce(records), cancellation))
            && Remove([.. isRecord[false]])
            && Note(Save(records))
            && Remove([.. isRecord[true]]);
    }

    public bool Clean() => Replace([], []);

    private static Diagnostic? Save(IEnumerable<OutputRecord> records) =>
        OutputWriter.Write([.. records.Select(record => record.ToFile())]);

    private static bool Shows(string path, Proof proof)
    {
        if (new FileInfo(path) is not { Exists: true } file || OutputWriter.IsLink(file))
        {
            return false;
        }

        return proof == Proof.None || (file.Length == 0 ? proof == Proof.MarkerOrEmpty : OutputWriter.HasMarker(path));
    }

    private void ReadRecords()
    {
        foreach (var record in _owner.Folders.Distinct().SelectMany(OutputRecord.ReadAll))
        {
            switch (_owner.Judge(record))
            {
                case Standing.Ours:
                    record.Files.ForEach(file => Own(file, record.Proof));
                    Own(record.Path, Proof.None);
                    _ownRecords.Add(record.Path);
                    break;
                case Standing.Anothers:
                    _neededByOthers.UnionWith(record.Files);
                    break;
            }
        }
    }

    private void Own(string path, Proof proof) =>
        _owned[path] = _owned.TryGetValue(path, out var known) && known > proof ? known : proof;

    /// <summary>Has each record list the old files and the new.</summary>
    private Diagnostic? Announce(IReadOnlyList<OutputRecord> records) =>
        Save(
            from record in records
            let old = _owned.Keys.Where(path => path.HasPrefix(record.Folder) && !_ownRecords.Contains(path))
            select record.WhileChanging(record.Files.Union(old))
        );

    private bool Remove(List<string> paths)
    {
        foreach (var path in paths)
        {
            OutputWriter.TryDelete(path + OutputWriter.StagingSuffix);
            if (!_neededByOthers.Contains(path) && IsStillOurs(path) && Note(OutputWriter.TryDelete(path)))
            {
                Removed.Add(path);
            }
        }

        foreach (var folder in _owner.Folders.Distinct().Where(folder => !_owner.Keeps(folder)))
        {
            OutputWriter.PruneFolders(paths, folder);
        }

        return Errors.Count == 0;
    }

    private bool IsStillOurs(string path)
    {
        try
        {
            return Shows(path, _owned[path]) && !_owner.Keeps(path);
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            // Another target framework's Clean may have deleted a report just now.
            Note(File.Exists(path) ? Diagnostics.Errors.CannotDelete(path, e.Message) : null);
            return false;
        }
    }

    private bool Note(Diagnostic? error)
    {
        Errors.AddRange(error is null ? [] : [error]);
        return error is null;
    }
}
