using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>qapi-types.h: enums and structs.</summary>
internal sealed class TypesHeaderEmitter(CPlan plan, Module module, CodeWriter writer)
    : CFileEmitter(plan, module, writer)
{
    private readonly HashSet<SchemaType> _undefined = [];

    /// <summary>Whether an alternate needs a flag to tell its integer branch from its 'number' branch.</summary>
    public static bool HasTwoNumbers(SchemaType type) =>
        type is AlternateType
        && type.Branches.Count(branch => branch.Type.JsonKind is JsonKind.Integer or JsonKind.Number) > 1;

    public override IEnumerable<GeneratedFile> Emit()
    {
        if (IsBuiltin)
        {
            return [Header("types", [Plan.ForQemu ? "qapi/util.h" : "qapi/descriptor.h"], () => DeclareAll([Module]))];
        }

        var group = Plan.Groups.Group(Module);
        var declared = group[0] == Module ? group : [];
        var includes = Plan
            .Groups.Includes(Module)
            .Select(other => HeaderOf(other, "types"))
            .Concat(TypesOf(declared).Where(Plan.Imports.Has).Select(Plan.Imports.HeaderOf).Distinct())
            .Concat(Plan.HasClient ? ["qapi/walker.h"] : []);
        return [Header("types", includes.Prepend(Runtime("qapi/qapi-builtin-types.h")), () => DeclareAll(declared))];
    }

    private static IEnumerable<SchemaType> TypesOf(IReadOnlyList<Module> modules) =>
        modules.SelectMany(member => member.Definitions).OfType<SchemaType>();

    private static Condition IsDefined(string macro) => new(ConditionKind.Defined, macro, []);

    private void DeclareAll(IReadOnlyList<Module> modules)
    {
        if (IsBuiltin && Plan.ForQemu)
        {
            W.Write(RuntimeFiles.SharedPart("include/qapi/descriptor.h"));
        }

        var types = Own(TypesOf(modules));
        var windows = new WindowsWriter(Plan, W, Plan.Files.Stem(Module, "types") + ".h");
        var structs = types.FindAll(type => type is not (EnumType or BuiltinType));
        W.Write(structs.Count > 0 ? "\n" : "");
        foreach (var type in structs)
        {
            using var guard = If(Plan.Guards.Of(type));
            W.Line($"typedef struct {Names.Of(type)} {Names.Of(type)};");
        }

        foreach (var type in types.Where(type => type is EnumType or BuiltinType))
        {
            using var guard = Paragraph(type);
            if (type is EnumType values)
            {
                windows.DeclareEnum(values);
            }

            W.Line($"extern {Plan.Api}const QapiType q_type_{Names.Of(type)};");
        }

        windows.TakeFields(structs);
        _undefined.UnionWith(structs);
        structs.ForEach(DefineStruct);
    }

    /// <summary>Defines a struct, after those that it holds by value.</summary>
    private void DefineStruct(SchemaType type)
    {
        if (!_undefined.Remove(type))
        {
            return;
        }

        // QEMU's tree is compiled without strict aliasing.
        var overlaid = !Plan.ForQemu && type is ObjectType { BaseType: { IsImplicit: false } named } ? named : null;
        if (overlaid is not null)
        {
            DefineStruct(overlaid);
        }

        foreach (var branch in type.Branches.Where(branch => branch.Type is ObjectType))
        {
            DefineStruct(branch.Type);
        }

        var name = Names.Of(type);
        using var guard = Paragraph(type);
        using var once = If(Plan.Imports.IsMergeable(type) ? Guards.Not(IsDefined("q_type_" + name)) : null);
        if (Plan.Imports.IsMergeable(type))
        {
            W.Line("/* Other users of the shared type may make this list too, so its symbols get a suffix. */");
            foreach (var symbol in new[] { "q_type_" + name, "qapi_free_" + name, "visit_type_" + name })
            {
                W.Line($"#define {symbol} {symbol}_{Plan.Imports.Id}");
            }

            W.Line();
        }

        W.Line(overlaid is null ? $"struct {name} {{" : $"struct q_derived {name} {{\n    q_begin_derived");
        DefineFields(type);
        W.Write(overlaid is null ? "" : $"    q_end_derived({Names.Of(overlaid)})\n");
        W.Line(
            $$"""
            };

            extern {{Plan.Api}}const QapiType q_type_{{name}};
            """
        );
        if (!type.IsImplicit)
        {
            DeclareFunctions(type, name);
        }
    }

    private void DefineFields(SchemaType type)
    {
        switch (type)
        {
            case ArrayType array:
                W.Line(
                    $"""
                        {Names.Of(array)} *next;
                        {Names.Declarator(array.Element)}value;
                    """
                );
                break;
            case ObjectType objectType:
                DefineMembers(objectType.AllMembers());
                DefineBranches(type.Branches);
                break;
            default:
                W.Line("    QType type;");
                DefineBranches(type.Branches);
                W.Write(
                    HasTwoNumbers(type)
                        ? "    bool is_number; /* with QTYPE_QNUM: u holds the double, not the integer */\n"
                        : ""
                );
                break;
        }
    }

    private void DefineMembers(IReadOnlyList<Member> members)
    {
        foreach (var member in members)
        {
            using var guard = If(member.Condition);
            if (CNames.HasFlag(member))
            {
                W.Line($"    bool has_{Names.Identifier(member.Name)};");
            }

            DefineField("    ", Names.Declarator(member.Type), member);
        }

        var any = Guards.AnyOf(members);
        if (members.Count == 0 || any is not null)
        {
            using var guard = If(any is null ? null : Guards.Not(any));
            W.Line("    char qapi_dummy_for_empty_struct;");
        }
    }

    private void DefineBranches(IReadOnlyList<Branch> branches)
    {
        if (branches.Count == 0)
        {
            return;
        }

        using var anyBranch = If(Guards.AnyOf(branches));
        W.Line("    union {");
        foreach (var branch in branches)
        {
            using var guard = If(branch.Condition);
            var type = branch.Type;
            DefineField("        ", type is ObjectType ? Names.Of(type) + " " : Names.Declarator(type), branch);
        }

        W.Line("    } u;");
    }

    /// <summary>A field keeps QEMU's name in C even where C++ cannot take it.</summary>
    private void DefineField(string indent, string declarator, Named part)
    {
        var name = Names.Identifier(part.Name);
        if (!Plan.ForQemu && (Names.IsCppKeyword(name) || Plan.Globals.IsType(name)))
        {
            W.Line(
                $"""
                #ifdef __cplusplus
                {indent}{declarator}{Plan.Globals.Substitute(name)};
                #else
                {indent}{declarator}{name};
                #endif
                """
            );
        }
        else
        {
            W.Line($"{indent}{declarator}{name};");
        }
    }

    private void DeclareFunctions(SchemaType type, string name)
    {
        W.Line($"{Plan.Api}void qapi_free_{name}({name} *obj);");
        if (Plan.ForQemu)
        {
            W.Line($"G_DEFINE_AUTOPTR_CLEANUP_FUNC({name}, qapi_free_{name})");
        }

        if (type is ObjectType { BaseType: { IsImplicit: false } baseType })
        {
            W.Line(
                $$"""

                static inline {{Names.Of(baseType)}} *qapi_{{name}}_base(const {{name}} *obj)
                {
                    return ({{Names.Of(baseType)}} *)obj;
                }
                """
            );
        }
    }
}
