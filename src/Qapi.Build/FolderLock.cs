using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>Keeps builds that share an output folder, as target frameworks may, from writing to it at once.</summary>
internal sealed class FolderLock : IDisposable
{
    private readonly List<Mutex> _held = [];

    public FolderLock(IEnumerable<string> folders, CancellationToken cancellation)
    {
        // Every build takes them in the same order, so none waits for another in a circle.
        var names = folders.Select(folder => ContentHash.ShortName(folder.TrimEnd('/', '\\').ToUpperInvariant()));
        try
        {
            foreach (var name in names.Distinct().OrderBy(name => name, StringComparer.Ordinal))
            {
                Acquire(@"Global\Qapi.Build." + name, cancellation);
            }
        }
        catch (OperationCanceledException)
        {
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        foreach (var mutex in _held)
        {
            mutex.ReleaseMutex();
            mutex.Dispose();
        }
    }

    private void Acquire(string name, CancellationToken cancellation)
    {
        Mutex? mutex = null;
        try
        {
            mutex = new Mutex(initiallyOwned: false, name);
            while (!mutex.WaitOne(TimeSpan.FromMilliseconds(100)))
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }
        catch (AbandonedMutexException)
        {
            // Its holder was killed, which leaves every file whole. It is ours now.
        }
        catch (Exception e) when (Paths.IsFileError(e) || e is WaitHandleCannotBeOpenedException)
        {
            // Some sandboxes have no shared mutexes. Only builds that share the folder would need one.
            return;
        }

        _held.Add(mutex!);
    }
}
