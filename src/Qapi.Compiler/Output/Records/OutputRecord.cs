using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output.Records;

/// <summary>
/// A text file in an output folder that lists what one owner has there. Its paths are relative, so it may be committed
/// with the outputs.
/// </summary>
/// <param name="Path">The record's own full path.</param>
/// <param name="Files">Full paths, all inside the record's folder.</param>
internal abstract record OutputRecord(string Path, List<string> Files)
{
    public string Folder => Paths.Folder(Path);

    /// <summary>What shows that a listed file is still the owner's.</summary>
    public abstract Proof Proof { get; }

    /// <summary>The readable records in a folder, whose full path ends in a separator.</summary>
    public static List<OutputRecord> ReadAll(string folder)
    {
        try
        {
            var paths = Directory.Exists(folder) ? Directory.GetFiles(folder, ".*qapi-o*") : [];
            return [.. paths.Select(Read).OfType<OutputRecord>()];
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return [];
        }
    }

    /// <summary>The record as it must read while these files are being written or removed.</summary>
    public virtual OutputRecord WhileChanging(IEnumerable<string> files) => this with { Files = [.. files] };

    /// <summary>Its name is ours alone, so a file of that name which lacks the marker is a damaged record.</summary>
    public OutputFile ToFile() =>
        new(Path, Encoding.UTF8.GetBytes(string.Join("\n", Lines()) + "\n"), MayReplaceForeign: true);

    /// <summary>The full paths for a record's lines. Those that lead out of the folder do not count.</summary>
    protected static List<string> Resolve(string folder, IEnumerable<string> lines) =>
        [
            .. lines
                .Where(line => !Paths.IsRooted(line) && line.IndexOf('\0') < 0)
                .Select(line => OutputWriter.FullPath(folder + line))
                .Where(path => path.HasPrefix(folder) && path != folder),
        ];

    protected abstract IEnumerable<string> Lines();

    private static OutputRecord? Read(string path)
    {
        try
        {
            return Claim.IsNamed(path) ? Claim.Parse(path, ReadLines())
                : RunRecord.IsNamed(path) ? RunRecord.Parse(path, ReadLines())
                : null;
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return null;
        }

        string[] ReadLines() => Encoding.UTF8.GetString(new DiskSources().Read(path)).Replace("\r\n", "\n").Split('\n');
    }
}
