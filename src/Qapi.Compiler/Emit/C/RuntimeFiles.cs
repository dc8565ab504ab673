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
        return names
            .Where(name => name.HasPrefix(HeaderFolder))
            .Select(name => Copy(name.Substring(HeaderFolder.Length), FileRole.CHeader, Resources.Read(name)))
            .Append(Copy("qapi/runtime.c", FileRole.CSource, RuntimeJoiner.Join(sources)));
    }

    /// <summary>The part of a file that also serves inside QEMU.</summary>
    public static string SharedPart(string name)
    {
        var text = Resources.Read(name);
        var start = text.IndexOf(BeginMark, StringComparison.Ordinal) + BeginMark.Length;
        return text.Substring(start, text.IndexOf(EndMark, StringComparison.Ordinal) - start).Replace("q_api ", "");
    }

    private static GeneratedFile Copy(string name, FileRole role, string content)
    {
        var text = $"/* {GeneratedFile.Marker}: a copy of its runtime, under the MIT licence. Do not edit. */\n\n";
        return new GeneratedFile(name, role, Encoding.UTF8.GetBytes(text + content)) { IsRuntime = true };
    }
}
