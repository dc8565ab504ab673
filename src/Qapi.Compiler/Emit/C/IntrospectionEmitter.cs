using System.Globalization;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// qapi-introspect.h and .c: the answer to query-qmp-schema. It lists the commands and events, and then each type that
/// they reach, in the order of first use. A type's number, which stands for its name, is given at that use.
/// With type information it lists the other types too, and <see cref="MaskedNames"/> has the numbers.
/// </summary>
internal sealed class IntrospectionEmitter(CPlan plan, CodeWriter writer) : CFileEmitter(plan, plan.Main, writer)
{
    public const string EmptyName = "q_empty";

    private readonly LiteralWriter _out = plan.ForQemu ? new QLitWriter(writer) : new JsonTextWriter(writer);
    private readonly Dictionary<SchemaType, string> _used = [];
    private readonly Queue<SchemaType> _pending = new();
    private readonly ObjectType _empty = new(new Heading(new("struct", EmptyName), null, plan.Schema.Builtins), []);
    private readonly SchemaType _int = Builtin(plan, "int");
    private readonly SchemaType _intList = Builtin(plan, "intList");
    private int _numbered;

    public override IEnumerable<GeneratedFile> Emit()
    {
        var name = Names.Prefix + "qmp_schema_qlit";
        yield return Header("introspect", [Runtime("qobject/qlit.h")], () =>
            W.Line($"\nextern {Plan.Api}const QLitObject {name};")
        );
        yield return Source("introspect", [HeaderOf("introspect")], () =>
        {
            _out.Begin(name);
            foreach (var message in Plan.Schema.Definitions.OfType<Message>())
            {
                Describe(message, message.Name);
            }

            if (Plan.Options.HasTypeInfos)
            {
                UseEveryType();
            }

            while (_pending.Count > 0)
            {
                var type = _pending.Dequeue();
                Describe(type, _used[type]);
            }

            _out.End(name);
        });
    }

    private static SchemaType Builtin(CPlan plan, string name) =>
        (SchemaType)plan.Schema.Builtins.Definitions.First(type => type.Name == name);

    private void UseEveryType()
    {
        foreach (var type in Plan.Schema.Builtins.Definitions.Concat(Plan.Schema.Definitions).OfType<SchemaType>())
        {
            Use(type);
        }
    }

    /// <summary>The type's name on the wire. All integer types are 'int' there.</summary>
    private string Use(SchemaType? type)
    {
        type = type switch
        {
            null => _empty,
            { JsonKind: JsonKind.Integer } => _int,
            ArrayType { Element.JsonKind: JsonKind.Integer } => _intList,
            _ => type,
        };
        if (!_used.TryGetValue(type, out var name))
        {
            _pending.Enqueue(type);
            name =
                type is ArrayType array ? $"[{Use(array.Element)}]"
                : Plan.Options.HasTypeInfos ? Plan.MaskedNames.Of(type)
                : type is BuiltinType || Plan.Options.Unmask ? type.Name
                : _numbered++.ToString(CultureInfo.InvariantCulture);
            _used.Add(type, name);
        }

        return name;
    }

    private void Describe(Definition definition, string name)
    {
        _out.BeginItem(definition.Condition, comment: Text.Ascii.IsDigit(name[0]) ? definition.Name : null);
        _out.String("name", name);
        switch (definition)
        {
            case Message message:
                DescribeMessage(message);
                break;
            case BuiltinType type:
                _out.String("meta-type", "builtin");
                _out.String(
                    "json-type",
                    type.Name switch
                    {
                        "str" => "string",
                        "bool" => "boolean",
                        "any" => "value",
                        var same => same,
                    }
                );
                break;
            case ArrayType type:
                _out.String("meta-type", "array");
                _out.String("element-type", Use(type.Element));
                break;
            case EnumType type:
                DescribeEnum(type);
                break;
            case ObjectType type:
                DescribeObject(type);
                break;
            case AlternateType type:
                _out.String("meta-type", "alternate");
                Objects("members", type.Branches, branch => _out.String("type", Use(branch.Type)));
                break;
        }

        Features(definition);
        _out.EndItem(definition.Condition);
    }

    private void DescribeMessage(Message message)
    {
        _out.String("meta-type", message is Command ? "command" : "event");
        _out.String("arg-type", Use(message.Data?.Type));
        if (message is Command command)
        {
            _out.String("ret-type", Use(command.Returns?.Type));
            if (command.AllowsOob)
            {
                _out.True("allow-oob");
            }
        }
    }

    private void DescribeEnum(EnumType type)
    {
        _out.String("meta-type", "enum");
        Objects("members", type.Values, value =>
        {
            _out.String("name", value.Name);
            Features(value);
        });
        Strings("values", type.Values);
    }

    private void DescribeObject(ObjectType type)
    {
        _out.String("meta-type", "object");
        Objects("members", type.AllMembers(), member =>
        {
            _out.String("name", member.Name);
            _out.String("type", Use(member.Type));
            if (member.IsOptional)
            {
                _out.Null("default");
            }

            Features(member);
        });
        if (type.Variants is { } variants)
        {
            var covered = new HashSet<string>(variants.Branches.Select(branch => branch.Name));
            _out.String("tag", variants.TagName);
            Objects<Named>(
                "variants",
                [.. variants.Branches, .. variants.TagType.Values.Where(v => !covered.Contains(v.Name))],
                part =>
                {
                    _out.String("case", part.Name);
                    _out.String("type", Use((part as Branch)?.Type));
                }
            );
        }
    }

    private void Features(Named owner)
    {
        if (owner.Features.Count > 0)
        {
            Strings("features", owner.Features);
        }
    }

    private void Strings(string key, IReadOnlyList<Named> parts)
    {
        _out.BeginList(key);
        foreach (var part in parts)
        {
            _out.StringItem(part.Condition, part.Name);
        }

        _out.EndList();
    }

    private void Objects<T>(string key, IReadOnlyList<T> parts, Action<T> describe)
        where T : Named
    {
        _out.BeginList(key);
        foreach (var part in parts)
        {
            _out.BeginItem(part.Condition);
            describe(part);
            _out.EndItem(part.Condition);
        }

        _out.EndList();
    }
}
