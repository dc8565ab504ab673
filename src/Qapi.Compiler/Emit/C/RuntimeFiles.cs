using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>The C runtime, from the files in src/Qapi.Runtime.</summary>
internal static class RuntimeFiles
{
    private const string BeginMark = "/* BEGIN SHARED */";
    private const string EndMark = "/* END SHARED */";
    private const string HeaderFolder = "include/";

    /// <summary>The folders of sources. Each uses only those before it.</summary>
    private static readonly string[] Layers = ["base/", "value/", "json/", "visit/", "qmp/"];

    /// <summary>The public headers, and one source with all the rest.</summary>
    public static IEnumerable<GeneratedFile> Bundled()
    {
        var names = Resources.Names().OrderBy(name => name, StringComparer.Ordinal).ToList();
        var sources = Layers.SelectMany(layer => names.Where(name => name.HasPrefix(layer) && name.HasSuffix(".c")));
        return Headers()
            .Select(header => Copy(header.Path, FileRole.CHeader, BesideQt(header.Text)))
            .Append(Copy("qapi/runtime.c", FileRole.CSource, RuntimeJoiner.Join(sources)));
    }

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

    private static string ForQt(string header) => $"#ifdef QAPI_QT\n#include \"{header}\"\n#endif\n";

    private static string BesideQt(string header) =>
        header
            .Replace("\nQAPI_BEGIN_DECLS\n", "\n" + BeginDeclarations(""))
            .Replace("\nQAPI_END_DECLS\n", "\n" + EndDeclarations(""));

    private static GeneratedFile Copy(string name, FileRole role, string content)
    {
        var text = $"/* {GeneratedFile.Marker}: a copy of its runtime, under the MIT licence. Do not edit. */\n\n";
        return new GeneratedFile(name, role, Encoding.UTF8.GetBytes(text + content)) { IsRuntime = true };
    }
}
