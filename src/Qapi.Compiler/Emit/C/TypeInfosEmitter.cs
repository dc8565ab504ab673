using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>qapi-type-infos.h and .c, from QEMU 11.2 on: the way from a C type to its introspection entry.</summary>
internal sealed class TypeInfosEmitter(CPlan plan, Module module, CodeWriter writer)
    : CFileEmitter(plan, module, writer)
{
    private const string Kind = "type-infos";

    public static bool Describes(SchemaType type) => type is not ObjectType { IsImplicit: true };

    public override IEnumerable<GeneratedFile> Emit()
    {
        var types = Module.Definitions.OfType<SchemaType>().Where(Describes).ToList();
        var first = IsBuiltin ? "qapi/qapi-type-info.h" : HeaderOf(Plan.Schema.Builtins, Kind);
        yield return Header(Kind, [first, .. IncludedHeaders(Kind)], () =>
        {
            W.Write(types.Count > 0 ? "\n" : "");
            types.ForEach(Declare);
        });
        yield return Source(Kind, [HeaderOf(Kind), HeaderOf("types")], types, Define);
    }

    // The condition is the type's own even where its C has none, since introspection lists it only under that.
    private void Declare(SchemaType type)
    {
        using var guard = If(type.Condition);
        W.Line($"extern const QAPITypeInfo {Names.TypeInfo(type)};");
    }

    private void Define(SchemaType type)
    {
        W.Line();
        using var guard = If(type.Condition);
        W.Line(
            $$"""
            const QAPITypeInfo {{Names.TypeInfo(type)}} = {
                .name = "{{type.Name}}",
                .masked_name = "{{Plan.MaskedNames.Of(type)}}",
                .lookup = {{(type is EnumType ? $"&{Names.Of(type)}_lookup" : "NULL")}},
            };
            """
        );
    }
}
