using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Structs and events, which are plain records.</summary>
internal sealed class RecordWriter(CSharpPlan plan, CodeWriter writer) : DeclarationWriter(plan, writer)
{
    private static readonly string[] EventMembers =
    [
        .. CSharpNames.ObjectMembers,
        "As",
        "EventData",
        "EventName",
        "EventNumber",
        "EventTime",
    ];

    public void WriteStruct(ObjectType type)
    {
        var name = Plan.NameOf(type);
        var baseName = type.BaseType is null ? "Q::QapiObject" : TypeOf(type.BaseType);
        var scope = new Scope(CSharpNames.ObjectMembers);

        // A member has the name that it has in the record that declares it, and that is never the record's own.
        var fields = Fields(type, (owner, member) => scope.Claim(CSharpNames.Pascal(member), Plan.NameOf(owner)));
        Introduce(type);
        W.Line(
            $$"""
            {{Plan.Access}} partial record {{name}} : {{baseName}}, Q::IQapiValue<{{name}}>
            {
            """
        );
        DeclareProperties(In1, fields.Skip(fields.Count - type.OwnMembers.Count));
        W.Line(
            $$"""
                {{Mark}}
                public override string ToString() => Q::QapiJson.Format(this);

                {{Mark}}
                static {{name}} Q::IQapiValue<{{name}}>.Read(Q::QapiInput input) =>
                    input.Members() is not { } json ? null : json.Finish(new {{name}}
                    {
            """
        );
        ReadEach(In3, fields);
        W.Line(
            $$"""
                    });

                {{Mark}}
                static void Q::IQapiValue<{{name}}>.Write(Q::QapiOutput output, {{name}} self) =>
                    output.Object<{{name}}>(self, static (json, value) =>
                    {
            """
        );
        WriteEach(In3, "value.", fields);
        W.Line("        });\n}");
    }

    public void WriteEvent(Event @event)
    {
        var name = Plan.NameOf(@event);
        Introduce(@event);
        W.Line(
            $$"""
            #if !QAPI_OWN_CONVERTER_{{name}}
            [global::System.Text.Json.Serialization.JsonConverter(typeof(Q::QapiEventConverter<{{name}}>))]
            #endif
            {{Plan.Access}} sealed partial record {{name}} : Q::QapiEvent, Q::IQapiEvent<{{name}}>, Q::IQapiEventData
            {
                {{Mark}}
                static string Q::IQapiEvent<{{name}}>.WireName => "{{@event.Name}}";

                {{Mark}}
                string Q::IQapiEventData.Name => "{{@event.Name}}";

            """
        );
        if (CSharpPlan.InlineMembers(@event) is null)
        {
            WriteWholeData(name, @event.Data!.Type);
        }
        else
        {
            var scope = new Scope([.. EventMembers, name]);
            WriteDataMembers(name, @event.Data?.Type is ObjectType data ? Properties(data, scope) : []);
        }

        W.Line("}");
    }

    private static string Describe(Field field)
    {
        var kind = ((field.Member.Type as ArrayType)?.Element ?? field.Member.Type).JsonKind switch
        {
            JsonKind.Integer or JsonKind.Number => ", kind: global::System.Text.Json.JsonValueKind.Number",
            JsonKind.Null => ", kind: global::System.Text.Json.JsonValueKind.Null",
            _ => "",
        };
        return $"new(\"{field.Name}\", \"{field.Member.Name}\"{(field.IsOptional ? ", isOptional: true" : "")}{kind})";
    }

    private void WriteWholeData(string name, SchemaType type)
    {
        W.Line(
            $$"""
                {{Mark}}
                public required {{TypeOf(type)}} Data { get; init; }

                {{Mark}}
                static {{name}} Q::IQapiEvent<{{name}}>.Read(Q::QapiInput json) => new() { Data = json.As({{Codec(type)}}) };

                {{Mark}}
                void Q::IQapiEventData.Write(Q::QapiOutput json) => json.Value({{Codec(type)}}, Data);
            """
        );
        ListProperties(["new(\"Data\", null)"]);
    }

    private void WriteDataMembers(string name, List<Field> fields)
    {
        DeclareProperties(In1, fields);
        W.Line(
            $$"""
                {{Mark}}
                static {{name}} Q::IQapiEvent<{{name}}>.Read(Q::QapiInput input) =>
                    input.Members() is not { } json ? null : json.Finish(new {{name}}
                    {
            """
        );
        ReadEach(In3, fields);
        W.Line(
            $$"""
                    });

                {{Mark}}
                void Q::IQapiEventData.Write(Q::QapiOutput output) =>
                    output.Object<{{name}}>(this, static (json, value) =>
                    {
            """
        );
        WriteEach(In3, "value.", fields);
        W.Line("        });");
        ListProperties(fields.ConvertAll(Describe));
    }

    private void ListProperties(List<string> properties)
    {
        W.Line(
            $$"""

                {{Mark}}
                static Q::QapiEventProperty[] Q::IQapiEventData.Properties => new Q::QapiEventProperty[]
                {
            """
        );
        properties.ForEach(property => W.Line($"        {property},"));
        W.Line("    };");
    }
}
