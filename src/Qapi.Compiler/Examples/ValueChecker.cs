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
/// since the example may be of any build. Nor is anything demanded of an object that says it is abridged.
/// </summary>
internal sealed class ValueChecker(DiagnosticBag spelling)
{
    private const int MostNamesShown = 6;

    private readonly List<Misfit> _misfits = [];
    private readonly PartIndex _parts = new();
    private readonly Dictionary<ObjectType, List<string>> _demanded = [];

    /// <param name="value">The JSON.</param>
    /// <param name="type">Its type, or null for an object without members.</param>
    /// <param name="path">Starts every path.</param>
    /// <param name="allowsMore">Whether an object may have members beyond the type's.</param>
    public List<Misfit> Check(JsonValue value, SchemaType? type, string path, bool allowsMore = false)
    {
        _misfits.Clear();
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

    private static bool IsDemanded(Member member) => member is { IsOptional: false, Condition: null };

    private static string Some(IEnumerable<string> names, int count, string conjunction)
    {
        var shown = names.Take(MostNamesShown).Select(Errors.Quote).ToList();
        return Errors.Listed(count > shown.Count ? [.. shown, $"{count - shown.Count} more"] : shown, conjunction);
    }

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
                : ScalarAdvice.For(value, type) is { } cure ? $"; {cure}"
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
            case (JsonForm.String, EnumType values) when !_parts.ValuesOf(values).ContainsKey(value.Text):
                var names = _parts.ValuesOf(values).Keys;
                var advice = Errors.Advice(
                    spelling.Suggest(value.Text, names),
                    names.Count > 0 ? $"use {Some(names, names.Count, "or")}" : "it has none"
                );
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

    // An array may have many small objects of a large type, so nothing here goes through all of a type's members.
    private void CheckObject(JsonValue value, ObjectType? type, string path, bool allowsMore)
    {
        var layers = Layers(value, type);
        var present = new HashSet<string>();
        var unknown = new List<JsonValue>();
        foreach (var item in value.Items)
        {
            if (Find(layers, item.Key!.Text) is { } member)
            {
                present.Add(member.Name);
                CheckValue(item, member.Type, $"{path}.{member.Name}");
            }
            else if (!allowsMore && layers is not [.., { IsUndecided: true }])
            {
                unknown.Add(item.Key);
            }
        }

        var absent = layers
            .SelectMany(layer => _parts.FieldsOf(layer.Type).Keys)
            .Where(name => !present.Contains(name));
        foreach (var key in unknown)
        {
            // A misspelt member is not missing as well.
            var meant = spelling.Suggest(key.Text, absent);
            present.UnionWith(meant is null ? [] : [meant]);
            Add(key, path, $"has the unknown member {Errors.Quote(key.Text)}; {Errors.Advice(meant, "remove it")}");
        }

        CheckNoneIsMissing(value, layers.FindAll(layer => !value.IsPartial && !layer.IsConditional), present, path);
    }

    private void CheckNoneIsMissing(JsonValue value, List<Layer> layers, HashSet<string> present, string path)
    {
        var count =
            layers.Sum(layer => Demanded(layer.Type).Count)
            - present.Count(name => Find(layers, name) is { } member && IsDemanded(member));
        if (count > 0)
        {
            var missing = layers.SelectMany(layer => Demanded(layer.Type)).Where(name => !present.Contains(name));
            var them = count > 1 ? "them" : "it";
            Add(value, path, $"lacks {Some(missing, count, "and")}; add {them}, or '...' to leave some out");
        }
    }

    /// <summary>The type, and then each branch that the value's discriminators choose.</summary>
    private List<Layer> Layers(JsonValue value, ObjectType? type)
    {
        var layers = new List<Layer>();
        for (var isConditional = false; type is not null;)
        {
            if (type.Variants is not { } variants)
            {
                return [.. layers, new Layer(type, isConditional, IsUndecided: false)];
            }

            var tag = value[variants.TagName]?.Text ?? "";
            var isKnown = _parts.ValuesOf(variants.TagType).TryGetValue(tag, out var known);
            var branch = _parts.BranchOf(variants, tag);
            layers.Add(new Layer(type, isConditional, IsUndecided: !isKnown));
            isConditional |= branch?.Condition is not null && known?.Condition is null;
            type = (ObjectType?)branch?.Type;
        }

        return layers;
    }

    private Member? Find(List<Layer> layers, string name) =>
        layers.Find(layer => _parts.FieldsOf(layer.Type).ContainsKey(name)) is { } holder
            ? _parts.FieldsOf(holder.Type)[name].Member
            : null;

    private List<string> Demanded(ObjectType type) =>
        _demanded.TryGetValue(type, out var names)
            ? names
            : _demanded[type] = [.. type.AllMembers().Where(IsDemanded).Select(member => member.Name)];

    private void Add(JsonValue at, string path, string problem) => _misfits.Add(new Misfit(at.Span, path, problem));

    /// <param name="Type">A struct, or the common part of a union.</param>
    /// <param name="IsConditional">Whether some builds take the value without it.</param>
    /// <param name="IsUndecided">Whether its discriminator has no known value, so that any member may be right.</param>
    private sealed record Layer(ObjectType Type, bool IsConditional, bool IsUndecided);
}
