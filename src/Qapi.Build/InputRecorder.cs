using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>
/// Reads schema files, and notes the very bytes that it read, so that an edit during a build is not missed.
/// </summary>
internal sealed class InputRecorder : ISourceProvider
{
    private readonly DiskSources _disk = new();
    private readonly Dictionary<string, Entry> _read = [];

    /// <summary>How a file looks now. Its time is 0 if it cannot be read.</summary>
    public static Entry Snapshot(string path)
    {
        try
        {
            return Read(new DiskSources(), path, out _);
        }
        catch (IOException)
        {
            return new Entry(EntryKind.Input, path);
        }
    }

    /// <summary>
    /// Notices any accident, which is all that it is for. A cryptographic hash takes longer just to load.
    /// </summary>
    public static long Hash(byte[] bytes)
    {
        const long Multiplier = 0x2545F4914F6CDD1D;
        var words = new long[(bytes.Length / sizeof(long)) + 1];
        Buffer.BlockCopy(bytes, 0, words, 0, bytes.Length);
        long hash = bytes.Length;
        foreach (var word in words)
        {
            hash = (hash ^ word) * Multiplier;
            hash ^= hash >>> 32;
        }

        return hash;
    }

    public static string ShortName(string text) => $"{Hash(System.Text.Encoding.UTF8.GetBytes(text)) >>> 32:x8}";

    public string Identify(string path) => _disk.Identify(path);

    public bool Exists(string path) => _disk.Exists(path);

    public byte[] Read(string path)
    {
        var entry = Read(_disk, path, out var bytes);
        if (!_read.ContainsKey(path))
        {
            _read.Add(path, entry);
        }

        return bytes;
    }

    public Entry EntryFor(string path) => _read.TryGetValue(path, out var entry) ? entry : Snapshot(path);

    private static Entry Read(DiskSources disk, string path, out byte[] bytes)
    {
        var time = File.Exists(path) ? File.GetLastWriteTimeUtc(path).Ticks : 0;
        bytes = disk.Read(path);
        return new Entry(EntryKind.Input, path, time, Hash(bytes));
    }
}
