using Qapi.Compiler.Emit.Rst;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;
using static Qapi.Compiler.Emit.Html.Elements;

namespace Qapi.Compiler.Emit.Html;

/// <summary>Turns parsed reStructuredText into HTML. Users' text reaches a page only through here, escaped.</summary>
/// <param name="manual">The manual.</param>
/// <param name="root">The way from the page to the manual's top.</param>
/// <param name="context">The definition whose parts "@name" means.</param>
internal sealed class Prose(Manual manual, string root, Definition? context)
{
    private const int LongestSummary = 160;

    /// <summary>The first sentence of a text, without markup.</summary>
    public static string Summary(List<Block> blocks)
    {
        var text = blocks is [Paragraph first, ..] ? RstInline.ToPlain(first.Inlines) : "";
        for (
            var at = text.IndexOf(". ", StringComparison.Ordinal);
            at >= 0;
            at = text.IndexOf(". ", at + 1, StringComparison.Ordinal)
        )
        {
            if (!text.HasAt(at - 3, "e.g") && !text.HasAt(at - 3, "i.e"))
            {
                text = text.Substring(0, at + 1);
                break;
            }
        }

        return text.Length <= LongestSummary ? text
            : text.LastIndexOf(' ', LongestSummary) is > 0 and var gap ? text.Substring(0, gap) + "…"
            : "";
    }

    public string Of(string? text) => Of(manual.Parse(text));

    public string Of(IEnumerable<Block> blocks) => string.Concat(blocks.Select(Of));

    public string Of(List<Inline> inlines) => string.Concat(inlines.Select(Of));

    private string Of(Block block) =>
        block switch
        {
            Paragraph paragraph => $"<p>{Of(paragraph.Inlines)}</p>\n",
            Title title => Line("rubric", Of(title.Inlines)),
            ItemList { First: null } list => $"<ul>\n{Items(list)}</ul>\n",
            ItemList list => $"<ol start=\"{list.First}\">\n{Items(list)}</ol>\n",
            Literal { HasMessages: true } example => Highlighter.Messages(example.Text),
            Literal literal => $"<pre class=\"literal\">{Markup.Escape(literal.Text)}</pre>\n",
            _ => Of((Aside)block),
        };

    private string Items(ItemList list) => string.Concat(list.Items.Select(item => $"<li>{Of(item)}</li>\n"));

    private string Of(Aside aside)
    {
        var caption =
            aside.Caption.Count > 0 ? Of(aside.Caption)
            : aside.Name == Aside.Example ? ""
            : Markup.Escape(aside.Label);
        var kind = aside.Name switch
        {
            Aside.Example or "table" or "rubric" => "figure",
            "caution" or "warning" or "danger" or "attention" or "important" => "note warning",
            _ => "note",
        };
        return Box(kind, (caption.Length > 0 ? Line("rubric", caption) : "") + Of(aside.Body));
    }

    private string Of(Inline inline)
    {
        var text = Markup.Escape(inline.Text);
        return inline.Kind switch
        {
            InlineKind.Text => text,
            InlineKind.Strong => $"<strong>{text}</strong>",
            InlineKind.Emphasis => $"<em>{text}</em>",
            InlineKind.Link => $"<a href=\"{Markup.Attribute(inline.Address)}\" rel=\"noreferrer\">{text}</a>",
            InlineKind.Mention or InlineKind.Reference when Target(inline) is { } path => Link(root + path, Code(text)),
            _ => Code(text),
        };
    }

    /// <summary>"@name" is most likely a part, and a reference a definition or "Definition.part".</summary>
    private string? Target(Inline inline)
    {
        var name = inline.Text;
        var part = context is null ? null : manual.PlaceOf(context, name);
        var page =
            manual.Find(name) is { } definition ? manual.PathOf(definition)
            : name.LastIndexOf('.') is > 0 and var dot && manual.Find(name.Substring(0, dot)) is { } owner
                ? manual.PlaceOf(owner, name.Substring(dot + 1))
            : null;

        // "@stop" may well be another type's value, but "@query-status" and "@LampInfo" mean definitions.
        return inline.Kind == InlineKind.Reference ? page ?? part : part ?? (name.All(Ascii.IsLower) ? null : page);
    }
}
