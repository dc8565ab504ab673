using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>
/// Reads schema files, and notes the very bytes that it read, so that an edit during a build is not missed.
/// </summary>
internal sealed class InputRecorder : ISourceProvider
{
    private readonly DiskSources _disk = new();
    private readonly Dictionary<string, Entry> _read = [];

    public string Identify(string path) => _disk.Identify(path);

    public bool Exists(string path) => _disk.Exists(path);

    public byte[] Read(string path)
    {
        var entry = Read(path, out var bytes);
        if (!_read.ContainsKey(path))
        {
            _read.Add(path, entry);
        }

        return bytes;
    }

    public Entry EntryFor(string path) => _read.TryGetValue(path, out var entry) ? entry : Snapshot(path);

    /// <summary>How a file looks now. Its time is 0 if it cannot be read.</summary>
    private Entry Snapshot(string path)
    {
        try
        {
            return Read(path, out _);
        }
        catch (IOException)
        {
            return new Entry(EntryKind.Input, path);
        }
    }

    private Entry Read(string path, out byte[] bytes)
    {
        var time = File.Exists(path) ? File.GetLastWriteTimeUtc(path).Ticks : 0;
        bytes = _disk.Read(path);
        return new Entry(EntryKind.Input, path, time, ContentHash.Of(bytes));
    }
}
