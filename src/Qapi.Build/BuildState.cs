using Qapi.Compiler.Output;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>
/// What the last build of one project configuration read and wrote. It is a cache: unreadable means stale.
/// </summary>
/// <param name="settings">Everything besides files that the outputs depend on. "" if that build did not finish.</param>
/// <param name="entries">The files and folders.</param>
internal sealed class BuildState(string settings, List<Entry> entries)
{
    private const long Format = 0x32_65_74_61_74_73_71;

    public string Settings { get; } = settings;

    public List<Entry> Entries { get; } = entries;

    /// <summary>Every build repeats these, or the -warnaserror switch would fail only the one that generates.</summary>
    public List<LogLine> Warnings { get; init; } = [];

    public static BuildState Load(string file, string projectFolder)
    {
        try
        {
            return File.Exists(file) ? Parse(File.ReadAllBytes(file), projectFolder) : new("", []);
        }
        catch (Exception e) when (IsDamage(e))
        {
            return new("", []);
        }
    }

    /// <summary>It throws nothing, whatever the paths are.</summary>
    public bool HasSameFiles()
    {
        var buffer = new byte[64 * 1024];
        try
        {
            foreach (var entry in Entries)
            {
                var isSame = entry.Kind switch
                {
                    EntryKind.Input => entry.IsUnchangedInput(buffer),
                    EntryKind.Miss => !File.Exists(entry.Path),
                    _ => !entry.IsOutput || entry.IsUnchangedOutput(),
                };
                if (!isSame)
                {
                    return false;
                }
            }

            return true;
        }
        catch (Exception e) when (IsDamage(e))
        {
            return false;
        }
    }

    public OutputFile ToFile(string file, string projectFolder)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Format);
        writer.Write(projectFolder);
        writer.Write(Settings);
        writer.Write(Entries.Count);
        foreach (var entry in Entries)
        {
            writer.Write((byte)entry.Kind);
            writer.Write(entry.Path);
            writer.Write(entry.Time);
            writer.Write(entry.Content);
        }

        writer.Write(Warnings.Count);
        Warnings.ForEach(warning => warning.Write(writer));
        return new OutputFile(file, bytes.ToArray(), MayReplaceForeign: true);
    }

    // A method of its own, so that a build which meets no exception does not load the compiler.
    private static bool IsDamage(Exception e) => Paths.IsFileError(e) || e is FormatException;

    private static BuildState Parse(byte[] bytes, string projectFolder)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadInt64() != Format)
        {
            return new("", []);
        }

        var oldFolder = reader.ReadString();
        var settings = reader.ReadString();
        var entries = new List<Entry>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            entries.Add(
                new Entry((EntryKind)reader.ReadByte(), reader.ReadString(), reader.ReadInt64(), reader.ReadInt64())
            );
        }

        var state = new BuildState(settings, entries);
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            state.Warnings.Add(LogLine.Read(reader));
        }

        return oldFolder == projectFolder ? state : Moved(entries, oldFolder, projectFolder);
    }

    /// <summary>
    /// In a copy of a checkout, the old paths are the original's files, which are not ours to delete.
    /// </summary>
    private static BuildState Moved(List<Entry> entries, string from, string to) =>
        new(
            "",
            [
                .. entries
                    .Where(entry => entry.Path.HasPrefix(from))
                    .Select(entry => new Entry(
                        entry.Kind,
                        to + entry.Path.Substring(from.Length),
                        entry.Time,
                        entry.Content
                    )),
            ]
        );
}
