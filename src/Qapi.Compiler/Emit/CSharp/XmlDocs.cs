using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Writes a doc comment's reStructuredText as XML docs. Whatever the text is, it stays text.</summary>
internal sealed class XmlDocs(CodeWriter w, string indent)
{
    /// <summary>The text as a C# string on one line.</summary>
    public static string AsLiteral(string text)
    {
        var words = RstInline.ToPlain(Clean(text)).Split([' ', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return $"\"{string.Join(" ", words).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
    }

    /// <summary>The first paragraph is the summary. The others, and the tagged sections, are remarks.</summary>
    public void Write(Documentation? docs)
    {
        if (docs is null)
        {
            return;
        }

        var blocks = Blocks(docs.Text);
        var summary = blocks.Take(1).Where(first => first.Kind == RstKind.Text).ToList();
        var sections = docs
            .Sections.Where(section => section.Key is "Errors" or "Since")
            .OrderBy(section => section.Key, StringComparer.Ordinal);
        var features = docs.Features.OrderBy(feature => feature.Key, StringComparer.Ordinal);
        Element("summary", summary, "");
        Element(
            "remarks",
            [
                .. blocks.Skip(summary.Count),
                .. features.SelectMany(feature => Labelled($"Feature @{feature.Key}:", feature.Value)),
                .. sections.SelectMany(section => Labelled(section.Key + ":", section.Value)),
            ],
            ""
        );
        Element("returns", docs.Sections.TryGetValue("Returns", out var returns) ? returns : null);
    }

    public void Element(string tag, string? text, string attributes = "") =>
        Element(tag, Blocks(text ?? ""), attributes);

    private static List<RstBlock> Blocks(string text) => RstBlocks.Parse(Clean(text));

    private static List<RstBlock> Labelled(string label, string text) =>
        Blocks(label + (RstBlocks.IsItem(text) ? "\n\n" : " ") + text);

    /// <summary>Replaces what would end a line of C#, and what XML cannot hold.</summary>
    private static string Clean(string text) =>
        new([
            .. text.Select(c =>
                (char.IsControl(c) && c is not ('\n' or '\t')) || c is '\u2028' or '\u2029' or >= '\uFFFE' ? ' ' : c
            ),
        ]);

    private static IEnumerable<string> Parts(List<RstBlock> blocks)
    {
        for (var at = 0; at < blocks.Count; at++)
        {
            var (kind, text) = blocks[at];
            if (kind is RstKind.Bullet or RstKind.Numbered)
            {
                var type = kind == RstKind.Bullet ? "bullet" : "number";
                var start = at > 0 && blocks[at - 1].Kind == kind ? "" : $"<list type=\"{type}\">\n";
                var end = at + 1 < blocks.Count && blocks[at + 1].Kind == kind ? "" : "\n</list>";
                yield return $"{start}<item>{RstInline.ToXml(text)}</item>{end}";
            }
            else
            {
                yield return kind == RstKind.Code ? $"<code>\n{RstInline.Escape(text)}\n</code>"
                : blocks.Count > 1 ? $"<para>{RstInline.ToXml(text)}</para>"
                : RstInline.ToXml(text);
            }
        }
    }

    private void Element(string tag, List<RstBlock> blocks, string attributes)
    {
        var content = string.Join("\n", Parts(blocks));
        if (content.Length > 0)
        {
            var gap = content.Contains('\n') ? "\n" : "";
            w.Line($"{indent}/// {$"<{tag}{attributes}>{gap}{content}{gap}</{tag}>".Replace("\n", $"\n{indent}/// ")}");
        }
    }
}
