using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>
/// Tells the client's log the ways from each command and event to what has the feature 'secret'. It uses no generated
/// type, so it also covers what is borrowed, and what a selection has left out but a server still sends. Data
/// that can hold a secret is described in full, so that the log can tell what does not fit it.
/// </summary>
internal sealed class SecretsWriter
{
    private const string Constant = "Q::QapiSecrets.";
    private const string Whole = Constant + "Whole";

    private readonly CodeWriter _w;
    private readonly HashSet<Definition> _holders;
    private readonly HashSet<string> _mentioned = [];
    private readonly Queue<SchemaType> _undescribed = new();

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
        foreach (var message in holders.OfType<Message>().OrderBy(NameOf, StringComparer.Ordinal))
        {
            writer.Describe(message);
        }

        while (writer._undescribed.Count > 0)
        {
            writer.Describe(writer._undescribed.Dequeue());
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

    private void Describe(Message message)
    {
        Root(message is Command ? "arguments" : "data", message.Data?.Type);
        if (message is Command command)
        {
            Root("return", command.Returns?.Type);
        }

        void Root(string member, SchemaType? type)
        {
            if (IsSecret(message) || (type is not null && _holders.Contains(type)))
            {
                Row("Message", $"{NameOf(message)}, \"{member}\"", IsSecret(message) ? null : type);
            }
        }
    }

    private void Describe(SchemaType described)
    {
        var name = NameOf(described);
        switch (described)
        {
            case ArrayType array:
                Row("Item", name, array.Element);
                break;
            case AlternateType alternate:
                foreach (var branch in alternate.Branches)
                {
                    foreach (var kind in AlternateWriter.Wire(branch).Pattern.Split([" or "], StringSplitOptions.None))
                    {
                        Row("Branch", $"{name}, {kind}", branch.Type);
                    }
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
                Row("Member", $"{NameOf(type)}, \"{member.Name}\"", isSecret || IsSecret(member) ? null : member.Type);
            }
        }
    }

    private void DescribeBranches(ObjectType union)
    {
        if (union.Branches.Count > 0)
        {
            var values = string.Join(" ", union.Variants!.TagType.Values.Select(value => value.Name));
            _w.Line($"        secrets.Tag({NameOf(union)}, \"{union.Variants.Tag.Name}\", \"{values}\");");
        }

        foreach (var branch in union.Branches)
        {
            // A branch shares its object with the common members, so one that is secret is so member by member.
            var isSecret = IsSecret(branch.Type);
            var content = isSecret ? $"\"{union.Name}:{branch.Name}\"" : Mention(branch.Type);
            _w.Line($"        secrets.Branch({NameOf(union)}, \"{branch.Name}\", {content});");
            foreach (var member in isSecret ? SpreadMembers((ObjectType)branch.Type) : [])
            {
                Row("Member", $"{content}, \"{member}\"", null);
            }
        }
    }

    /// <summary>A place that is secret itself needs no type.</summary>
    private void Row(string method, string place, SchemaType? type) =>
        _w.Line($"        secrets.{method}({place}, {(type is null || IsSecret(type) ? Whole : Mention(type))});");

    /// <summary>The name that the log knows a type by. One that has parts gets its own rows later.</summary>
    private string Mention(SchemaType type)
    {
        if (type is BuiltinType or EnumType)
        {
            return Constant
                + type.JsonKind switch
                {
                    JsonKind.String => "Text",
                    JsonKind.Integer or JsonKind.Number => "Number",
                    JsonKind.Boolean => "Flag",
                    JsonKind.Null => "Null",
                    _ => "Any",
                };
        }

        if (_mentioned.Add(NameOf(type)))
        {
            _undescribed.Enqueue(type);
        }

        return NameOf(type);
    }
}
