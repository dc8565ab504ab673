using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>A member, and the type that declares it.</summary>
internal readonly record struct Field(Member Member, ObjectType Owner);

/// <summary>Finds members and values by name, and records those that just one side has.</summary>
internal sealed class PartLists(ChangeLog log)
{
    private readonly Dictionary<ObjectType, Dictionary<string, Field>> _fields = [];
    private readonly Dictionary<EnumType, Dictionary<string, EnumValue>> _values = [];
    private readonly Dictionary<Variants, Dictionary<string, Branch>> _branches = [];
    private readonly Dictionary<Variants, HashSet<string>> _namesInBranches = [];
    private Dictionary<string, Definition>? _newDefinitions;

    /// <summary>The members of a type and its bases.</summary>
    public Dictionary<string, Field> FieldsOf(ObjectType type) => Cached(_fields, type, Flatten);

    public Dictionary<string, EnumValue> ValuesOf(EnumType type) =>
        Cached(_values, type, each => each.Values.ToDictionary(value => value.Name));

    public Branch? BranchOf(Variants variants, string value) =>
        Cached(_branches, variants, each => each.Branches.ToDictionary(branch => branch.Name))
            .TryGetValue(value, out var found)
            ? found
            : null;

    /// <summary>Whether some value of the discriminator brings a member of this name.</summary>
    public bool IsInBranch(Variants? variants, string name) => variants is not null && NamesIn(variants).Contains(name);

    /// <summary>Records that a part of <paramref name="owner"/> is not in the type that now stands there.</summary>
    public void Removed(Rule rule, Named part, SchemaType owner, SchemaType now, Trail trail)
    {
        var subject = ChangeLog.Lone(part, log.Old, now);
        var isExempt = ChangeLog.MayBeBuiltOut(part, log.New);
        var namesake = log.HasReply ? null : NewDefinition(owner.Author.Name);
        if (
            (namesake is ObjectType type && FieldsOf(type).ContainsKey(part.Name))
            || (namesake is EnumType values && ValuesOf(values).ContainsKey(part.Name))
        )
        {
            // The owner is as it was, and another type has taken its place.
            rule = rule with { Phrase = "is missing from {0}", ServerPhrase = "is missing from {0} on the server" };
            namesake = null;
        }

        var site = new Site(subject, part.Span, namesake?.Span ?? now.Span);
        log.Add(rule, site, trail, Errors.Quote(now.Author.Name), isExempt: isExempt);
    }

    /// <summary>Records that a part is not in the type that stood there.</summary>
    public void Added(Rule rule, Named part, SchemaType before, Trail trail)
    {
        var site = new Site(ChangeLog.Lone(part, log.New, before), before.Span, part.Span);
        log.Additions.Add(part);
        log.Add(rule, site, trail, isExempt: ChangeLog.MayBeBuiltOut(part, log.Old));
    }

    private static TValue Cached<TKey, TValue>(Dictionary<TKey, TValue> cache, TKey key, Func<TKey, TValue> make)
        where TKey : notnull => cache.TryGetValue(key, out var value) ? value : cache[key] = make(key);

    private Dictionary<string, Field> Flatten(ObjectType type)
    {
        var fields = type.BaseType is { } baseType ? new Dictionary<string, Field>(FieldsOf(baseType)) : [];
        foreach (var member in type.OwnMembers)
        {
            fields[member.Name] = new Field(member, type);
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

    private Definition? NewDefinition(string name)
    {
        _newDefinitions ??= log
            .New.Schema.Definitions.Where(definition => definition is { IsImplicit: false } and not ArrayType)
            .ToDictionary(definition => definition.Name);
        return _newDefinitions.TryGetValue(name, out var found) ? found : null;
    }
}
