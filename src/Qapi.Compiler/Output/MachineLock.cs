using System.Runtime.InteropServices;
using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output;

/// <summary>One of a fixed set of locks between processes. The system frees it if its holder is killed.</summary>
internal sealed class MachineLock(Action release) : IDisposable
{
    public const int Count = 251;

    // Not TMPDIR, which may differ between two runs.
    private const string Home = "/tmp/.qapi-locks";
    private const int ForEveryone = 0b1_111_111_111;
    private const int ExclusiveAtOnce = 2 | 4;
    private const int Unlock = 8;
    private const int PauseMilliseconds = 5;

    /// <summary>Null in a sandbox that has no such locks, which only those who share a folder would miss.</summary>
    public static MachineLock? Acquire(int number, CancellationToken cancellation) =>
        Paths.IsWindows ? OnWindows(number, cancellation) : OnUnix(number, cancellation);

    public void Dispose() => release();

    private static MachineLock? OnWindows(int number, CancellationToken cancellation)
    {
        Mutex? mutex = null;
        try
        {
            mutex = new Mutex(initiallyOwned: false, $@"Global\Qapi.Build.{number}");
            while (!mutex.WaitOne(PauseMilliseconds))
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
            return null;
        }

        return new MachineLock(() =>
        {
            mutex!.ReleaseMutex();
            mutex.Dispose();
        });
    }

    /// <summary>
    /// Locks an empty folder, as the named mutexes of a native executable and of Mono reach no other process. The
    /// output folder itself would not do: it comes and goes, and a user's script may hold a lock on it.
    /// </summary>
    private static MachineLock? OnUnix(int number, CancellationToken cancellation)
    {
        _ = CreateFolder(Home);
        var folder = opendir(CreateFolder($"{Home}/{number}"));
        if (folder == IntPtr.Zero)
        {
            return null;
        }

        var held = new MachineLock(() =>
        {
            // Closing is not enough while a child process that is just starting has a copy of the descriptor.
            _ = flock(dirfd(folder), Unlock);
            _ = closedir(folder);
        });
        while (flock(dirfd(folder), ExclusiveAtOnce) != 0)
        {
            if (!IsTaken(Marshal.GetLastWin32Error()) || cancellation.IsCancellationRequested)
            {
                held.Dispose();
                cancellation.ThrowIfCancellationRequested();
                return null;
            }

            Thread.Sleep(PauseMilliseconds);
        }

        return held;
    }

    /// <summary>EWOULDBLOCK, on Linux and on the BSDs.</summary>
    private static bool IsTaken(int error) => error is 11 or 35;

    private static byte[] CreateFolder(string path)
    {
        var name = Encoding.UTF8.GetBytes(path + "\0");
        if (mkdir(name, ForEveryone) == 0)
        {
            _ = chmod(name, ForEveryone);
        }

        return name;
    }

    [DllImport("libc", ExactSpelling = true)]
    private static extern int mkdir(byte[] path, int mode);

    [DllImport("libc", ExactSpelling = true)]
    private static extern int chmod(byte[] path, int mode);

    [DllImport("libc", ExactSpelling = true)]
    private static extern IntPtr opendir(byte[] path);

    [DllImport("libc", ExactSpelling = true)]
    private static extern int dirfd(IntPtr folder);

    [DllImport("libc", ExactSpelling = true)]
    private static extern int closedir(IntPtr folder);

    [DllImport("libc", ExactSpelling = true, SetLastError = true)]
    private static extern int flock(int descriptor, int operation);
}
