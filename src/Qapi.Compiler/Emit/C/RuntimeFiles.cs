using System.Text;
using Qapi.Compiler.Emit.C.Linking;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>The C runtime, from the files in src/Qapi.Runtime.</summary>
internal static class RuntimeFiles
{
    public const string MainHeader = "qapi/qapi.h";
    public const string Notice = GeneratedFile.Marker + ": a copy of its runtime";

    private const string BeginMark = "/* BEGIN SHARED */";
    private const string EndMark = "/* END SHARED */";
    private const string HeaderFolder = "include/";

    /// <summary>The folders of sources. Each uses only those before it.</summary>
    private static readonly string[] Layers = ["base/", "value/", "json/", "visit/", "qmp/", "net/"];

    /// <summary>The public headers that are the same whatever the settings.</summary>
    public static IEnumerable<GeneratedFile> Bundled() =>
        Headers()
            .Where(header => header.Path != MainHeader && !IsOnRequest(header.Path))
            .Select(Header)
            .Append(Copy("qapi/" + NewerNames.BeginHeader, FileRole.CHeader, NewerNames.BeginText()))
            .Append(Copy("qapi/" + NewerNames.EndHeader, FileRole.CHeader, NewerNames.EndText()));

    /// <summary>The headers of these parts, the header that includes all others, and the one source.</summary>
    public static IEnumerable<GeneratedFile> With(RuntimeParts parts)
    {
        var headers = Headers().Where(header => IsOnRequest(header.Path) && IsIn(header.Path, parts)).ToList();
        var names = Resources.Names().Where(name => IsIn(name, parts)).OrderBy(name => name, StringComparer.Ordinal);
        var sources = Layers.SelectMany(layer => names.Where(name => name.HasPrefix(layer) && name.HasSuffix(".c")));

        // These stand outside the guard, which the copy of a schema with fewer parts may have defined.
        var includes = string.Concat(headers.Select(header => $"\n#include \"{Paths.Stem(header.Path)}.h\"\n"));
        var switches = parts == RuntimeParts.None ? "" : "#define q_with_sockets\n";
        var source = switches + NewerNames.Begin("", []) + RuntimeJoiner.Join(sources) + NewerNames.End("");
        return
        [
            .. headers.Select(Header),
            Copy(MainHeader, FileRole.CHeader, Resources.Read(HeaderFolder + MainHeader) + includes),
            Copy("qapi/runtime.c", FileRole.CSource, source),
        ];
    }

    public static IEnumerable<RuntimeParts> Each(RuntimeParts parts) =>
        new[] { RuntimeParts.Sockets, RuntimeParts.Client }.Where(part => parts.HasFlag(part));

    public static bool IsOnRequest(string path) => WantedBy(path) != RuntimeParts.None;

    /// <summary>The public headers, under the names that users include.</summary>
    public static IEnumerable<(string Path, string Text)> Headers() =>
        Resources
            .Names()
            .Where(name => name.HasPrefix(HeaderFolder))
            .OrderBy(name => name, StringComparer.Ordinal)
            .Select(name => (name.Substring(HeaderFolder.Length), Resources.Read(name)));

    /// <summary>The lines before the declarations of a header that finds the runtime's in this folder.</summary>
    public static string BeginDeclarations(string folder) => $"{ForQt(folder + "qt-begin.h")}QAPI_BEGIN_DECLS\n";

    public static string EndDeclarations(string folder) => $"QAPI_END_DECLS\n{ForQt(folder + "qt-end.h")}";

    /// <summary>The part of a file that also serves inside QEMU.</summary>
    public static string SharedPart(string name)
    {
        var text = Resources.Read(name);
        var start = text.IndexOf(BeginMark, StringComparison.Ordinal) + BeginMark.Length;
        return text.Substring(start, text.IndexOf(EndMark, StringComparison.Ordinal) - start).Replace("q_api ", "");
    }

    private static bool IsIn(string path, RuntimeParts parts) => !IsOnRequest(path) || (WantedBy(path) & parts) != 0;

    /// <summary>The parts, any of which brings a file. None for a file that is always there.</summary>
    private static RuntimeParts WantedBy(string path) =>
        Paths.Stem(path).HasPrefix("client") ? RuntimeParts.Client
        : Paths.Stem(path).HasPrefix("server") ? RuntimeParts.Sockets
        : path.HasPrefix("net/") ? RuntimeParts.Client | RuntimeParts.Sockets
        : RuntimeParts.None;

    private static string ForQt(string header) => $"#ifdef QAPI_QT\n#include \"{header}\"\n#endif\n";

    private static string BesideQt(string header) =>
        header
            .Replace("\nQAPI_BEGIN_DECLS\n", "\n" + BeginDeclarations(""))
            .Replace("\nQAPI_END_DECLS\n", "\n" + EndDeclarations(""));

    private static GeneratedFile Header((string Path, string Text) header) =>
        Copy(header.Path, FileRole.CHeader, BesideQt(NewerNames.Enclose(header.Text)));

    private static GeneratedFile Copy(string name, FileRole role, string content)
    {
        var text = $"/* {Notice}, under the MIT licence. Do not edit. */\n\n";
        return new GeneratedFile(name, role, Encoding.UTF8.GetBytes(text + content)) { IsRuntime = true };
    }
}
