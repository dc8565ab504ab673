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

    public Dictionary<string, SecretShape> Members { get; } = [];

    /// <summary>The shape of every member that <see cref="Members"/> lacks.</summary>
    public SecretShape? OtherMembers { get; init; }

    /// <summary>Of a list: the shape of its items.</summary>
    public SecretShape? Item { get; set; }

    /// <summary>Of an alternate: the shape for each kind of value.</summary>
    public Dictionary<JsonValueKind, SecretShape> Kinds { get; } = [];

    /// <summary>Of a union: the discriminator's name, and all its values.</summary>
    public (string Name, HashSet<string> Values)? Tag { get; set; }

    /// <summary>Of a union: the branches that have secrets.</summary>
    public Dictionary<string, SecretShape> Branches { get; } = [];

    public static SecretShape Holding(string member, SecretShape shape) => new() { Members = { [member] = shape } };

    /// <summary>The shapes, and those of the branches that the value selects.</summary>
    public static HashSet<SecretShape> Resolve(IEnumerable<SecretShape?> shapes, JsonElement value)
    {
        var all = new HashSet<SecretShape>();
        var pending = new Stack<SecretShape?>(shapes);
        while (pending.TryPop(out var shape))
        {
            if (shape is not null && all.Add(shape))
            {
                pending.Push(shape.Kinds.GetValueOrDefault(value.ValueKind));
                shape.BranchesOf(value).ForEach(pending.Push);
            }
        }

        return all;
    }

    public SecretShape? Member(string name) => Members.GetValueOrDefault(name) ?? OtherMembers;

    /// <summary>A discriminator that is misspelt or missing may have been meant for any branch.</summary>
    private List<SecretShape?> BranchesOf(JsonElement value) =>
        Tag is var (name, values) && value.TextOf(name) is { } tag && values.Contains(tag)
            ? [Branches.GetValueOrDefault(tag)]
            : [.. Branches.Values];
}
