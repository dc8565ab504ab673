using System.Text;
using System.Text.RegularExpressions;
using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Output;
using Qapi.Compiler.Text;

namespace Qapi.Cli;

/// <summary>
/// Finds the files that earlier runs made for a schema, and this one does not. Each must still have the marker, and
/// either the schema's record lists it, or its name shows that it is the schema's.
/// </summary>
internal sealed partial class Orphans(string outputDir, string schema, CompilerOptions options)
{
    private const string RecordSuffix = ".qapi-outputs";
    private const int LongestFirstLine = 8192;

    private static readonly string[] ModuleKinds = ["types", "type-infos", "visit", "commands", "events"];
    private static readonly string[] MainKinds =
    [
        .. ModuleKinds,
        "emit-events",
        "features",
        "init-commands",
        "introspect",
    ];

    private readonly string _root = Path.GetFullPath(Path.Combine(outputDir, ".")).TrimEnd('/', '\\') + "/";

    /// <summary>Runs for other languages have their own record, so that they may share the folder.</summary>
    private string RecordName =>
        $".{options.Prefix}{Paths.Stem(schema)}."
        + options.Languages.ToString().Replace(", ", "-", StringComparison.Ordinal).ToLowerInvariant()
        + RecordSuffix;

    /// <summary>Writes the outputs, removes the orphans, and records the outputs. Returns the first error.</summary>
    public Diagnostic? Replace(IReadOnlyList<GeneratedFile> files, Func<Diagnostic?> write)
    {
        var wanted = files.Select(file => file.Path).ToList();
        List<string> orphans;
        try
        {
            orphans = Directory.Exists(_root) ? Find([.. wanted]) : [];
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return Errors.CannotRead(null, _root, Errors.Printable(e.Message));
        }

        // Where names ignore case, a file that differs from a new one only in case is that file, and must go first.
        var respelt = orphans.ToLookup(wanted.ToHashSet(StringComparer.OrdinalIgnoreCase).Contains);
        return Remove(respelt[true]) ?? write() ?? Remove(respelt[false]) ?? Record(wanted);
    }

    [GeneratedRegex($@"^(?:/\*|#) {GeneratedFile.Marker} from (.+)\. Do not edit\.(?: \*/)?$")]
    private static partial Regex ModuleNotice();

    private static bool IsInside(string path) =>
        path == FileNames.Safe(path) && !path.Split('/').Any(part => part is "" or "." or "..");

    private List<string> Find(HashSet<string> wanted)
    {
        var others = Directory
            .EnumerateFiles(_root, ".*" + RecordSuffix)
            .Select(Paths.FileName)
            .Where(name => name != RecordName)
            .SelectMany(Recorded)
            .ToHashSet();
        var hasOtherC = Directory
            .EnumerateFiles(_root, "*qapi-types.h")
            .Any(path => Paths.FileName(path) != options.Prefix + "qapi-types.h");
        var recorded = Recorded(RecordName)
            .Where(path => !wanted.Contains(path) && !others.Contains(path))
            .Where(path => FirstLine(path) is { } line && HasMarker(line) && !(hasOtherC && IsRuntime(line)));
        var named = options.Languages.HasFlag(Languages.C) ? NamedLikeOurC() : [];
        return [.. recorded.Union(named.Where(path => !wanted.Contains(path) && HasItsOwnName(path)))];
    }

    private static bool HasMarker(string firstLine) => firstLine.Contains(GeneratedFile.Marker);

    /// <summary>The runtime and the built-in types are C from no schema file, and serve every schema's C.</summary>
    private static bool IsRuntime(string firstLine) => firstLine.HasPrefix("/*") && !ModuleNotice().IsMatch(firstLine);

    private IEnumerable<string> Recorded(string record) =>
        File.Exists(_root + record) ? File.ReadAllLines(_root + record).Skip(1).Where(IsInside) : [];

    private IEnumerable<string> NamedLikeOurC() =>
        Directory
            .EnumerateFiles(
                _root,
                options.Prefix + "qapi-*",
                new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint }
            )
            .Select(path => Paths.Normalize(path[_root.Length..]));

    /// <summary>
    /// Whether a C file lies just where this prefix puts the module that its first line names. A copy does not, nor
    /// does the file of another prefix or output folder. C# names prove nothing, as schemas may share a prefix there.
    /// </summary>
    private bool HasItsOwnName(string path)
    {
        if (
            Path.GetExtension(path) is not (".c" or ".h" or ".trace-events")
            || ModuleNotice().Match(FirstLine(path) ?? "") is not { Success: true } notice
        )
        {
            return false;
        }

        var module = FileNames.Inside(notice.Groups[1].Value);
        var start = Paths.Folder(module) + options.Prefix + "qapi-";
        var stem = path[..path.LastIndexOf('.')];
        return ModuleKinds.Any(kind => stem == $"{start}{kind}-{Paths.Stem(module)}")
            || (Paths.Folder(module).Length == 0 && MainKinds.Any(kind => stem == start + kind));
    }

    /// <summary>Null for what we cannot have written: a link, an empty file, a pipe, or nothing at all.</summary>
    private string? FirstLine(string path)
    {
        if (new FileInfo(_root + path) is not { Exists: true, LinkTarget: null, Length: > 0 })
        {
            return null;
        }

        using var stream = DiskSources.Open(_root + path);
        var start = new byte[LongestFirstLine];
        return Encoding.UTF8.GetString(start, 0, stream.Read(start)).Split('\r', '\n')[0];
    }

    private Diagnostic? Remove(IEnumerable<string> orphans)
    {
        var errors = orphans.Select(path => OutputWriter.TryDelete(_root + path)).ToList();
        foreach (var path in orphans.Where(path => path.Contains('/')))
        {
            OutputWriter.PruneFolders([_root + path], _root + path[..(path.IndexOf('/') + 1)]);
        }

        return errors.Find(error => error is not null);
    }

    private Diagnostic? Record(List<string> outputs)
    {
        var lines = outputs.Prepend($"# {GeneratedFile.Marker}, for --remove-orphans. Do not edit.");
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n");
        return OutputWriter.Write([new OutputFile(_root + RecordName, bytes, MayReplaceForeign: false)]);
    }
}
