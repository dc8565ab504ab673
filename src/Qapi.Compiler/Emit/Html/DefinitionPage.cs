using Qapi.Compiler.Emit.C;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Emit.Rst;
using Qapi.Compiler.Model;
using static Qapi.Compiler.Emit.Html.Elements;

namespace Qapi.Compiler.Emit.Html;

/// <summary>The page of a command, an event or a type.</summary>
internal sealed class DefinitionPage(Manual manual, Contents contents, PartList parts, CSharpPlan csharp, CodeWriter w)
{
    private readonly Usage _usage = new(manual);
    private readonly CNames _c = new(csharp.Options);

    public GeneratedFile Emit(Definition definition) =>
        Frame.Page(manual, w, manual.PathOf(definition), $"{definition.Name} · {manual.Title}", () =>
            Write(definition)
        );

    private static bool IsExample(Block block) =>
        block is Aside { Name: Aside.Example } or Literal { HasMessages: true };

    /// <summary>Older comments announce their examples by a word, for which the page has a heading.</summary>
    private static bool IsExampleLabel(Block block) =>
        block is Paragraph { Inlines: [{ Text: "Example:" or "Examples:" }] };

    private static string? SectionOf(Definition definition, string tag) =>
        definition.Heading.Documentation?.Sections.TryGetValue(tag, out var text) == true ? text : null;

    private void Write(Definition definition)
    {
        var prose = new Prose(manual, "../", definition);
        var blocks = manual.Parse(definition.Heading.Documentation?.Text);

        // What stands between two examples explains them.
        var (first, last) = (blocks.FindIndex(IsExample), blocks.FindLastIndex(IsExample));
        var examples = first < 0 ? [] : blocks.GetRange(first, last + 1 - first);
        var text = blocks.Where(
            (block, index) => (index < first || index > last) && !(first >= 0 && IsExampleLabel(block))
        );
        var since = SectionOf(definition, "Since");
        var kind = Manual.Kind(definition);
        var isVersion = since is not null && Tags.IsVersion(since);

        w.Line(
            $"""
            <p class="trail">{Trail(contents.SectionOf(definition))}</p>
            <h1>{Span("kind " + kind, kind)} {Code(definition.Name)}</h1>
            <p class="tags">{Tags.Of(manual, definition, isVersion ? since : null)}</p>
            {parts.FeatureNotes(definition, definition)}{prose.Of(text)}
            """
        );
        if (definition is Message message)
        {
            WriteMessage(message, prose);
        }
        else
        {
            WriteType((SchemaType)definition);
        }

        Section("Errors", prose.Of(SectionOf(definition, "Errors")));
        Section("Since", isVersion ? "" : prose.Of(since));
        Section("Examples", prose.Of(examples.Where(block => !IsExampleLabel(block))));
        Section("Used by", definition is SchemaType type ? Users(type) : "");
        Section("In code", Names(definition));
    }

    private string Trail(Section section) =>
        section.Parent is { } parent
            ? $"{Trail(parent)} › {Link($"../{manual.IndexPath}#{section.Anchor}", Markup.Escape(section.Title))}"
            : Link("../" + manual.IndexPath, "Index");

    private void Heading(string title) =>
        w.Line($"<h2 id=\"q-{title.ToLowerInvariant().Replace(' ', '-')}\">{title}</h2>");

    private void Section(string title, string html)
    {
        if (html.Length > 0)
        {
            Heading(title);
            w.Write(html);
        }
    }

    private void WriteMessage(Message message, Prose prose)
    {
        w.Write(new Synopsis(parts).Of(message));
        if (message.Data is not null || message is Command { IsGenerated: false })
        {
            Heading(message is Command ? "Arguments" : "Data");
            WriteValue(message.Data?.Type, Manual.AnchorStart(message));
            w.Write(
                message is Command { IsGenerated: false }
                    ? Line("nothing", "It may take arguments that the schema does not list.")
                    : ""
            );
        }

        if (
            message is Command command
            && (command.Returns is not null || !command.HasSuccessResponse || SectionOf(command, "Returns") is not null)
        )
        {
            Heading("Returns");
            w.Write(prose.Of(SectionOf(command, "Returns")));
            w.Write(command.HasSuccessResponse ? "" : Line("nothing", "Success sends no reply."));
            WriteValue(command.Returns?.Type, "return.");
        }
    }

    private void WriteValue(SchemaType? type, string anchor)
    {
        if (type is null)
        {
            return;
        }

        w.Write(type.IsImplicit ? "" : $"<p class=\"type\">{parts.Name(type)}</p>\n");
        if (!PartList.IsEmpty(PartList.ElementOf(type)))
        {
            parts.Write(PartList.ElementOf(type), anchor);
        }
    }

    private void WriteType(SchemaType type)
    {
        Heading(
            type switch
            {
                EnumType => "Values",
                AlternateType => "Alternatives",
                _ => "Members",
            }
        );
        w.Write(
            type is AlternateType
                ? Line("nothing", "The kind of JSON value tells them apart. Their names are not sent.")
                : ""
        );
        if (PartList.IsEmpty(type))
        {
            w.Write(Line("nothing", "None."));
        }
        else
        {
            parts.Write(type, anchor: "");
        }
    }

    private string Users(SchemaType type) =>
        string.Concat(_usage.Of(type).Select(user => Entry(parts.LinkTo(user.Key), string.Join(", ", user))))
            is { Length: > 0 } users
            ? $"<dl class=\"listing\">\n{users}</dl>\n"
            : Line("nothing", "Nothing here uses it.");

    private string Names(Definition definition)
    {
        var name = csharp.NameOf(definition);
        (string Label, string? Name)[] names = definition switch
        {
            Command command =>
            [
                ("C handler", command.IsGenerated ? _c.Handler(command) + "()" : null),
                ("C client", _c.Caller(command) + "()"),
                ("C#", name + "Async()"),
            ],
            Event @event =>
            [
                ("C server", _c.Sender(@event) + "()"),
                ("C client", _c.Listener(@event) + "()"),
                ("C#", name),
            ],
            EnumType type => [("C", _c.Of(type)), ("C constants", CNames.ConstantPrefix(type) + "_…"), ("C#", name)],
            _ => [("C", _c.Of((SchemaType)definition)), ("C#", name)],
        };
        var entries = names.Select(each => each.Name is null ? "" : Entry(each.Label, Code(each.Name)));
        return $"<dl class=\"names\">\n{string.Concat(entries)}</dl>\n";
    }
}
