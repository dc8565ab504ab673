using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Semantics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Syntax.Json;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>Makes a model of a saved reply to query-qmp-schema. It stops at the first fault.</summary>
internal sealed class ReplyReader(SourceFile file, DiagnosticBag diagnostics)
{
    private readonly Module _module = new("", includedAt: null);
    private readonly Dictionary<string, JsonValue> _entries = [];
    private readonly Dictionary<string, SchemaType> _types = [];
    private readonly List<TypeReference> _references = [];
    private bool _hasFailed;
    private bool _hasUnstable;

    public Schema? Read()
    {
        foreach (var entry in FindList()?.Items ?? [])
        {
            var name = Field(entry, "name", JsonForm.String);
            Require(!_entries.ContainsKey(name.Text), name, $"{Errors.Quote(name.Text)} is listed twice");
            _entries[name.Text] = entry;
        }

        // An array is made of its element, and every other type only names the ones that it uses.
        foreach (var entry in _entries.Values.OrderBy(entry => entry["meta-type"]?.Text == "array"))
        {
            Define(entry);
        }

        _references.ForEach(Resolve);
        if (!_module.Definitions.OfType<Message>().Any())
        {
            Fail(file.Span(0, 0), "it lists no command");
        }

        foreach (var definition in _module.Definitions.TakeWhile(_ => !_hasFailed))
        {
            Check(definition);
        }

        var context = new CheckContext(new DialectRules(), diagnostics);
        var errors = diagnostics.ErrorCount;
        return
            !_hasFailed
            && new ContainmentChecker(context).Check(_types.Values.OfType<ObjectType>())
            && diagnostics.ErrorCount == errors
            ? new Schema([_module], _module, []) { HasUnstable = _hasUnstable }
            : null;
    }

    /// <summary>The list may stand alone, or be the result in one of a session's messages.</summary>
    private JsonValue? FindList()
    {
        var reader = new JsonReader(file.Span(0, file.Text.Length));
        var lack = (Span: file.Span(0, 0), Problem: "it has no list of commands and types");
        while (reader.Peek() is not null && reader.Read() is { } message)
        {
            if (message["error"]?["desc"] is { } refusal)
            {
                lack = (refusal.Span, $"the server answered {Errors.Quote(refusal.Text)}");
            }

            if (
                (message["return"] ?? message) is { Form: JsonForm.Array, Items: [var first, ..] } list
                && first["meta-type"] is not null
            )
            {
                return list;
            }
        }

        var (span, problem) = reader.Fault ?? lack;
        Fail(span, problem);
        return null;
    }

    private void Define(JsonValue entry)
    {
        var kind = Field(entry, "meta-type", JsonForm.String);
        var name = kind.Text is "command" or "event" ? Name(entry, "name") : entry["name"] ?? kind;
        var heading = new Heading(new Subject(kind.Text, name.Text), name.Span, _module) { Features = Features(entry) };
        Definition? definition = kind.Text switch
        {
            "command" => new Command(heading)
            {
                Data = Use(entry, "arg-type"),
                Returns = Use(entry, "ret-type"),
                AllowsOob = entry["allow-oob"]?.Text == "true",
            },
            "event" => new Event(heading) { Data = Use(entry, "arg-type") },
            "builtin" => Builtin(entry),
            "enum" => new EnumType(heading, Distinct(entry, entry["members"] is null ? "values" : "members", Value)),
            "array" => Array(entry),
            "object" => new ObjectType(heading, Distinct(entry, "members", Member)) { Variants = Variants(entry) },
            "alternate" => new AlternateType(
                heading,
                [
                    .. List(entry, "members")
                        .Select(item => new Branch(new Subject("branch"), item.Span, Use(item, "type"))),
                ]
            ),

            // A later server may know more kinds. It is a fault only to use one.
            _ => null,
        };
        if (definition is not null)
        {
            _module.Add(definition);
        }

        if (definition is SchemaType type)
        {
            _types[name.Text] = type;
        }
    }

    private BuiltinType? Builtin(JsonValue entry)
    {
        var (name, kind) = Field(entry, "json-type", JsonForm.String).Text switch
        {
            "string" => ("str", JsonKind.String),
            "int" => ("int", JsonKind.Integer),
            "number" => ("number", JsonKind.Number),
            "boolean" => ("bool", JsonKind.Boolean),
            "null" => ("null", JsonKind.Null),
            "value" or "object" or "array" => ("any", JsonKind.Any),
            _ => default,
        };
        return name is null ? null : new(new Heading(new Subject("built-in type", name), entry.Span, _module), kind);
    }

