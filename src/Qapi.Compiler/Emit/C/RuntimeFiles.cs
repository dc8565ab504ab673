using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>The C runtime, from the files in src/Qapi.Runtime.</summary>
internal static class RuntimeFiles
{
    private const string BeginMark = "/* BEGIN SHARED */";
    private const string EndMark = "/* END SHARED */";

    public static IEnumerable<GeneratedFile> Bundled() =>
        Resources.Names().Where(name => name.HasPrefix("qapi/")).OrderBy(name => name, StringComparer.Ordinal).Select(Copy);

    /// <summary>The part of a file that also serves inside QEMU.</summary>
    public static string SharedPart(string name)
    {
        var text = Resources.Read(name);
        var start = text.IndexOf(BeginMark, StringComparison.Ordinal) + BeginMark.Length;
        return text.Substring(start, text.IndexOf(EndMark, StringComparison.Ordinal) - start);
    }

    private static GeneratedFile Copy(string name)
    {
        var text = $"/* {GeneratedFile.Marker}: a copy of its runtime, under the MIT licence. Do not edit. */\n\n"
            + Resources.Read(name);
        return new GeneratedFile(name, name.HasSuffix(".h") ? FileRole.CHeader : FileRole.CSource, Encoding.UTF8.GetBytes(text))
        {
            IsRuntime = true,
        };
    }
}
