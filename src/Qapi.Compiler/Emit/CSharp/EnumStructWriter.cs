using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>
/// An enum, as a struct around its string, since a C# enum could not keep a value that the schema lacks.
/// </summary>
internal sealed class EnumStructWriter(CSharpPlan plan, CodeWriter writer) : DeclarationWriter(plan, writer)
{
    public void Write(EnumType type)
    {
        var name = Plan.NameOf(type);
        var scope = new Scope([.. CSharpNames.RecordMembers, name, "IsKnown", "WireName", "WireNames"]);
        var values = type
            .Values.Select(value => (Value: value, Name: scope.Claim(CSharpNames.Pascal(value.Name))))
            .ToList();
        var known = string.Join(" ", type.Values.Select(value => value.Name));
        Introduce(type);
        W.Line(
            $$"""
            {{Plan.Access}} readonly partial record struct {{name}}(string WireName) : Q::IQapiValue<{{name}}>, Q::IQapiChoice
            {
            """
        );
        foreach (var value in values)
        {
            Introduce(In1, value.Value, Description(type, value.Value));
            W.Line($"    {Mark}\n    public static {name} {value.Name} => new(WireNames.{value.Name});\n");
        }

        W.Line(
            $$"""
                /// <summary>Whether the schema has this value.</summary>
                {{Mark}}
                public bool IsKnown => WireName switch
                {
            """
        );
        values.ForEach(value => W.Line($"        WireNames.{value.Name} => true,"));
        W.Line(
            $$"""
                    _ => false,
                };

                {{Mark}}
                public override string ToString() => WireName ?? "";

                {{Mark}}
                static {{name}} Q::IQapiValue<{{name}}>.Read(Q::QapiInput json) => new(json.Choice("{{known}}"));

                {{Mark}}
                static void Q::IQapiValue<{{name}}>.Write(Q::QapiOutput json, {{name}} value) => json.Value(Q::QapiType.String, value.ToString());

                /// <summary>The values as constants, for a switch on <see cref="WireName"/>.</summary>
                {{Mark}}
                public static class WireNames
                {
            """
        );
        values.ForEach(value => W.Line($"        public const string {value.Name} = \"{value.Value.Name}\";"));
        W.Line("    }\n}");
    }
}
