using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>The C runtime, from the files in src/Qapi.Runtime.</summary>
internal static class RuntimeFiles
{
    private const string BeginMark = "/* BEGIN SHARED */";
    private const string EndMark = "/* END SHARED */";

    /// <summary>The sources are joined, as starting a compiler for each would take longer than compiling it.</summary>
    public static IEnumerable<GeneratedFile> Bundled()
    {
        var names = Resources
            .Names()
            .Where(name => name.HasPrefix("qapi/"))
            .OrderBy(name => name, StringComparer.Ordinal)
            .ToList();
        var sources = names
            .Where(name => name.HasSuffix(".c"))
            .Select(name => $"/* ======== {name} ======== */\n\n{Resources.Read(name)}");
        return names
            .Where(name => name.HasSuffix(".h"))
            .Select(name => Copy(name, FileRole.CHeader, Resources.Read(name)))
            .Append(Copy("qapi/runtime.c", FileRole.CSource, string.Join("\n", sources)));
    }

    /// <summary>The part of a file that also serves inside QEMU.</summary>
    public static string SharedPart(string name)
    {
        var text = Resources.Read(name);
        var start = text.IndexOf(BeginMark, StringComparison.Ordinal) + BeginMark.Length;
        return text.Substring(start, text.IndexOf(EndMark, StringComparison.Ordinal) - start);
    }

    private static GeneratedFile Copy(string name, FileRole role, string content)
    {
        var text = $"/* {GeneratedFile.Marker}: a copy of its runtime, under the MIT licence. Do not edit. */\n\n";
        return new GeneratedFile(name, role, Encoding.UTF8.GetBytes(text + content)) { IsRuntime = true };
    }
}
