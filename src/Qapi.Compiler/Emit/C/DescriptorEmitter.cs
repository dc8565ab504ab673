using Qapi.Compiler.Emit.C.Linking;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>qapi-types.c: the tables that describe each type to the walker.</summary>
internal sealed class DescriptorEmitter(CPlan plan, Module module, CodeWriter writer)
    : CFileEmitter(plan, module, writer)
{
    private readonly PartIndex _parts = new();

    public override IEnumerable<GeneratedFile> Emit()
    {
        var types = Own(Module.Definitions.OfType<SchemaType>());
        List<string> includes = [Runtime("qapi/qapi-builtin-visit.h"), HeaderOf("types")];
        if (types.Exists(UsesNamedFeatures))
        {
            includes.Add(HeaderOf(Plan.Main, "features"));
        }

        var source = Source("types", includes, types, Describe);
        return IsBuiltin && !Plan.ForQemu ? [source, .. new RuntimeLinkEmitter(Plan, W).Emit()] : [source];
    }

    // The other features' numbers depend on the whole schema, so only the files that need them are rebuilt with them.
    private static bool UsesNamedFeatures(SchemaType type)
    {
        var parts = (IReadOnlyList<Named>?)(type as ObjectType)?.OwnMembers ?? (type as EnumType)?.Values ?? [];
        return parts.Any(part => part.Features.Count > 0 && part.Features.Any(feature => !feature.IsSpecial));
    }

    private static string Tag(Branch branch, bool hasTwoNumbers) =>
        branch.Type.JsonKind switch
        {
            JsonKind.Null => "QTYPE_QNULL",
            JsonKind.Boolean => "QTYPE_QBOOL",
            JsonKind.String => "QTYPE_QSTRING",
            JsonKind.Array => "QTYPE_QLIST",
            JsonKind.Object => "QTYPE_QDICT",
            JsonKind.Number when hasTwoNumbers => "QAPI_TAG_NUMBER",
            _ => "QTYPE_QNUM",
        };

    private void Describe(SchemaType type)
    {
        var name = Names.Of(type);
        using var guard = Paragraph(type);
        switch (type)
        {
            case BuiltinType:
                W.Line($$"""const QapiType q_type_{{name}} = { .kind = QAPI_KIND_{{name.ToUpperInvariant()}} };""");
                return;
            case EnumType enumType:
                new EnumWriter(Plan, W, enumType).DefineLookup();
                W.Line(
                    $$"""const QapiType q_type_{{name}} = { .kind = QAPI_KIND_ENUM, .lookup = &{{name}}_lookup };"""
                );
                return;
            case ArrayType array:
                DescribeArray(array, name);
                break;
            case ObjectType objectType:
                DescribeObject(objectType, name);
                break;
            default:
                DescribeAlternate(type, name);
                break;
        }

        if (!type.IsImplicit)
        {
            W.Line(
                $$"""

                void qapi_free_{{name}}({{name}} *obj)
                {
                    qapi_release(obj, &q_type_{{name}});
                }
                """
            );
        }
    }

    private void DescribeArray(ArrayType array, string name) =>
        W.Line(
            $$"""
            const QapiType q_type_{{name}} = {
                .kind = QAPI_KIND_LIST,
                .size = sizeof({{name}}),
                .element = &q_type_{{Names.Of(array.Element)}},
                .value_offset = offsetof({{name}}, value),
            };
            """
        );

    private void DescribeObject(ObjectType type, string name)
    {
        if (type.OwnMembers.Count > 0)
        {
            DescribeMembers(type.OwnMembers, name);
        }

        if (type.Variants is { Branches.Count: > 0 } variants)
        {
            DescribeUnionBranches(variants, name);
        }

        W.Line(
            $$"""
            const QapiType q_type_{{name}} = {
                .kind = QAPI_KIND_OBJECT,
                .size = sizeof({{name}}),
            """
        );
        if (type.BaseType is { } baseType)
        {
            W.Line($"    .base = &q_type_{Names.Of(baseType)},");
        }

        if (type.OwnMembers.Count > 0)
        {
            W.Line($"    .members = q_members_{name},");
        }

        if (type.Branches.Count > 0)
        {
            W.Line($"    .variants = &q_variants_{name},");
        }

        W.Line("};");
    }

    private void DescribeMembers(IReadOnlyList<Member> members, string name)
    {
        W.Line($$"""static const QapiMember q_members_{{name}}[] = {""");
        foreach (var member in members)
        {
            var field = Names.Identifier(member.Name);
            var presence =
                CNames.HasFlag(member) ? $"offsetof({name}, has_{field})"
                : member.IsOptional ? "QAPI_UNLESS_NULL"
                : "QAPI_REQUIRED";
            using var guard = If(member.Condition);
            W.Line(
                $$"""
                    { "{{member.Name}}", &q_type_{{Names.Of(member.Type)}}, offsetof({{name}}, {{field}}),
                      {{presence}}, {{Plan.Mask(member.Features)}} },
                """
            );
        }

        W.Line("    { 0 },\n};");
    }

    private void DescribeUnionBranches(Variants variants, string name)
    {
        var values = _parts.ValuesOf(variants.TagType);
        var prefix = CNames.ConstantPrefix(variants.TagType);
        W.Line($$"""static const QapiBranch q_branches_{{name}}[] = {""");
        foreach (var branch in variants.Branches)
        {
            var ofValue = values[branch.Name].Condition;
            var isSame = ofValue is not null && branch.Condition is { } own && Guards.Text(own) == Guards.Text(ofValue);
            using var guard = If(isSame ? ofValue : Condition.Both(branch.Condition, ofValue));
            DescribeBranch(branch, CNames.Constant(prefix, branch.Name), name);
        }

        EndBranches(name, $"offsetof({name}, {Names.Identifier(variants.TagName)})");
    }

    private void DescribeAlternate(SchemaType type, string name)
    {
        var hasTwoNumbers = TypesHeaderEmitter.HasTwoNumbers(type);
        W.Line($$"""static const QapiBranch q_branches_{{name}}[] = {""");
        foreach (var branch in type.Branches)
        {
            using var guard = If(branch.Condition);
            DescribeBranch(branch, Tag(branch, hasTwoNumbers), name);
        }

        EndBranches(name, hasTwoNumbers ? $"offsetof({name}, is_number)" : "0");
        W.Line(
            $$"""
            const QapiType q_type_{{name}} = {
                .kind = QAPI_KIND_ALTERNATE,
                .size = sizeof({{name}}),
                .variants = &q_variants_{{name}},
            };
            """
        );
    }

    private void DescribeBranch(Branch branch, string tag, string name) =>
        W.Line($$"""    { {{tag}}, offsetof({{name}}, u), &q_type_{{Names.Of(branch.Type)}} },""");

    private void EndBranches(string name, string tagOffset) =>
        W.Line(
            $$"""
                { 0 },
            };
            static const QapiVariants q_variants_{{name}} = { q_branches_{{name}}, {{tagOffset}} };
            """
        );
}
