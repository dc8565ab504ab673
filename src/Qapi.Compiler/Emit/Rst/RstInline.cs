using System.Text;
using System.Text.RegularExpressions;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Replaces the markup inside a paragraph of reStructuredText.</summary>
internal static class RstInline
{
    // Each repetition is bounded or ends at the next marker of its kind, so no text takes quadratic time.
    private static readonly Regex Markup = new(
        """
        ``(?<c>[^`]+)``
        | (?<role>(:[a-z-]{1,20}){1,3}:)? `(?<reference>[^`]+)` (?<link>__?(?!\w))?
        | (?<![A-Za-z0-9_]) @(?<c>[A-Za-z0-9_-]+)
        | (?<![^\s(]) \*\* (?<b>[^\s*][^*]*) (?<!\s) \*\* (?!\w)
        | (?<![^\s(]) \* (?<i>[^\s*][^*]*) (?<!\s) \* (?!\w)
        | \\(?<escaped>[*`_|@])
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    );

    private static readonly string[] Tags = ["c", "b", "i"];

    public static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static string ToXml(string text) =>
        Convert(text, (tag, content) => tag is null ? Escape(content) : $"<{tag}>{Escape(content)}</{tag}>");

    public static string ToPlain(string text) => Convert(text, (tag, content) => tag == "c" ? $"'{content}'" : content);

    private static string Convert(string text, Func<string?, string, string> show)
    {
        var result = new StringBuilder();
        var at = 0;
        for (var match = Markup.Match(text); match.Success; match = match.NextMatch())
        {
            var (tag, content) = Meaning(match.Groups);
            result.Append(show(null, text.Substring(at, match.Index - at))).Append(show(tag, content));
            at = match.Index + match.Length;
        }

        return result.Append(show(null, text.Substring(at))).ToString();
    }

    private static (string? Tag, string Content) Meaning(GroupCollection groups)
    {
        if (Array.Find(Tags, each => groups[each].Success) is { } tag)
        {
            return (tag, groups[tag].Value);
        }

        if (groups["escaped"].Success)
        {
            return (null, groups["escaped"].Value);
        }

        // A link keeps its address. A role's "Title <target>" names a place that only the manual has.
        var reference = groups["reference"].Value;
        var target = groups["role"].Success ? reference.IndexOf('<') : -1;
        return groups["link"].Success ? (null, reference)
            : target > 0 ? (null, reference.Substring(0, target).TrimEnd())
            : ("c", reference);
    }
}
