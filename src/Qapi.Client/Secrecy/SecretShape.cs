using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Where the secrets are in the values of one type. Several shapes may apply to a value, as two schemas may have a
/// command of one name, and a union has its branch's too.
/// </summary>
internal sealed class SecretShape
{
    /// <summary>The whole value is secret.</summary>
    public static SecretShape Whole { get; } = new();

    /// <summary>Whether a schema has described all that fits, so that all else may be a misplaced secret.</summary>
    public bool IsComplete { get; init; }

    public Dictionary<string, SecretShape> Members { get; } = [];

    /// <summary>The shape of every member that <see cref="Members"/> lacks.</summary>
    public SecretShape? OtherMembers { get; init; }

    /// <summary>Of a list: the shape of its items.</summary>
    public SecretShape? Item { get; set; }

    /// <summary>Of an alternate or a scalar: the shape for each kind of value that it takes.</summary>
    public Dictionary<JsonValueKind, SecretShape> Kinds { get; } = [];

    /// <summary>Of a union: the discriminator's name, and all its values.</summary>
    public (string Name, HashSet<string> Values)? Tag { get; set; }

    /// <summary>Of a union: its branches.</summary>
    public Dictionary<string, SecretShape> Branches { get; } = [];

    public static SecretShape Holding(string member, SecretShape shape) => new() { Members = { [member] = shape } };

    public static SecretShape Scalar(params JsonValueKind[] kinds)
    {
        var scalar = new SecretShape { IsComplete = true };
        Array.ForEach(kinds, kind => scalar.Kinds[kind] = new());
        return scalar;
    }

    /// <summary>The shapes, and those of the branches that the value selects. A misfit is secret as a whole.</summary>
    public static HashSet<SecretShape> Resolve(IEnumerable<SecretShape?> shapes, JsonElement value)
    {
        var all = new HashSet<SecretShape>();
        var pending = new Stack<SecretShape?>(shapes);
        while (pending.TryPop(out var shape))
        {
            if (shape is not null && all.Add(shape))
            {
                pending.Push(shape.Fits(value.ValueKind) ? shape.Kinds.GetValueOrDefault(value.ValueKind) : Whole);
                shape.BranchesOf(value).ForEach(pending.Push);
            }
        }

        return all;
    }

    /// <summary>The shapes of an object's member. One that the schema lacks is secret as a whole.</summary>
    public static SecretShape?[] OfMember(HashSet<SecretShape> owners, string name) =>
        owners.Any(owner => owner.IsComplete) && !owners.Any(owner => owner.Members.ContainsKey(name))
            ? [Whole]
            : [.. owners.Select(owner => owner.Members.GetValueOrDefault(name) ?? owner.OtherMembers)];

    /// <summary>A null gives nothing away.</summary>
    private bool Fits(JsonValueKind kind) =>
        !IsComplete
        || kind == JsonValueKind.Null
        || (
            Kinds.Count > 0
                ? Kinds.ContainsKey(kind)
                : kind == (Item is null ? JsonValueKind.Object : JsonValueKind.Array)
        );

    /// <summary>A discriminator that is misspelt or missing may have been meant for any branch.</summary>
    private List<SecretShape?> BranchesOf(JsonElement value) =>
        Tag is var (name, values) && value.TextOf(name) is { } tag && values.Contains(tag)
            ? [Branches.GetValueOrDefault(tag)]
            : [.. Branches.Values];
}
