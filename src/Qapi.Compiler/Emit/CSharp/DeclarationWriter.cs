using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>A schema's member under its C# name.</summary>
internal sealed record Field(Member Member, string Name, string? Description)
{
    /// <summary>What its doc comment says under the feature 'deprecated', if it has that.</summary>
    public string? Deprecation { get; init; }

    /// <summary>A client cannot know the conditions that a server was built with.</summary>
    public bool IsOptional => Member.IsOptional || Member.Condition is not null;
}

/// <summary>What the writers of C# declarations share: types, members, attributes and docs.</summary>
internal abstract class DeclarationWriter(CSharpPlan plan, CodeWriter writer)
{
    protected const string In1 = "    ",
        In2 = "        ",
        In3 = "            ";

    /// <summary>
    /// Goes on members, as on a partial type it would cover the user's half too, and could come twice. It has no
    /// version, so that an upgrade changes only the files whose code changes.
    /// </summary>
    public const string Mark = "[global::System.CodeDom.Compiler.GeneratedCode(\"Qapi.Build\", null)]";

    protected CSharpPlan Plan { get; } = plan;

    protected CodeWriter W { get; } = writer;

    /// <summary>
    /// The classes inside the type that is being written, which hide the schema's types of those names.
    /// </summary>
    protected HashSet<string> NestedNames { get; } = [];

    protected static bool IsValueType(SchemaType type) => type is EnumType or BuiltinType { Name: not "str" };

    /// <summary>An object initializer of the assignments that are not null, or "" if there is none.</summary>
    protected static string Initializer(string?[] assignments) =>
        assignments.Any(each => each is not null) ? $" {{ {string.Join(", ", assignments.OfType<string>())} }}" : "";

    protected string? Description(Definition owner, Named part) =>
        Plan.DocsOf(owner)?.Members.TryGetValue(part.Name, out var text) == true ? text : null;

    /// <summary>Names all the members of a type, those of its bases first, given the type that declares each.</summary>
    protected List<Field> Fields(ObjectType type, Func<ObjectType, string, string> name)
    {
        var fields = type.BaseType is null ? [] : Fields(type.BaseType, name);
        fields.AddRange(
            type.OwnMembers.Select(member => new Field(member, name(type, member.Name), Description(type, member))
            {
                Deprecation = member.HasFeature(Feature.Deprecated) ? Deprecation(type) : null,
            })
        );
        return fields;
    }

    protected List<Field> Properties(ObjectType type, Scope scope) =>
        Fields(type, (_, name) => scope.Claim(CSharpNames.Pascal(name)));

    protected string TypeOf(SchemaType type) =>
        type switch
        {
            ArrayType array => $"global::System.Collections.Generic.IReadOnlyList<{TypeOf(array.Element)}>",
            BuiltinType => Builtin(type).Keyword,
            _ => Plan.Mention(type, inFull: NestedNames.Contains(Plan.NameOf(type))),
        };

    protected string TypeOf(Field field) => TypeOf(field.Member.Type) + (field.IsOptional ? "?" : "");

    protected string TaskOf(Command command) =>
        "global::System.Threading.Tasks.Task" + (command.Returns is { } result ? $"<{TypeOf(result.Type)}>" : "");

    /// <summary>The QapiType that reads and writes a type.</summary>
    protected string Codec(SchemaType type) =>
        type switch
        {
            ArrayType array => $"Q::QapiType.ListOf({Codec(array.Element)})",
            BuiltinType => "Q::QapiType." + Builtin(type).Codec,
            _ => $"Q::QapiType.Of<{TypeOf(type)}>()",
        };

    /// <summary>Starts a type in the namespace, up to its modifiers.</summary>
    protected void Introduce(Definition definition)
    {
        W.Line();
        new XmlDocs(W, "").Write(Plan.DocsOf(definition));
        Obsolete("", definition);
        if (definition is SchemaType)
        {
            Converter("", Plan.NameOf(definition), Plan.NameOf(definition));
        }
    }

