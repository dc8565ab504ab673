namespace Qapi.Compiler.Model;

/// <summary>A member, and the type that declares it.</summary>
internal readonly record struct OwnedMember(Member Member, ObjectType Owner);

/// <summary>Finds members, values and branches by name. It is for one thread.</summary>
internal sealed class PartIndex
{
    private readonly Dictionary<ObjectType, Dictionary<string, OwnedMember>> _fields = [];
    private readonly Dictionary<EnumType, Dictionary<string, EnumValue>> _values = [];
    private readonly Dictionary<Variants, Dictionary<string, Branch>> _branches = [];
    private readonly Dictionary<Variants, HashSet<string>> _namesInBranches = [];

    /// <summary>The members of a type and its bases.</summary>
    public Dictionary<string, OwnedMember> FieldsOf(ObjectType type) => Cached(_fields, type, Flatten);

    public Dictionary<string, EnumValue> ValuesOf(EnumType type) =>
        Cached(_values, type, each => each.Values.ToDictionary(value => value.Name));

    public Branch? BranchOf(Variants variants, string value) =>
        Cached(_branches, variants, each => each.Branches.ToDictionary(branch => branch.Name))
            .TryGetValue(value, out var found)
            ? found
            : null;

    /// <summary>Whether some value of the discriminator brings a member of this name.</summary>
    public bool IsInBranch(Variants? variants, string name) => variants is not null && NamesIn(variants).Contains(name);

    private static TValue Cached<TKey, TValue>(Dictionary<TKey, TValue> cache, TKey key, Func<TKey, TValue> make)
        where TKey : notnull => cache.TryGetValue(key, out var value) ? value : cache[key] = make(key);

    private Dictionary<string, OwnedMember> Flatten(ObjectType type)
    {
        var fields = type.BaseType is { } baseType ? new Dictionary<string, OwnedMember>(FieldsOf(baseType)) : [];
        foreach (var member in type.OwnMembers)
        {
            fields[member.Name] = new OwnedMember(member, type);
        }

        return fields;
    }

    private HashSet<string> NamesIn(Variants variants) => Cached(_namesInBranches, variants, each =>
        {
            var names = new HashSet<string>();
            foreach (var type in each.Branches.Select(branch => (ObjectType)branch.Type).Distinct())
            {
                names.UnionWith(FieldsOf(type).Keys);
                names.UnionWith(type.Variants is { } inner ? NamesIn(inner) : []);
            }

            return names;
        });
}
