using System.Text;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Writes a doc comment's reStructuredText as XML docs. Whatever the text is, it stays text.</summary>
internal sealed class XmlDocs(CodeWriter w, string indent)
{
    /// <summary>The text as a C# string on one line.</summary>
    public static string AsLiteral(string text)
    {
        var words = Clean(text).Split([' ', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return $"\"{string.Join(" ", words).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
    }

    /// <summary>The first paragraph is the summary. The others, and the tagged sections, are remarks.</summary>
    public void Write(Documentation? docs)
    {
        if (docs is null)
        {
            return;
        }

        var paragraphs = Paragraphs(docs.Text);
        var summary = paragraphs.Take(1).Where(first => !first.HasPrefix("..")).ToList();
        var sections = docs
            .Sections.Where(section => section.Key is "Errors" or "Since")
            .OrderBy(section => section.Key, StringComparer.Ordinal);
        var features = docs.Features.OrderBy(feature => feature.Key, StringComparer.Ordinal);
        Element("summary", summary, "");
        Element(
            "remarks",
            [
                .. paragraphs.Skip(summary.Count),
                .. features.SelectMany(feature => Paragraphs($"Feature @{feature.Key}: {feature.Value}")),
                .. sections.SelectMany(section => Paragraphs($"{section.Key}: {section.Value}")),
            ],
            ""
        );
        Element("returns", docs.Sections.TryGetValue("Returns", out var returns) ? returns : null);
    }

    public void Element(string tag, string? text, string attributes = "") =>
        Element(tag, Paragraphs(text ?? ""), attributes);

    private static List<string> Paragraphs(string text) =>
        [
            .. Clean(text)
                .Split(["\n\n"], StringSplitOptions.None)
                .Select(part => part.Trim('\n'))
                .Where(part => part.Trim().Length > 0),
        ];

    /// <summary>Replaces what would end a line of C#, and what XML cannot hold.</summary>
    private static string Clean(string text) =>
        new([
            .. text.Select(c =>
                (char.IsControl(c) && c is not ('\n' or '\t')) || c is '\u2028' or '\u2029' or >= '\uFFFE' ? ' ' : c
            ),
        ]);

    private static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    /// <summary>Sets @name, `reference` and ``literal`` as code.</summary>
    private static string Markup(string paragraph)
    {
        var text = Escape(paragraph);
        var marked = new StringBuilder();
        for (var at = 0; at < text.Length;)
        {
            var (start, end, next) = CodeAt(text, at);
            marked.Append(end > start ? $"<c>{text.Substring(start, end - start)}</c>" : text[at].ToString());
            at = end > start ? next : at + 1;
        }

        return marked.ToString();
    }

    private static (int Start, int End, int Next) CodeAt(string text, int at)
    {
        if (text[at] == '`')
        {
            var quote = text.HasAt(at, "``") ? 2 : 1;
            var close = text.IndexOf('`', at + quote);
            return (at + quote, close, close + (text.HasAt(close, "``") ? quote : 1));
        }

        var end = at + 1;
        while (
            text[at] == '@'
            && (at == 0 || !Ascii.IsWord(text[at - 1]))
            && end < text.Length
            && (Ascii.IsWord(text[end]) || text[end] == '-')
        )
        {
            end++;
        }

        return (at + 1, end, end);
    }

    /// <summary>An indented paragraph that shows messages, as examples do, keeps its layout.</summary>
    private static bool IsExample(string paragraph) =>
        paragraph.TrimStart() is var start && (start.HasPrefix("->") || start.HasPrefix("<-"));

    /// <summary>".. note:: Text" gives "Note: Text".</summary>
    private static string WithoutDirective(string paragraph)
    {
        var end = paragraph.HasPrefix(".. ") ? paragraph.IndexOf("::", StringComparison.Ordinal) : -1;
        var name = end > 3 ? paragraph.Substring(3, end - 3) : "";
        var rest = paragraph.Substring(end + 1).Replace(":annotated:", "").Replace(":title:", "").TrimEnd();
        return name switch
        {
            "qmp-example" => "Example" + rest,
            "note" or "caution" or "warning" or "important" => CSharpNames.Pascal(name) + rest,
            _ => paragraph,
        };
    }

    private void Element(string tag, List<string> paragraphs, string attributes)
    {
        var parts = paragraphs.Select(paragraph =>
            IsExample(paragraph) ? $"<code>\n{Escape(paragraph)}\n</code>"
            : paragraphs.Count > 1 ? $"<para>{Markup(WithoutDirective(paragraph))}</para>"
            : Markup(WithoutDirective(paragraph))
        );
        var content = string.Join("\n", parts);
        if (content.Length > 0)
        {
            var gap = content.Contains('\n') ? "\n" : "";
            w.Line($"{indent}/// {$"<{tag}{attributes}>{gap}{content}{gap}</{tag}>".Replace("\n", $"\n{indent}/// ")}");
        }
    }
}
