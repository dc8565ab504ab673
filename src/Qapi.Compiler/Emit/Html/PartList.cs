using Qapi.Compiler.Model;
using static Qapi.Compiler.Emit.Html.Elements;

namespace Qapi.Compiler.Emit.Html;

/// <summary>
/// Writes all that a type has on the wire: its members with the inherited ones, each branch of a union, or its values.
/// A member's own type is only named, and the page's script opens it on request.
/// </summary>
internal sealed class PartList(Manual manual, CodeWriter w)
{
    private const string Root = "../";
    private const int MostValuesInline = 12;

    // A row is the same wherever it is inherited or passed, but for its anchor.
    private readonly Dictionary<Named, (string Head, string Body)> _rows = [];

    public static SchemaType ElementOf(SchemaType type) => (type as ArrayType)?.Element ?? type;

    public string LinkTo(Definition definition) => Link(Root + manual.PathOf(definition), definition.Name);

    /// <summary>A type in words, with a link if it has a page.</summary>
    public string Name(SchemaType type) =>
        type switch
        {
            ArrayType array => "array of " + Name(array.Element),
            _ when manual.HasPage(type) => LinkTo(type),
            _ => KindOf(type),
        };

    /// <param name="type">Any but an array.</param>
    /// <param name="anchor">Starts the anchor of each part.</param>
    public void Write(SchemaType type, string anchor)
    {
        if (w.Length > Limits.PageCharacters)
        {
            return;
        }

        w.Write("<div class=\"parts\">\n");
        if (type is ObjectType members)
        {
            WriteMembers(members, members, anchor);
        }
        else
        {
            foreach (var (part, owner) in Manual.OwnParts(type))
            {
                WriteRow(part, owner, anchor, "");
            }
        }

        w.Write("</div>\n");
        if (type is ObjectType { Variants: { } variants })
        {
            WriteBranches(variants, anchor);
        }
    }

    public static bool IsEmpty(SchemaType type) =>
        type is ObjectType members ? members.AllMembers().Count == 0 : !Manual.OwnParts(type).Any();

    /// <summary>What a part's features mean, as its owner's comment tells.</summary>
    public string FeatureNotes(Named part, Definition owner)
    {
        var prose = new Prose(manual, Root, manual.Home(owner));
        return string.Concat(
            part.Features.Select(feature =>
                owner.Heading.Documentation?.Features.TryGetValue(feature.Name, out var text) == true
                    ? Box(
                        feature.IsSpecial ? "note warning" : "note",
                        Line("rubric", (feature.IsSpecial ? "" : "Feature ") + feature.Name) + prose.Of(text)
                    )
                    : ""
            )
        );
    }

    private static string Holds(SchemaType type)
    {
        var (count, word) = type switch
        {
            ObjectType members => (members.AllMembers().Count, "member"),
            EnumType choice => (choice.Values.Count, "value"),
            _ => (type.Branches.Count, "alternative"),
        };
        return $"{count} {word}{(count == 1 ? "" : "s")}"
            + (type is ObjectType { Variants: { } variants } ? $", and more by &quot;{variants.TagName}&quot;" : "");
    }

    private static string KindOf(SchemaType type) =>
        type.JsonKind switch
        {
            JsonKind.String => "string",
            JsonKind.Boolean => "boolean",
            JsonKind.Object => "object",
            JsonKind.Array => "array",
            _ => type.Name,
        };

    private void WriteMembers(ObjectType type, ObjectType shown, string anchor)
    {
        if (type.BaseType is { } baseType)
        {
            WriteMembers(baseType, shown, anchor);
        }

        var origin = type == shown ? "" : Origin(type);
        foreach (var member in type.OwnMembers)
        {
            var selects =
                member == shown.Variants?.Tag
                    ? Tags.Tag("flag", Link($"#{anchor}{member.Name}=", "selects further members"))
                    : "";
            WriteRow(member, type, anchor, selects + origin);
        }
    }

    private string Origin(SchemaType? type) =>
        type is not null && manual.HasPage(type) ? " " + Span("origin", "from " + LinkTo(type)) : "";

    private void WriteRow(Named part, Definition owner, string anchor, string remarks)
    {
        if (!_rows.TryGetValue(part, out var row))
        {
            _rows[part] = row = Row(part, owner);
        }

        var type = part is TypedPart typed ? ElementOf(typed.Type) : null;
        var opens =
            type is not null && manual.HasPage(type) && !IsEmpty(type)
                ? $" data-type=\"{type.Name}\" data-holds=\"{Holds(type)}\""
                : "";
        var shown = part is EnumValue ? $"\"{part.Name}\"" : part.Name;
        w.Write(
            $"""
            <div class="{(part is Branch ? "part alternative" : "part")}" id="{anchor}{part.Name}"{opens}>
            <div class="head"><a class="name" href="#{anchor}{part.Name}">{shown}</a>{row.Head}{remarks}</div>
            {row.Body}
            """
        );
        if (type is ObjectType { IsImplicit: true })
        {
            Write(type, $"{anchor}{part.Name}.");
        }

        w.Write("</div>\n");
    }

    private (string Head, string Body) Row(Named part, Definition owner)
    {
        var (text, since) = Tags.SplitSince(Manual.Description(part, owner));
        var body = new Prose(manual, Root, manual.Home(owner)).Of(text) + FeatureNotes(part, owner);
        if (part is not TypedPart { Type: var type })
        {
            return (Tags.Of(manual, part, since), body);
        }

        var kinds =
            type is AlternateType
                ? $" ({string.Join(" or ", type.Branches.Select(branch => KindOf(branch.Type)))})"
                : "";
        if (
            ElementOf(type) is EnumType { Values: { Count: > 0 } values } choice
            && (values.Count <= MostValuesInline || !manual.HasPage(choice))
        )
        {
            body += Line("values", string.Join(" ", values.Select(value => Code($"\"{value.Name}\""))));
        }

        return ($" <span class=\"type\">{Name(type)}{kinds}</span>{Tags.Of(manual, part, since)}", body);
    }

    private void WriteBranches(Variants variants, string anchor)
    {
        var branches = variants.Branches.ToDictionary(branch => branch.Name);
        w.Line($"<div class=\"variants\" id=\"{anchor}{variants.TagName}=\" data-tag=\"{variants.TagName}\">");
        w.Write(Line("chooser", "Further members, by " + Code(variants.TagName)));
        foreach (var value in variants.TagType.Values.TakeWhile(_ => w.Length <= Limits.PageCharacters))
        {
            var branch = branches.TryGetValue(value.Name, out var found) ? found : null;
            var id = $"{anchor}{variants.TagName}={value.Name}";
            var (text, since) = Tags.SplitSince(Manual.Description(value, variants.TagType));
            var tags = Tags.Of(manual, value, since);
            var condition = Tags.Of(branch?.Condition);
            var remarks = tags + (tags.Contains(condition) ? "" : condition) + Origin(branch?.Type);
            w.Write(
                $"""
                <details class="branch" id="{id}" data-value="{value.Name}">
                <summary class="head"><span class="name">"{variants.TagName}": "{value.Name}"</span>{remarks}</summary>
                {new Prose(manual, Root, manual.Home(variants.TagType)).Of(text)}
                """
            );
            if (branch is null || IsEmpty(branch.Type))
            {
                w.Write(Line("nothing", "No further members."));
            }
            else
            {
                Write(branch.Type, id + ".");
            }

            w.Write("</details>\n");
        }

        w.Write("</div>\n");
    }
}