    /// <summary>Starts a declaration inside a type, up to its modifiers.</summary>
    protected void Introduce(string indent, Named part, string? description)
    {
        new XmlDocs(W, indent).Element("summary", description);
        Obsolete(indent, part);
    }

    protected void Converter(string indent, string type, string branch) =>
        W.Line(
            $"{indent}[global::System.Text.Json.Serialization.JsonConverter(typeof(Q::QapiJsonConverter<{type}, {branch}>))]"
        );

    protected void Obsolete(string indent, Named part)
    {
        if (part.HasFeature(Feature.Deprecated))
        {
            var why =
                part is Definition definition && Deprecation(definition) is { } text
                    ? XmlDocs.AsLiteral(text)
                    : $"\"The schema marks '{part.Name}' as deprecated.\"";
            W.Line($"{indent}[global::System.Obsolete({why})]");
        }
    }

    /// <summary>A record must know whether a member that was missing has been set since.</summary>
    protected void DeclareProperties(string indent, IEnumerable<Field> fields)
    {
        foreach (var field in fields)
        {
            var accessors = "get; init;";
            if (!field.IsOptional)
            {
                // The keyword 'field' would need C# 14.
                var store = "q_" + field.Name;
                W.Line($"{indent}private readonly {TypeOf(field)} {store};");
                accessors = $"get => {store}; init {{ {store} = value; MarkMemberSet(\"{field.Member.Name}\"); }}";
            }

            Introduce(indent, field.Member, field.Description);
            var modifiers = (NestedNames.Contains(field.Name) ? "new " : "") + (field.IsOptional ? "" : "required ");
            W.Line($"{indent}{Mark}\n{indent}public {modifiers}{TypeOf(field)} {field.Name} {{ {accessors} }}\n");
        }
    }

    /// <summary>Writes the lines of an object initializer.</summary>
    protected void ReadEach(string indent, IEnumerable<Field> fields)
    {
        foreach (var field in fields)
        {
            W.Line($"{indent}{field.Name} = {Take(field)},");
        }
    }

    /// <summary>The expression that takes a member from the QapiMembers named 'json'.</summary>
    protected string Take(Field field)
    {
        var method =
            !field.IsOptional ? "Required"
            : IsValueType(field.Member.Type) ? "OptionalValue"
            : "Optional";
        return $"json.{method}(\"{field.Member.Name}\", {Codec(field.Member.Type)})";
    }

    /// <summary>Writes the statements that write a record's properties.</summary>
    protected void WriteEach(string indent, string owner, IEnumerable<Field> fields)
    {
        foreach (var field in fields)
        {
            var call = field.IsOptional ? "json.Optional(" : owner + "WriteMandatory(json, ";
            W.Line($"{indent}{call}\"{field.Member.Name}\", {Codec(field.Member.Type)}, {owner}{field.Name});");
        }
    }

    private string? Deprecation(Definition definition) =>
        Plan.DocsOf(definition)?.Features.TryGetValue(Feature.Deprecated, out var text) == true ? text : null;

    private static (string Keyword, string Codec) Builtin(SchemaType type) =>
        type.Name switch
        {
            "str" => ("string", "String"),
            "bool" => ("bool", "Boolean"),
            "number" => ("double", "Double"),
            "int8" => ("sbyte", "SByte"),
            "int16" => ("short", "Int16"),
            "int32" => ("int", "Int32"),
            "int64" or "int" => ("long", "Int64"),
            "uint8" => ("byte", "Byte"),
            "uint16" => ("ushort", "UInt16"),
            "uint32" => ("uint", "UInt32"),
            "uint64" or "size" => ("ulong", "UInt64"),
            "any" => ("global::System.Text.Json.JsonElement", "Any"),
            _ => ("Q::QapiNull", "Null"),
        };
}