    private ArrayType? Array(JsonValue entry)
    {
        var element = Use(entry, "element-type");
        Resolve(element);
        return element.Target is null or ArrayType ? null : new ArrayType(element.Type, _module);
    }

    private EnumValue Value(JsonValue item)
    {
        var name = item.Form == JsonForm.String ? AsName(item) : Name(item, "name");
        return new EnumValue(new Subject("value", name.Text), name.Span) { Features = Features(item) };
    }

    private Member Member(JsonValue item)
    {
        var name = Name(item, "name");
        return new Member(new Subject("member", name.Text), name.Span, Use(item, "type"))
        {
            IsOptional = item["default"] is not null,
            Features = Features(item),
        };
    }

    /// <summary>A reply gives a value without a branch an empty one. A schema's model has none there.</summary>
    private Variants? Variants(JsonValue entry) =>
        entry["tag"] is null
            ? null
            : new Variants(
                Name(entry, "tag").Text,
                entry["tag"]!.Span,
                Distinct(entry, "variants", item => new Branch(
                        new("branch", Name(item, "case").Text),
                        item.Span,
                        Use(item, "type")
                    ))
                    .FindAll(branch => !IsEmptyObject(branch.Reference.Name))
            );

    private bool IsEmptyObject(string name) =>
        _entries.TryGetValue(name, out var entry)
        && entry["meta-type"]?.Text == "object"
        && entry["members"] is { Items: [] };

    private List<Feature> Features(JsonValue owner)
    {
        var items = owner["features"]?.Items ?? [];
        _hasUnstable |= items.Any(item => item.Text == Feature.Unstable);
        return [.. items.Select(item => new Feature(new("feature", AsName(item).Text), item.Span))];
    }

    private void Check(Definition definition)
    {
        if (definition is ObjectType { Variants: { } variants } union)
        {
            if (union.OwnMembers.FirstOrDefault(member => member.Name == variants.TagName) is { Type: EnumType } tag)
            {
                variants.Tag = tag;
            }
            else
            {
                Fail(variants.TagSpan, "the tag is no member of an enum type");
            }
        }

        if (
            definition is AlternateType { Branches: var branches }
            && (branches.Count > (int)JsonKind.Object || branches.Any(branch => branch.Type.JsonKind == JsonKind.Any))
        )
        {
            Fail(definition.Span!, "no kind of JSON value can tell this alternate's members apart");
        }
    }

    private TypeReference Use(JsonValue owner, string key)
    {
        var name = Field(owner, key, JsonForm.String);
        _references.Add(new TypeReference(name.Text, name.Span));
        return _references[_references.Count - 1];
    }

    private void Resolve(TypeReference reference)
    {
        if (_types.TryGetValue(reference.Name, out var type))
        {
            reference.Target = type;
        }
        else
        {
            Fail(reference.Span, $"it lists no usable type {Errors.Quote(reference.Name)}");
        }
    }

    private List<T> Distinct<T>(JsonValue owner, string key, Func<JsonValue, T> read)
        where T : Named
    {
        var names = new HashSet<string>();
        var parts = List(owner, key).Select(read).ToList();
        if (parts.Find(part => !names.Add(part.Name)) is { } repeated)
        {
            Fail(repeated.Span!, $"{Errors.Quote(repeated.Name)} is listed twice");
        }

        return parts;
    }

    private IReadOnlyList<JsonValue> List(JsonValue owner, string key) => Field(owner, key, JsonForm.Array).Items;

    private JsonValue Name(JsonValue owner, string key) => AsName(Field(owner, key, JsonForm.String));

    /// <summary>Names go into reports and lines of accepted breaks, so they must be fit for a schema.</summary>
    private JsonValue AsName(JsonValue name)
    {
        var isName = name.Form == JsonForm.String && Ascii.IsIdentifier("_" + Ascii.Fold(name.Text));
        Require(isName, name, "this is not a name");
        return name;
    }

    private JsonValue Field(JsonValue owner, string key, JsonForm form)
    {
        var value = owner[key];
        if (value?.Form != form)
        {
            Fail((value ?? owner).Span, $"expected '{key}' with {(form == JsonForm.Array ? "an array" : "a string")}");
        }

        return value ?? new JsonValue(form, owner.Span);
    }

    private void Require(bool holds, JsonValue at, string problem)
    {
        if (!holds)
        {
            Fail(at.Span, problem);
        }
    }

    private void Fail(SourceSpan span, string problem)
    {
        if (!_hasFailed)
        {
            _hasFailed = true;
            diagnostics.Add(Errors.BadReply(span, problem));
        }
    }
}
