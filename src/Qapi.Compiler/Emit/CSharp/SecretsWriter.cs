using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>
/// Tells the client's log the ways from each command and event to what has the feature 'secret'. It uses no generated
/// type, so it also covers what is borrowed, and what a selection has left out but a server still sends.
/// </summary>
internal sealed class SecretsWriter
{
    private const string Whole = "Q::QapiSecrets.Whole";

    private readonly CodeWriter _w;
    private readonly HashSet<Definition> _holders;

    private SecretsWriter(CodeWriter w, HashSet<Definition> holders) => (_w, _holders) = (w, holders);

    /// <summary>Writes nothing if no message can hold a secret.</summary>
    public static void Write(Schema schema, CodeWriter w)
    {
        if (!schema.Features.Any(feature => feature.Name == Feature.Secret))
        {
            return;
        }

        var holders = FindHolders(Uses.Reach(schema.AllMessages));
        if (holders.Count == 0)
        {
            return;
        }

        w.Line(
            $$"""

            file static class q_Secrets
            {
            #pragma warning disable CA2255 // A connection logs an event before any generated code is called.
                {{DeclarationWriter.Mark}}
                [global::System.Runtime.CompilerServices.ModuleInitializer]
                internal static void Register() => Q::QapiSecrets.Register(static secrets =>
                {
            """
        );
        var writer = new SecretsWriter(w, holders);
        foreach (var holder in holders.OrderBy(each => each is SchemaType).ThenBy(NameOf, StringComparer.Ordinal))
        {
            writer.Describe(holder);
        }

        w.Line("    });\n}");
    }

    /// <summary>An enum's secret value would be given away if it were the only one that is masked.</summary>
    private static bool IsSecret(Named part) =>
        part.HasFeature(Feature.Secret)
        || (part is EnumType type && type.Values.Any(IsSecret))
        || (part is ArrayType array && IsSecret(array.Element));

    /// <summary>The definitions that are secret, or have something secret in them at any depth.</summary>
    private static HashSet<Definition> FindHolders(HashSet<Definition> all)
    {
        var uses = new List<(Definition Used, Definition User)>();
        var pending = new Stack<Definition>(all.Where(IsSecret));
        foreach (var definition in all)
        {
            if (definition is ArrayType array)
            {
                uses.Add((array.Element, array));
            }

            Uses.Visit(definition, (part, reference) =>
            {
                uses.Add((reference.Type, definition));
                if (IsSecret(part))
                {
                    pending.Push(definition);
                }
            });
        }

        var users = uses.ToLookup(use => use.Used, use => use.User);
        var holders = new HashSet<Definition>();
        while (pending.Count > 0)
        {
            var holder = pending.Pop();
            foreach (var user in holders.Add(holder) ? users[holder] : [])
            {
                pending.Push(user);
            }
        }

        return holders;
    }

    private static string NameOf(Definition definition) =>
        definition is ArrayType array ? $"\"[{array.Element.Name}]\"" : $"\"{definition.Name}\"";

    /// <summary>The members that a type can put into an object, with those of its branches.</summary>
    private static IEnumerable<string> SpreadMembers(ObjectType type)
    {
        var types = new List<ObjectType> { type };
        for (var i = 0; i < types.Count; i++)
        {
            types.AddRange([.. types[i].Branches.Select(branch => (ObjectType)branch.Type).Except(types)]);
        }

        return types.SelectMany(each => each.AllMembers()).Select(member => member.Name).Distinct();
    }

    private void Describe(Definition holder)
    {
        var name = NameOf(holder);
        switch (holder)
        {
            case Message message:
                var member = message is Command ? "\"arguments\"" : "\"data\"";
                Row("Message", $"{name}, {member}", message.Data?.Type, IsSecret(message));
                Row(
                    "Message",
                    $"{name}, \"return\"",
                    (message as Command)?.Returns?.Type,
                    message is Command && IsSecret(message)
                );
                break;
            case var _ when IsSecret(holder):
                break;
            case ArrayType array:
                Row("Item", name, array.Element);
                break;
            case AlternateType alternate:
                foreach (var branch in alternate.Branches)
                {
                    Row("Branch", $"{name}, {AlternateWriter.Wire(branch).Pattern}", branch.Type);
                }

                break;
            case ObjectType type:
                DescribeMembers(type);
                DescribeBranches(type);
                break;
        }
    }

    /// <summary>A base that is secret makes its members so, and those of its own bases.</summary>
    private void DescribeMembers(ObjectType type)
    {
        var isSecret = false;
        for (var owner = type; owner is not null; owner = owner.BaseType)
        {
            isSecret |= IsSecret(owner);
            foreach (var member in owner.OwnMembers)
            {
                Row("Member", $"{NameOf(type)}, \"{member.Name}\"", member.Type, isSecret || IsSecret(member));
            }
        }
    }

    private void DescribeBranches(ObjectType union)
    {
        var branches = union.Branches.Where(branch => _holders.Contains(branch.Type)).ToList();
        if (branches.Count > 0)
        {
            var values = string.Join(" ", union.Variants!.TagType.Values.Select(value => value.Name));
            _w.Line($"        secrets.Tag({NameOf(union)}, \"{union.Variants.Tag.Name}\", \"{values}\");");
        }

        foreach (var branch in branches)
        {
            // A branch shares its object with the common members, so one that is secret is so member by member.
            var isSecret = IsSecret(branch.Type);
            var content = isSecret ? $"\"{union.Name}:{branch.Name}\"" : NameOf(branch.Type);
            _w.Line($"        secrets.Branch({NameOf(union)}, \"{branch.Name}\", {content});");
            foreach (var member in isSecret ? SpreadMembers((ObjectType)branch.Type) : [])
            {
                Row("Member", $"{content}, \"{member}\"", null, isSecret: true);
            }
        }
    }

    /// <summary>Writes nothing for a place whose type has no secret.</summary>
    private void Row(string method, string place, SchemaType? type, bool isSecret = false)
    {
        if (isSecret || (type is not null && _holders.Contains(type)))
        {
            _w.Line($"        secrets.{method}({place}, {(isSecret || IsSecret(type!) ? Whole : NameOf(type!))});");
        }
    }
}
