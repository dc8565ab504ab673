using System.Globalization;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax.Json;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Examples;

/// <summary>Where a value does not fit its type.</summary>
/// <param name="Span">The place.</param>
/// <param name="Path">The way there, such as <c>arguments.files[0].name</c>.</param>
/// <param name="Problem">What follows the path in a message.</param>
internal sealed record Misfit(SourceSpan Span, string Path, string Problem);

/// <summary>
/// Holds JSON against a type, as the C runtime's input visitor does. A conditional part is allowed and not demanded,
/// since the example may be of any build. Nor is anything demanded of a value that says it is abridged.
/// </summary>
internal sealed class ValueChecker(DiagnosticBag spelling)
{
    private const int MostNamesShown = 6;

    private readonly List<Misfit> _misfits = [];
    private bool _isAbridged;

    /// <param name="value">The JSON.</param>
    /// <param name="type">Its type, or null for an object without members.</param>
    /// <param name="path">Starts every path.</param>
    /// <param name="allowsMore">Whether an object may have members beyond the type's.</param>
    public List<Misfit> Check(JsonValue value, SchemaType? type, string path, bool allowsMore = false)
    {
        _misfits.Clear();
        _isAbridged = value.IsPartial;
        if (value.Form == JsonForm.Object && type is null or ObjectType)
        {
            CheckObject(value, type as ObjectType, path, allowsMore);
        }
        else
        {
            CheckValue(value, type, path);
        }

        return [.. _misfits];
    }

    private static bool Takes(SchemaType? type, JsonValue value) =>
        (type?.JsonKind ?? JsonKind.Object, value.Form)
            is
                (JsonKind.Any, _)
                or
                (_, JsonForm.Elided)
                or
                (JsonKind.Null, JsonForm.Null)
                or
                (JsonKind.Boolean, JsonForm.Boolean)
                or
                (JsonKind.Integer or JsonKind.Number, JsonForm.Number)
                or
                (JsonKind.String, JsonForm.String)
                or
                (JsonKind.Array, JsonForm.Array)
                or
                (JsonKind.Object, JsonForm.Object);

    // QMP lets a client whose integers are all signed write a large uint64 as a negative number.
    private static bool IsInRange(JsonValue number, BuiltinType type) =>
        decimal.TryParse(number.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var integer)
        && integer <= type.Range.Greatest
        && integer >= (type.Range.Greatest == ulong.MaxValue ? long.MinValue : type.Range.Least);

    private static string Wanted(SchemaType? type) =>
        type switch
        {
            AlternateType => string.Join(" or ", type.Branches.Select(branch => Wanted(branch.Type))),
            BuiltinType { JsonKind: JsonKind.Integer } => $"an integer of type {type.Name}",
            { JsonKind: JsonKind.Number } => "a number",
            { JsonKind: JsonKind.String } => "a string",
            { JsonKind: JsonKind.Boolean } => "true or false",
            { JsonKind: JsonKind.Null } => "null",
            { JsonKind: JsonKind.Array } => "an array",
            _ => "an object",
        };

    private static string Shown(JsonValue value) =>
        value.Form switch
        {
            JsonForm.Object => "an object",
            JsonForm.Array => "an array",
            JsonForm.String => $"the string {Errors.Quote(value.Text)}",
            _ => Errors.Quote(value.Text).Trim('\''),
        };

    private static string Some(List<string> names, string conjunction) =>
        names.Count == 1 ? Errors.Quote(names[0])
        : names.Count > MostNamesShown
            ? $"{string.Join(", ", names.Take(MostNamesShown).Select(Errors.Quote))} {conjunction} {names.Count - MostNamesShown} more"
        : $"{string.Join(", ", names.Take(names.Count - 1).Select(Errors.Quote))} {conjunction} {Errors.Quote(names[names.Count - 1])}";

    private static SchemaType? BranchFor(SchemaType alternate, JsonValue value)
    {
        var fitting = alternate.Branches.Select(branch => branch.Type).Where(type => Takes(type, value)).ToList();
        return fitting.Find(type => type.JsonKind == JsonKind.Number) ?? fitting.FirstOrDefault();
    }

