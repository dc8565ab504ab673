using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>Recognises a file that is no schema at all, such as the settings that a wildcard has caught.</summary>
internal static class OrdinaryJson
{
    /// <summary>
    /// The first token of a text that is one object or array, has only double-quoted strings, and does not look like a
    /// definition. Null for any other text. A schema is told at its first comment or string.
    /// </summary>
    public static SourceSpan? Find(SourceFile file, IReadOnlyList<string> kinds)
    {
        var text = file.Text;
        var (start, depth, hasString) = (-1, 0, false);
        for (var at = 0; at < text.Length; at++)
        {
            switch (text[at])
            {
                case '/' when text.HasAt(at, "//"):
                    at = file.LineEnd(at);
                    break;
                case '{' or '[' when depth > 0 || start < 0:
                    start = depth++ == 0 ? at : start;
                    break;
                case '}' or ']':
                    depth--;
                    break;
                case '"' when depth > 0:
                    var end = StringEnd(text, at);
                    if (depth == 1 && IsDefinitionKey(text, at, end, kinds))
                    {
                        return null;
                    }

                    (at, hasString) = (end, true);
                    break;
                case var other when other is '\'' or '#' || (depth <= 0 && !char.IsWhiteSpace(other)):
                    return null;
            }
        }

        return hasString && depth == 0 ? file.Span(start, start + 1) : null;
    }

    private static int StringEnd(string text, int start)
    {
        var at = start + 1;
        while (at < text.Length && text[at] != '"')
        {
            at += text[at] == '\\' ? 2 : 1;
        }

        return Math.Min(at, text.Length);
    }

    // Settings have keys such as "include" too, but not with the value that a schema gives them.
    private static bool IsDefinitionKey(string text, int start, int end, IReadOnlyList<string> kinds)
    {
        var key = text.Substring(start + 1, end - start - 1);
        var value = end + 1;
        while (value < text.Length && (text[value] == ':' || char.IsWhiteSpace(text[value])))
        {
            value++;
        }

        return kinds.Contains(key) && text.HasAt(value, key == "pragma" ? "{" : "\"");
    }
}
