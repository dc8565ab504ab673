using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// Joins the runtime's sources and private headers into one file, which lies beside the public headers. Starting a
/// compiler for each would take longer than compiling it, and in one file the private functions need no linker symbols.
/// </summary>
internal sealed class RuntimeJoiner
{
    private const string Include = "#include \"";
    private const string PublicFolder = "qapi/";

    private readonly StringBuilder _text = new("#define q_private static\n");
    private readonly HashSet<string> _seen = [];

    public static string Join(IEnumerable<string> sources)
    {
        var joiner = new RuntimeJoiner();
        foreach (var source in sources)
        {
            joiner.Add(source);
        }

        return joiner._text.ToString();
    }

    private void Add(string name)
    {
        if (!_seen.Add(name))
        {
            return;
        }

        var text = Resources.Read(name);
        var copied = 0;
        _text.Append("\n/* ======== ").Append(name).Append(" ======== */\n\n");
        for (int at; (at = text.IndexOf(Include, copied, StringComparison.Ordinal)) >= 0;)
        {
            var start = at + Include.Length;
            var header = text.Substring(start, text.IndexOf('"', start) - start);
            _text.Append(text, copied, at - copied);
            copied = text.IndexOf('\n', start) + 1;
            if (header.HasPrefix(PublicFolder))
            {
                _text.Append(Include).Append(header.Substring(PublicFolder.Length)).Append("\"\n");
            }
            else
            {
                Add(Paths.Normalize(Paths.Folder(name) + header));
            }
        }

        _text.Append(text, copied, text.Length - copied);
    }
}
