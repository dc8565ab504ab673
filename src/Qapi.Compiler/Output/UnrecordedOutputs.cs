using System.Text;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Emit.C;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output;

/// <summary>
/// Tells a schema's files in a folder by their paths and first lines, for runs that kept no record. Only one schema
/// there can have C or a manual of a given prefix. Schemas may share a prefix in C#, so that counts only for a file
/// that the schema reads.
/// </summary>
/// <param name="folder">A full path that ends in a separator.</param>
/// <param name="options">The schema's options.</param>
internal sealed class UnrecordedOutputs(string folder, CompilerOptions options)
{
    private const string From = GeneratedFile.Marker + " from ";
    private const string NoticeEnd = ". Do not edit.";
    private const string Index = "index.html";
    private const int LongestFirstLine = 8192;

    private static readonly string[] ModuleKinds = ["types", "type-infos", "visit", "commands", "events", "client"];
    private static readonly string[] MainKinds =
    [
        .. ModuleKinds,
        "emit-events",
        "features",
        "init-commands",
        "introspect",
        "unity",
    ];
    private static readonly string[] ManualFolders = ["commands/", "events/", "types/"];

    private bool? _hasOtherC;

    private bool HasOtherC =>
        _hasOtherC ??= Directory
            .EnumerateFiles(folder, "*qapi-types.h")
            .Any(path => Paths.FileName(path) != options.Prefix + "qapi-types.h");

    /// <summary>The files that are the schema's if they have the marker, except the <paramref name="known"/>.</summary>
    /// <param name="known">Full paths.</param>
    /// <param name="inputs">The names of the files that the schema reads. Without any, no C# counts.</param>
    public IEnumerable<string> Find(HashSet<string> known, HashSet<string> inputs)
    {
        var seeksCSharp = inputs.Count > 0 && options.Languages.HasFlag(Languages.CSharp);
        return !seeksCSharp && (options.Languages & (Languages.C | Languages.Html)) == 0
            ? []
            : Walk(new DirectoryInfo(folder))
                .Where(path => !known.Contains(path) && (IsOurs(path) || (seeksCSharp && IsCSharpOf(inputs, path))));
    }

    /// <summary>Whether a file serves all the C in the folder, and some of that has another prefix.</summary>
    public bool ServesOtherC(string path) => IsCommonC(path) && HasOtherC;

    /// <summary>Skips links to folders, and what cannot be read.</summary>
    private static IEnumerable<string> Walk(DirectoryInfo start)
    {
        var folders = new Stack<DirectoryInfo>([start]);
        while (folders.Count > 0)
        {
            foreach (var entry in Entries(folders.Pop()))
            {
                if (entry is not DirectoryInfo inner)
                {
                    yield return entry.FullName;
                }
                else if (!inner.Attributes.HasFlag(FileAttributes.ReparsePoint))
                {
                    folders.Push(inner);
                }
            }
        }
    }

    private static FileSystemInfo[] Entries(DirectoryInfo folder)
    {
        try
        {
            return folder.GetFileSystemInfos();
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return [];
        }
    }

    /// <summary>"" for a pipe, which must not be opened, and for what cannot be read.</summary>
    private static string Start(string path)
    {
        try
        {
            if (new FileInfo(path) is { Length: > 0 } file && !OutputWriter.IsLink(file))
            {
                using var stream = DiskSources.Open(path);
                var start = new byte[LongestFirstLine];
                return Encoding.UTF8.GetString(start, 0, stream.Read(start, 0, start.Length));
            }
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            // Then nothing shows that it is ours.
        }

        return "";
    }

    private static string FirstLine(string path) => Start(path).Split('\r', '\n')[0];

    private static bool IsC(string name) =>
        name.HasSuffix(".c") || name.HasSuffix(".h") || name.HasSuffix(".trace-events");

    /// <summary>The path of the module that a file's first line names, as it is inside the output folder.</summary>
    private static string? ModuleOf(string path)
    {
        var line = FirstLine(path);
        var (from, end) = (
            line.IndexOf(From, StringComparison.Ordinal) + From.Length,
            line.LastIndexOf(NoticeEnd, StringComparison.Ordinal)
        );
        return from < From.Length || end <= from ? null : FileNames.Inside(line.Substring(from, end - from));
    }

    private string NameOf(string path) => Paths.Normalize(path.Substring(folder.Length));

    private bool IsOurs(string path) =>
        (options.Languages.HasFlag(Languages.C) && (IsModuleC(path) || IsCommonC(path) || IsManifestOfC(path)))
        || (options.Languages.HasFlag(Languages.Html) && IsPage(path));

    /// <summary>
    /// Whether a C file lies just where this prefix puts the module that its first line names. A copy does not, nor
    /// does the file of another prefix or output folder.
    /// </summary>
    private bool IsModuleC(string path)
    {
        var name = NameOf(path);
        if (!IsC(name) || !Paths.FileName(name).HasPrefix(options.Prefix + "qapi-") || ModuleOf(path) is not { } module)
        {
            return false;
        }

        var start = Paths.Folder(module) + options.Prefix + "qapi-";
        var stem = name.Substring(0, name.LastIndexOf('.'));
        return ModuleKinds.Any(kind => stem == $"{start}{kind}-{Paths.Stem(module)}")
            || (Paths.Folder(module).Length == 0 && MainKinds.Any(kind => stem == start + kind));
    }

    /// <summary>The built-in types, the copies of references' headers, and the runtime have no prefix.</summary>
    private bool IsCommonC(string path)
    {
        var name = NameOf(path);
        return IsC(name)
            && (
                ModuleKinds.Any(kind => name == $"qapi-builtin-{kind}.c" || name == $"qapi-builtin-{kind}.h")
                || name.HasPrefix("qapi-shared/")
                || name is "qapi/symbols.h" or "qapi/local-types.h"
                || (Paths.Folder(name) == "qapi/" && FirstLine(path).Contains(RuntimeFiles.Notice))
            );
    }

    private bool IsCSharpOf(HashSet<string> inputs, string path) =>
        path.HasSuffix(".g.cs")
        && ModuleOf(path) is { } module
        && inputs.Contains(Paths.FileName(module))
        && NameOf(path) == $"{Paths.Folder(module)}{options.Prefix}{Paths.Stem(module)}.g.cs";

    private bool IsManifestOfC(string path) =>
        NameOf(path) == $"{options.Prefix}schema{ManifestText.Extension}" && Start(path).Contains("\nheader\t");

    /// <summary>One of the manual's folders may be the output folder of another, whose index then lies there.</summary>
    private bool IsPage(string path) =>
        path.HasSuffix(".html")
        && ManualFolders.Any(group => Paths.Folder(NameOf(path)) == options.Prefix + group)
        && !(path.HasSuffix(Index) && Directory.Exists(path.Substring(0, path.Length - Index.Length) + "assets"));
}
