using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>qapi-visit.h and .c: a typed way into the walker for each type.</summary>
internal sealed class VisitEmitter(CPlan plan, Module module, CodeWriter writer) : CFileEmitter(plan, module, writer)
{
    private static readonly string[] WalkerFiles =
    [
        "qemu/walker-support.c",
        "base/slot.h",
        "base/stack.h",
        "visit/cursor.h",
        "visit/release.c",
        "visit/walker.c",
        "visit/marshal.c",
    ];

    /// <summary>Inside QEMU the walker has no files of its own.</summary>
    private bool HoldsWalker => IsBuiltin && Plan.ForQemu;

    public override IEnumerable<GeneratedFile> Emit()
    {
        var types = Module.Definitions.OfType<SchemaType>().Where(type => type is not BuiltinType).ToList();
        var first = IsBuiltin ? Runtime("qapi/visitor.h") : HeaderOf(Plan.Schema.Builtins, "visit");
        yield return Header("visit", [first, HeaderOf("types"), .. IncludedHeaders("visit")], () =>
        {
            W.Write(HoldsWalker ? RuntimeFiles.SharedPart("include/qapi/walker.h") : "");
            types.ForEach(type => Functions(type, withBody: false));
        });

        yield return HoldsWalker
            ? SourceWithWalker(types)
            : Source("visit", [HeaderOf("visit")], Own(types), type => Functions(type, withBody: true));
    }

    private GeneratedFile SourceWithWalker(List<SchemaType> types)
    {
        string[] includes =
        [
            "qapi/dealloc-visitor.h",
            "qapi/error.h",
            "qapi/qobject-input-visitor.h",
            "qobject/qdict.h",
            "qobject/qnum.h",
        ];
        return Source("visit", [.. includes, HeaderOf("visit")], () =>
        {
            Array.ForEach(WalkerFiles, name => W.Write(RuntimeFiles.SharedPart(name)));
            types.ForEach(type => Functions(type, withBody: true));
        });
    }

    private void Functions(SchemaType type, bool withBody)
    {
        var (name, api) = (Names.Of(type), withBody ? "" : Plan.Api);
        using var guard = Paragraph(type);
        if (type is ObjectType)
        {
            W.Write($"{api}bool visit_type_{name}_members(Visitor *v, {name} *obj, Error **errp)");
            Finish(withBody, "qapi_visit_members(v, obj", name);
            if (type.IsImplicit)
            {
                return;
            }

            W.Write(withBody ? "\n" : "");
        }

        var declarator = Names.Declarator(type);
        W.Write($"{api}bool visit_type_{name}(Visitor *v, const char *name, {declarator}*obj, Error **errp)");
        Finish(withBody, "qapi_visit(v, name, obj", name);
    }

    private void Finish(bool withBody, string call, string name)
    {
        if (!withBody)
        {
            W.Line(";");
            return;
        }

        W.Line(
            $$"""

            {
                return {{call}}, errp, &q_type_{{name}});
            }
            """
        );
    }
}
