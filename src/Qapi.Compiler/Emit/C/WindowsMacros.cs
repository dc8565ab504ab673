using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// The macros of Windows' common headers, from the list that testassets/windows-sdk/list-names makes. It has a
/// megabyte, so it is searched where it lies.
/// </summary>
internal static class WindowsMacros
{
    /// <summary>Stands in the list where a header has no struct tag of its own.</summary>
    private const string NoTag = "-";

    /// <summary>
    /// The macros whose names start with a prefix and '_'. Each has the struct tags that show that the header which
    /// defines it is being read.
    /// </summary>
    public static Dictionary<string, List<string>> Under(string prefix)
    {
        using var list = typeof(WindowsMacros).Assembly.GetManifestResourceStream("windows-names.txt")!;
        var macros = new Dictionary<string, List<string>>();
        foreach (var line in LinesWith(list, prefix + " ").Concat(LinesWith(list, prefix + "_")))
        {
            var words = line.Split(' ');
            foreach (var name in words.Skip(2).Select(ending => $"{words[0]}_{ending}"))
            {
                var tags = macros[name] = macros.TryGetValue(name, out var known) ? known : [];
                tags.AddRange(words[1] == NoTag ? [] : [words[1]]);
            }
        }

        return macros;
    }

    private static IEnumerable<string> LinesWith(Stream list, string start)
    {
        var (low, high) = (0L, list.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            SeekLine(list, middle);
            var found = Read(list, start.Length);
            (low, high) =
                found.Length > 0 && string.CompareOrdinal(found, start) < 0 ? (middle + 1, high) : (low, middle);
        }

        SeekLine(list, low);
        for (string line; (line = Read(list, int.MaxValue)).HasPrefix(start);)
        {
            yield return line;
        }
    }

    /// <summary>Goes to the first line that starts at or after a position.</summary>
    private static void SeekLine(Stream list, long position)
    {
        list.Position = Math.Max(position - 1, 0);
        while (position > 0 && list.ReadByte() is not ('\n' or -1)) { }
    }

    private static string Read(Stream list, int atMost)
    {
        var text = new StringBuilder();
        for (int next; text.Length < atMost && (next = list.ReadByte()) is not ('\n' or -1);)
        {
            text.Append((char)next);
        }

        return text.ToString();
    }
}
