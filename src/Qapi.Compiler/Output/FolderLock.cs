using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output;

/// <summary>Makes the builds and runs on this machine that write to one folder take turns.</summary>
internal sealed class FolderLock : IDisposable
{
    private readonly List<IDisposable> _held = [];

    /// <summary>Waits for all the folders, which need not exist. A thread may hold only one such lock.</summary>
    public FolderLock(IEnumerable<string> folders, CancellationToken cancellation)
    {
        try
        {
            // Everyone takes them in the same order, so nobody waits for another in a circle.
            foreach (var number in folders.Select(NumberOf).Distinct().OrderBy(number => number))
            {
                if (MachineLock.Acquire(number, cancellation) is { } held)
                {
                    _held.Add(held);
                }
            }
        }
        catch (OperationCanceledException)
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => _held.ForEach(held => held.Dispose());

    /// <summary>Folders share a few locks, so that those do not pile up. That costs a moment's wait at worst.</summary>
    private static int NumberOf(string folder) =>
        (int)(Fnv.Hash(Resolve(OutputWriter.FullPath(folder + ".")).ToUpperInvariant()) % MachineLock.Count);

    /// <summary>Follows the links in as much of the path as exists.</summary>
    private static string Resolve(string path)
    {
        path = path.TrimEnd('/', '\\');
        var parent = Paths.Folder(path);
        return Paths.IsWindows || parent.Length == 0
            ? path
            : RealPath.Of(path)?.TrimEnd('/') ?? $"{Resolve(parent)}/{Paths.FileName(path)}";
    }
}
