using System.Text.Json.Nodes;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Tests;

/// <summary>A value that is valid for a type in one build, and that uses nothing unstable.</summary>
internal sealed class RandomValue
{
    private const int Deepest = 6;

    private readonly Random _random;
    private readonly bool _hasX;
    private bool _isStuck;

    private RandomValue(SchemaType type, Random random, bool hasX)
    {
        (_random, _hasX) = (random, hasX);
        Json = Make(type, "value", depth: 0)?.ToJsonString() ?? "null";
    }

    public string Json { get; }

    /// <summary>The paths of the deprecated members that it has.</summary>
    public List<string> DeprecatedMembers { get; } = [];

    /// <summary>The paths at which it has a deprecated value of an enum.</summary>
    public List<string> DeprecatedValues { get; } = [];

    /// <summary>Null if the choices made left no such value.</summary>
    public static RandomValue? Of(SchemaType type, Random random, bool hasX) =>
        new RandomValue(type, random, hasX) is { _isStuck: false } value ? value : null;

    public static bool IsBuilt(Named part, bool hasX) =>
        part.Condition is null || (part.Condition.Kind == ConditionKind.Defined) == hasX;

    public static bool Has(Named part, string feature) => part.Features.Any(each => each.Name == feature);

    private JsonNode? Make(SchemaType type, string path, int depth) =>
        type switch
        {
            _ when depth > Deepest => Stuck(),
            ArrayType array => new JsonArray([
                .. Enumerable.Range(0, _random.Next(3)).Select(i => Make(array.Element, $"{path}[{i}]", depth + 1)),
            ]),
            EnumType values => Pick(values.Values) is { } value ? Note(value, DeprecatedValues, path) : Stuck(),
            AlternateType => Pick(type.Branches) is { } branch ? Make(branch.Type, path, depth + 1) : Stuck(),
            ObjectType members => Fill([], members, path, depth),
            _ => JsonNode.Parse(_random.GetItems(Literals(type.Name), 1)[0]),
        };

    private static string[] Literals(string builtin) =>
        builtin switch
        {
            "int" => ["0", "-1", "256", "9223372036854775807"],
            "uint8" => ["0", "255"],
            "size" => ["0", "256", "18446744073709551615"],
            "number" => ["1", "-0.5"],
            "str" => ["\"a\"", "\"text\""],
            "bool" => ["true"],
            "null" => ["null"],
            _ => ["1", "0.5", "\"text\"", "true", "null", "[1]", "{\"z\": 1}"],
        };

    private JsonObject Fill(JsonObject value, ObjectType type, string path, int depth)
    {
        foreach (var member in type.AllMembers().Where(member => IsBuilt(member, _hasX)))
        {
            var isUnstable = Has(member, Feature.Unstable);
            if (!member.IsOptional || (!isUnstable && _random.Next(depth + 2) < 1))
            {
                _isStuck |= isUnstable;
                var inner = $"{path}.{member.Name}";
                value[Note(member, DeprecatedMembers, inner)] = Make(member.Type, inner, depth + 1);
            }
        }

        var branch = type.Branches.FirstOrDefault(each => each.Name == $"{value[type.Variants!.TagName]}");
        return branch is not null && IsBuilt(branch, _hasX) ? Fill(value, (ObjectType)branch.Type, path, depth) : value;
    }

    private static string Note(Named part, List<string> deprecated, string path)
    {
        deprecated.AddRange(Has(part, Feature.Deprecated) ? [path] : []);
        return part.Name;
    }

    private T? Pick<T>(IEnumerable<T> parts)
        where T : Named =>
        parts.Where(part => IsBuilt(part, _hasX) && !Has(part, Feature.Unstable)).ToList() is [_, ..] usable
            ? usable[_random.Next(usable.Count)]
            : null;

    private JsonNode? Stuck()
    {
        _isStuck = true;
        return null;
    }
}
