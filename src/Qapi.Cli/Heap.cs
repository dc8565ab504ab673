using System.Runtime.InteropServices;

namespace Qapi.Cli;

/// <summary>
/// A run is over before a collection could pay off, and spends more time on page faults than on its work.
/// </summary>
internal static class Heap
{
    // Only pages that get used cost anything. Past this much, collections start as usual.
    private const int SmallObjects = 256 << 20;

    // More would be set aside far from the rest, outside the huge pages.
    private const int LargeObjects = 16 << 20;

    private const nint HugePage = 2 << 20;
    private const nint AdvisedBytes = 512 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>
    /// Sets memory aside in one piece, and on Linux asks for it in huge pages. Failing at either costs only time.
    /// </summary>
    public static void Prepare()
    {
        if (OperatingSystem.IsLinux())
        {
            var pinned = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
            _ = madvise(pinned.AddrOfPinnedObject() & -HugePage, AdvisedBytes, AdviseHugePages);
            pinned.Free();
        }

        try
        {
            GC.TryStartNoGCRegion(SmallObjects + LargeObjects, LargeObjects, disallowFullBlockingGC: true);
        }
        catch (ArgumentOutOfRangeException)
        {
            // The process has less memory than that.
        }
    }

    [DllImport("libc", ExactSpelling = true)]
    private static extern int madvise(nint start, nint length, int advice);
}