    private void CheckValue(JsonValue value, SchemaType? type, string path)
    {
        var chosen = type is AlternateType ? BranchFor(type, value) : type;
        if (!Takes(chosen, value) || (chosen is null && type is not null))
        {
            var advice =
                type is ArrayType array && Takes(array.Element, value) ? "; put it in '[' and ']'"
                : value.Form == JsonForm.String
                && type?.JsonKind is JsonKind.Integer or JsonKind.Number or JsonKind.Boolean
                    ? "; write it without quotes" + (value.Text.HasPrefix("0x") ? ", in decimal" : "")
                : type?.JsonKind == JsonKind.String && value.Form is JsonForm.Number or JsonForm.Boolean
                    ? "; put it in quotes"
                : "";
            Add(value, path, $"must be {Wanted(type)}, not {Shown(value)}{advice}");
            return;
        }

        switch (value.Form, chosen)
        {
            case (JsonForm.Object, ObjectType or null):
                CheckObject(value, chosen as ObjectType, path, allowsMore: false);
                break;
            case (JsonForm.Array, ArrayType array):
                for (var i = 0; i < value.Items.Count; i++)
                {
                    CheckValue(value.Items[i], array.Element, $"{path}[{i}]");
                }

                break;
            case (JsonForm.String, EnumType values) when values.Values.All(known => known.Name != value.Text):
                var names = values.Values.Select(known => known.Name).ToList();
                var advice =
                    spelling.Suggest(value.Text, names) is { } meant ? $"did you mean {Errors.Quote(meant)}?"
                    : names.Count > 0 ? $"use {Some(names, "or")}"
                    : "it has none";
                Add(
                    value,
                    path,
                    $"is {Errors.Quote(value.Text)}, which is no value of {Errors.Quote(values.Name)}; {advice}"
                );
                break;
            case (JsonForm.Number, BuiltinType { JsonKind: JsonKind.Integer } integer) when !IsInRange(value, integer):
                var (least, greatest) = integer.Range;
                Add(
                    value,
                    path,
                    FormattableString.Invariant(
                        $"must be a whole number from {least} to {greatest}, not {Shown(value)}"
                    )
                );
                break;
        }
    }

    private void CheckObject(JsonValue value, ObjectType? type, string path, bool allowsMore)
    {
        var rest = value.Items.ToDictionary(item => item.Key!.Text);
        var absent = new List<(string Name, bool IsDemanded)>();
        var isConditional = false;
        for (var part = type; part is not null;)
        {
            foreach (var member in part.AllMembers())
            {
                if (rest.TryGetValue(member.Name, out var item))
                {
                    rest.Remove(member.Name);
                    CheckValue(item, member.Type, $"{path}.{member.Name}");
                }
                else
                {
                    absent.Add((member.Name, member is { IsOptional: false, Condition: null } && !isConditional));
                }
            }

            var tag = part.Variants is null ? null : value[part.Variants.TagName];
            var branch = part.Branches.FirstOrDefault(each => each.Name == tag?.Text);

            // Without a known value of the discriminator, any further member may be right.
            allowsMore |= part.Variants?.TagType.Values.All(known => known.Name != tag?.Text) == true;
            isConditional |=
                branch?.Condition is not null
                && part.Variants!.TagType.Values.First(known => known.Name == branch.Name).Condition is null;
            part = (ObjectType?)branch?.Type;
        }

        foreach (
            var key in value.Items.Select(item => item.Key!).Where(key => !allowsMore && rest.ContainsKey(key.Text))
        )
        {
            var meant = spelling.Suggest(key.Text, absent.Select(member => member.Name));
            if (meant is not null)
            {
                absent.RemoveAll(member => member.Name == meant);
            }

            var advice = meant is null ? "remove it" : $"did you mean {Errors.Quote(meant)}?";
            Add(key, path, $"has the unknown member {Errors.Quote(key.Text)}; {advice}");
        }

        var missing = absent.FindAll(member => member.IsDemanded).ConvertAll(member => member.Name);
        if (missing.Count > 0 && !_isAbridged)
        {
            Add(
                value,
                path,
                $"lacks {Some(missing, "and")}; add {(missing.Count > 1 ? "them" : "it")}, or '...' to leave some out"
            );
        }
    }

    private void Add(JsonValue at, string path, string problem) => _misfits.Add(new Misfit(at.Span, path, problem));
}
