using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>
/// A union: an abstract record with the common members, and in it a record for each value of the discriminator.
/// </summary>
internal sealed class UnionWriter : DeclarationWriter
{
    private const string Unknown = "Unknown";

    private readonly ObjectType _type;
    private readonly string _name;
    private readonly Scope _scope;
    private readonly List<Field> _all;
    private readonly List<Field> _common;
    private readonly Field _tag;
    private readonly List<Case> _cases;

    public UnionWriter(CSharpPlan plan, CodeWriter writer, ObjectType type, Variants variants)
        : base(plan, writer)
    {
        _type = type;
        _name = plan.NameOf(type);
        _scope = new Scope([.. CSharpNames.ObjectMembers, _name]);
        _all = Properties(type, _scope);
        _tag = _all.First(field => field.Member == variants.Tag);
        _common = _all.FindAll(field => field.Member != variants.Tag);

        // A branch's record may share its name with a member of another branch, which then hides it.
        var classes = new Scope([], _scope);
        var branches = variants.Branches.ToDictionary(branch => branch.Name, branch => (ObjectType?)branch.Type);
        _cases = [new Case(classes.Claim(Unknown), null, null)];
        _cases.InsertRange(
            0,
            variants.TagType.Values.Select(value => new Case(
                classes.Claim(CSharpNames.Pascal(value.Name)),
                value,
                branches.TryGetValue(value.Name, out var content) ? content : null
            ))
        );
        NestedNames.UnionWith(_cases.Select(each => each.Name));
    }

    public void Write()
    {
        var tagType = _tag.Member.Type;
        Introduce(_type);
        W.Line(
            $$"""
            {{Plan.Access}} abstract partial record {{_name}} : Q::QapiObject, Q::IQapiValue<{{_name}}>, Q::IQapiChoice
            {
                {{Mark}}
                private {{_name}}({{TypeOf(tagType)}} tag) => {{_tag.Name}} = tag;

            """
        );
        Introduce(In1, _tag.Member, _tag.Description);
        W.Line($"    {Mark}\n    public {TypeOf(tagType)} {_tag.Name} {{ get; }}\n");
        DeclareProperties(In1, _common);
        W.Line(
            $$"""
                {{Mark}}
                public sealed override string ToString() => Q::QapiJson.Format(this);

                {{Mark}}
                static {{_name}} Q::IQapiValue<{{_name}}>.Read(Q::QapiInput input) =>
                    input.Members() is not { } json ? null : json.Finish<{{_name}}>(
                        json.Required("{{_tag.Member.Name}}", {{Codec(tagType)}}).WireName switch
                        {
            """
        );
        foreach (var each in _cases)
        {
            W.Line(
                each.Value is null
                    ? $"                var tag => {each.Name}.ReadMembers(json, new(tag)),"
                    : $"                \"{each.Value.Name}\" => {each.Name}.ReadMembers(json),"
            );
        }

        W.Line(
            $$"""
                        });

                {{Mark}}
                static void Q::IQapiValue<{{_name}}>.Write(Q::QapiOutput output, {{_name}} self) =>
                    output.Object<{{_name}}>(self, static (json, value) =>
                    {
            """
        );
        WriteEach(In3, "value.", _all);
        W.Line(
            $$"""
                        value.WriteMembers(json);
                    });

                {{Mark}}
                private protected virtual void WriteMembers(Q::QapiOutput json)
                {
                }
            """
        );
        _cases.ForEach(WriteCase);
        W.Line("}");
    }

    private void WriteCase(Case each)
    {
        var scope = new Scope([each.Name], _scope);
        var tagType = TypeOf(_tag.Member.Type);
        W.Line();
        if (each.Value is null)
        {
            W.Line(
                $"    /// <summary>A value of <c>{_tag.Member.Name}</c> that the schema does not have. "
                    + "Its members are in AdditionalMembers.</summary>"
            );
        }
        else
        {
            Introduce(In1, each.Value, Description(_tag.Member.Type, each.Value));
        }

        Converter(In1, _name, each.Name);
        W.Line(
            $$"""
                public sealed partial record {{each.Name}} : {{_name}}
                {
                    {{Mark}}
                    public {{each.Name}}({{(each.Value is null ? tagType + " tag" : "")}})
                        : base({{(each.Value is null ? "tag" : $"new {tagType}(\"{each.Value.Name}\")")}})
                    {
                    }

            """
        );
        if (each.Content is { Variants: not null } inner)
        {
            WriteInnerUnion(each, inner, scope.Claim("Value"));
        }
        else
        {
            WriteMembers(each, each.Content is null ? [] : Properties(each.Content, scope));
        }

        W.Line("    }");
    }

    private void WriteMembers(Case each, List<Field> fields)
    {
        DeclareProperties(In2, fields);
        var (parameter, argument) = each.Value is null ? ($", {TypeOf(_tag.Member.Type)} tag", "tag") : ("", "");
        W.Line($"        {Mark}");
        W.Line($"        internal static {each.Name} ReadMembers(Q::QapiMembers json{parameter}) => new({argument})");
        W.Line("        {");
        ReadEach(In3, _common.Concat(fields));
        W.Line("        };");
        if (fields.Count > 0)
        {
            W.Line($"\n        {Mark}");
            W.Line("        private protected override void WriteMembers(Q::QapiOutput json)\n        {");
            WriteEach(In3, "", fields);
            W.Line("        }");
        }
    }

    /// <summary>A branch that is a union stays one value, whose members share the object on the wire.</summary>
    private void WriteInnerUnion(Case each, ObjectType inner, string property)
    {
        W.Line(
            $$"""
                    {{Mark}}
                    public {{(NestedNames.Contains(property) ? "new " : "")}}required {{TypeOf(
                inner
            )}} {{property}} { get; init; }

                    {{Mark}}
                    internal static {{each.Name}} ReadMembers(Q::QapiMembers json) => new()
                    {
            """
        );
        ReadEach(In3, _common);
        W.Line(
            $$"""
                        {{property}} = json.Inline({{Codec(inner)}}),
                    };

                    {{Mark}}
                    private protected override void WriteMembers(Q::QapiOutput json) => json.Inline({{Codec(
                inner
            )}}, {{property}});
            """
        );
    }

    /// <summary>The record for a value of the discriminator or, without one, for all that the schema lacks.</summary>
    private sealed record Case(string Name, EnumValue? Value, ObjectType? Content);
}
