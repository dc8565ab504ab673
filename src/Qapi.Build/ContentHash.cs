using System.Runtime.CompilerServices;

namespace Qapi.Build;

/// <summary>
/// Notices any accident to a file, which is all that it is for. A cryptographic hash takes longer just to load. Every
/// build runs this in a process that has compiled none of it yet, so it calls nothing else of ours.
/// </summary>
internal static class ContentHash
{
    private const long Multiplier = 0x2545F4914F6CDD1D;

    // netstandard2.0 has no name for it. It saves compiling the loop a second time when it proves hot.
    private const MethodImplOptions AggressiveOptimization = (MethodImplOptions)512;

    public static long Of(byte[] bytes) => Mix(bytes.Length, bytes, bytes.Length);

    /// <summary>Eight hex digits that stand for a text in the name of a file or a mutex.</summary>
    public static string ShortName(string text) => $"{Of(System.Text.Encoding.UTF8.GetBytes(text)) >>> 32:x8}";

    /// <summary>Whether a file has this hash. Pipes and devices have no length, and are not opened.</summary>
    /// <param name="file">A file that exists.</param>
    /// <param name="hash">What <see cref="Of"/> gave.</param>
    /// <param name="buffer">Room to work in, for a multiple of eight bytes.</param>
    public static bool Matches(FileInfo file, long hash, byte[] buffer)
    {
        var found = file.Length;
        if (found == 0)
        {
            return hash == 0;
        }

        try
        {
            using var stream = new FileStream(
                file.FullName,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 1
            );

            // A link's own length is not its file's. A short read can only make the file look changed.
            var left = found = stream.Length;
            for (int count; left > 0 && (count = stream.Read(buffer, 0, buffer.Length)) > 0; left -= count)
            {
                found = Mix(found, buffer, count);
            }

            return found == hash;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            return false;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static long Mix(long hash, byte[] bytes, int count)
    {
        var at = 0;
        for (; at + sizeof(long) <= count; at += sizeof(long))
        {
            hash = (hash ^ BitConverter.ToInt64(bytes, at)) * Multiplier;
            hash ^= hash >>> 32;
        }

        for (; at < count; at++)
        {
            hash = (hash ^ bytes[at]) * Multiplier;
            hash ^= hash >>> 32;
        }

        return hash;
    }
}
