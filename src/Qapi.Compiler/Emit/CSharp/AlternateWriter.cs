using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>
/// An alternate: an abstract record, and in it a record for each branch, to which the branch's value converts.
/// </summary>
internal sealed class AlternateWriter(CSharpPlan plan, CodeWriter writer) : DeclarationWriter(plan, writer)
{
    public void Write(AlternateType type)
    {
        var name = Plan.NameOf(type);
        var scope = new Scope([.. CSharpNames.RecordMembers, name, "Value", "WriteValue"]);
        var cases = type
            .Branches.Select(branch => (Branch: branch, Name: scope.Claim(CSharpNames.Pascal(branch.Name))))
            .ToList();
        NestedNames.UnionWith(cases.Select(each => each.Name));
        Introduce(type);
        W.Line(
            $$"""
            {{Plan.Access}} abstract partial record {{name}} : Q::IQapiValue<{{name}}>
            {
                {{Mark}}
                private {{name}}()
                {
                }

            """
        );
        cases.ForEach(each => Conversion(name, each.Name, each.Branch.Type));
        W.Line(
            $$"""
                {{Mark}}
                public sealed override string ToString() => Q::QapiJson.Format(this);

                {{Mark}}
                static {{name}} Q::IQapiValue<{{name}}>.Read(Q::QapiInput json) => json.Kind switch
                {
            """
        );

        // An integer that fits takes the integer branch, and any other number the 'number' branch.
        var hasNumber = cases.Exists(each => each.Branch.Type.JsonKind == JsonKind.Number);
        foreach (var (branch, className) in cases.OrderBy(each => each.Branch.Type.JsonKind))
        {
            var guard =
                hasNumber && branch.Type.JsonKind == JsonKind.Integer
                    ? $" when json.Fits<{TypeOf(branch.Type)}>()"
                    : "";
            W.Line($"        {Wire(branch).Pattern}{guard} => {Read(className, branch)},");
        }

        var expected = string.Join(" or ", type.Branches.Select(branch => Wire(branch).Words).Distinct());
        W.Line(
            $$"""
                    global::System.Text.Json.JsonValueKind.Undefined => {{Read(cases[0].Name, cases[0].Branch)}},
                    _ => throw json.Mismatch("{{expected}}"),
                };

                {{Mark}}
                static void Q::IQapiValue<{{name}}>.Write(Q::QapiOutput json, {{name}} value) => value.WriteValue(json);

                {{Mark}}
                private protected abstract void WriteValue(Q::QapiOutput json);
            """
        );
        cases.ForEach(each => WriteCase(type, each.Name, each.Branch));
        W.Line("}");
    }

    /// <summary>The kinds of JSON value that select a branch, as a C# pattern and in words.</summary>
    public static (string Pattern, string Words) Wire(Branch branch)
    {
        const string Kind = "global::System.Text.Json.JsonValueKind.";
        return branch.Type.JsonKind switch
        {
            JsonKind.Null => (Kind + "Null", "null"),
            JsonKind.Boolean => ($"{Kind}True or {Kind}False", "a boolean"),
            JsonKind.String => (Kind + "String", "a string"),
            JsonKind.Array => (Kind + "Array", "an array"),
            JsonKind.Object => (Kind + "Object", "an object"),
            _ => (Kind + "Number", "a number"),
        };
    }

    private string Read(string className, Branch branch) =>
        branch.Type.JsonKind == JsonKind.Null
            ? $"new {className}()"
            : $"new {className}(json.As({Codec(branch.Type)}))";

    /// <summary>
    /// C# allows no conversion from an interface, which a list is. A null reference stays null, for "absent".
    /// </summary>
    private void Conversion(string name, string className, SchemaType type)
    {
        if (IsValueType(type))
        {
            var argument = type.JsonKind == JsonKind.Null ? "" : "value";
            W.Line($"    {Mark}");
            W.Line(
                $"    public static implicit operator {name}({TypeOf(type)} value) => new {className}({argument});\n"
            );
        }
        else if (type is not ArrayType)
        {
            W.Line(
                $"""
                    {Mark}
                    [return: global::System.Diagnostics.CodeAnalysis.NotNullIfNotNull("value")]
                    public static implicit operator {name}?({TypeOf(type)}? value) => value is null ? null : new {className}(value);

                """
            );
        }
    }

    private void WriteCase(AlternateType type, string className, Branch branch)
    {
        var name = Plan.NameOf(type);
        var codec = Codec(branch.Type);
        var (parameters, value) =
            branch.Type.JsonKind == JsonKind.Null ? ("", "default") : ($"({TypeOf(branch.Type)} Value)", "Value");
        W.Line();
        Introduce(In1, branch, Description(type, branch));
        Converter(In1, name, className);
        W.Line(
            $$"""
                public sealed partial record {{className}}{{parameters}} : {{name}}
                {
                    {{Mark}}
                    private protected override void WriteValue(Q::QapiOutput json) => json.Value({{codec}}, {{value}});
                }
            """
        );
    }
}
