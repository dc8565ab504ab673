namespace Qapi.Build;

/// <summary>The numbers are stored, so a new kind goes last.</summary>
internal enum EntryKind
{
    Input,
    IncludeDirectory,
    OutputDir,

    // From here to Bookkeeping, files that we wrote.
    CSource,
    CHeader,
    CSharpSource,
    OtherOutput,

    /// <summary>A dependency file or a tracking log, which has no room for our marker.</summary>
    Bookkeeping,

    /// <summary>A path at which an include was looked for in vain.</summary>
    Miss,

    /// <summary>A C file that a reference has generated, and this project must compile.</summary>
    SharedSource,
}

/// <summary>A path that a build used, and how the file looked then.</summary>
internal sealed class Entry(EntryKind kind, string path, long time = 0, long content = 0)
{
    public EntryKind Kind { get; } = kind;

    public string Path { get; } = path;

    /// <summary>
    /// The time of the last write. It is 0 for an output that was planned, and perhaps never written.
    /// </summary>
    public long Time { get; } = time;

    /// <summary>An input's hash, or an output's length.</summary>
    public long Content { get; } = content;

    public bool IsOutput => Kind is > EntryKind.OutputDir and <= EntryKind.Bookkeeping;

    public static Entry OfOutput(EntryKind kind, string path) =>
        new FileInfo(path) is { Exists: true } file
            ? new(kind, path, file.LastWriteTimeUtc.Ticks, file.Length)
            : new(kind, path);

    public bool IsUnchangedOutput()
    {
        var file = new FileInfo(Path);
        return file.Exists && file.LastWriteTimeUtc.Ticks == Time && file.Length == Content;
    }

    public bool IsUnchangedInput(byte[] buffer)
    {
        var file = new FileInfo(Path);
        return file.Exists && file.LastWriteTimeUtc.Ticks == Time && ContentHash.Matches(file, Content, buffer);
    }
}
