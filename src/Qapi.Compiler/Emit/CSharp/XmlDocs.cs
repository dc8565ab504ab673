using Qapi.Compiler.Emit.Rst;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Writes a doc comment's reStructuredText as XML docs. Whatever the text is, it stays text.</summary>
internal sealed class XmlDocs(CodeWriter w, string indent)
{
    /// <summary>The text as a C# string on one line.</summary>
    public static string AsLiteral(string text)
    {
        var plain = string.Concat(
            RstInline.Parse(Markup.Clean(text)).Select(inline => IsCode(inline) ? $"'{inline.Text}'" : Shown(inline))
        );
        var words = plain.Split([' ', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return $"\"{string.Join(" ", words).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
    }

    /// <summary>The first paragraph is the summary. The others, and the tagged sections, are remarks.</summary>
    public void Write(Documentation? docs)
    {
        if (docs is null)
        {
            return;
        }

        var blocks = RstBlocks.Parse(docs.Text);
        var summary = blocks.Take(1).Where(first => first is Paragraph).ToList();
        var sections = docs
            .Sections.Where(section => section.Key is "Errors" or "Since")
            .OrderBy(section => section.Key, StringComparer.Ordinal);
        var features = docs.Features.OrderBy(feature => feature.Key, StringComparer.Ordinal);
        Element("summary", summary, "");
        Element(
            "remarks",
            [
                .. blocks.Skip(summary.Count),
                .. features.SelectMany(feature => Labelled($"Feature @{feature.Key}:", RstBlocks.Parse(feature.Value))),
                .. sections.SelectMany(section => Labelled(section.Key + ":", RstBlocks.Parse(section.Value))),
            ],
            ""
        );
        Element("returns", docs.Sections.TryGetValue("Returns", out var returns) ? returns : null);
    }

    public void Element(string tag, string? text, string attributes = "") =>
        Element(tag, RstBlocks.Parse(text ?? ""), attributes);

    private static List<Block> Labelled(string label, List<Block> blocks) =>
        blocks is [Paragraph first, ..]
            ? [new Paragraph([.. RstInline.Parse(label + " "), .. first.Inlines]), .. blocks.Skip(1)]
            : [new Paragraph(RstInline.Parse(label)), .. blocks];

    /// <summary>XML docs have no element for an aside.</summary>
    private static IEnumerable<Block> Unwrap(Block block) =>
        block switch
        {
            Aside { Label: "" } aside => [new Paragraph(aside.Caption), .. aside.Body.SelectMany(Unwrap)],
            Aside { Caption: [_, ..] } aside => Labelled(
                aside.Label + ":",
                [new Paragraph(aside.Caption), .. aside.Body.SelectMany(Unwrap)]
            ),
            Aside aside => Labelled(aside.Label + ":", [.. aside.Body.SelectMany(Unwrap)]),
            Title title => [new Paragraph([new Inline(InlineKind.Strong, RstInline.ToPlain(title.Inlines))])],
            _ => [block],
        };

    private static string Xml(List<Block> nested)
    {
        var blocks = nested.SelectMany(Unwrap).ToList();
        return string.Join(
            "\n",
            blocks.Select(block =>
                block switch
                {
                    ItemList list => $"<list type=\"{(list.First is null ? "bullet" : "number")}\">\n"
                        + string.Concat(list.Items.Select(item => $"<item>{Xml(item)}</item>\n"))
                        + "</list>",
                    Literal literal => $"<code>\n{Markup.Escape(literal.Text)}\n</code>",
                    _ => string.Concat(((Paragraph)block).Inlines.Select(Xml)) is var text && blocks.Count > 1
                        ? $"<para>{text}</para>"
                        : text,
                }
            )
        );
    }

    private static string Xml(Inline inline) =>
        (Markup.Escape(Shown(inline)), inline.Kind) switch
        {
            (var text, _) when IsCode(inline) => $"<c>{text}</c>",
            (var text, InlineKind.Strong) => $"<b>{text}</b>",
            (var text, InlineKind.Emphasis) => $"<i>{text}</i>",
            (var text, _) => text,
        };

    private static bool IsCode(Inline inline) =>
        inline.Kind is InlineKind.Literal or InlineKind.Mention or InlineKind.Reference;

    private static string Shown(Inline inline) =>
        inline.Kind == InlineKind.Link && inline.Address != inline.Text
            ? $"{inline.Text} <{inline.Address}>"
            : inline.Text;

    private void Element(string tag, List<Block> blocks, string attributes)
    {
        var content = Xml(blocks);
        if (content.Length > 0)
        {
            var gap = content.Contains('\n') ? "\n" : "";
            w.Line($"{indent}/// {$"<{tag}{attributes}>{gap}{content}{gap}</{tag}>".Replace("\n", $"\n{indent}/// ")}");
        }
    }
}
