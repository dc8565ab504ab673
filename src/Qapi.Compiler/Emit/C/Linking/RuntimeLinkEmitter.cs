using System.Globalization;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C.Linking;

/// <summary>The files of the runtime that depend on the settings: which parts it has, and how it is linked.</summary>
internal sealed class RuntimeLinkEmitter(CPlan plan, CodeWriter writer)
    : CFileEmitter(plan, plan.Schema.Builtins, writer)
{
    public const string LocalTypesHeader = "qapi/local-types.h";

    /// <summary>Stands for a SymbolPrefix where the preprocessor compares two.</summary>
    public static string IdOf(string prefix) =>
        prefix.Length == 0 ? "0" : "0x" + ((uint)Shapes.Hash(prefix) | 1).ToString("x8", CultureInfo.InvariantCulture);

    public override IEnumerable<GeneratedFile> Emit() =>
        [Symbols(), LocalTypes(), .. RuntimeFiles.With(Plan.Options.Parts)];

    private GeneratedFile Symbols()
    {
        var prefix = Plan.Options.SymbolPrefix;
        Begin("The runtime's SymbolPrefix.", "q_symbols_h");
        W.Line($"#define q_symbol_prefix \"{prefix}\"\n#define q_symbol_prefix_id {IdOf(prefix)}");
        foreach (var name in prefix.Length > 0 ? RuntimeNames.Symbols : [])
        {
            if (NewerNames.All.Contains(name))
            {
                var hidden = NewerNames.Hidden(name);
                W.Line($"#ifdef {NewerNames.Switch}\n#define {hidden} {prefix}{hidden}");
                W.Line($"#else\n#define {name} {prefix}{name}\n#endif");
            }
            else
            {
                W.Line($"#define {name} {prefix}{name}");
            }
        }

        return End("qapi/symbols.h");
    }

    private GeneratedFile LocalTypes()
    {
        Begin(
            "Copies of the runtime's tables, as no constant can hold the address of a DLL's data.",
            "q_local_types_h"
        );
        W.Line("#include \"qapi.h\"\n");
        Table("qapi_no_arguments", ".kind = QAPI_KIND_OBJECT, .size = 1");
        foreach (var type in Module.Definitions.OfType<SchemaType>().OrderBy(type => type is ArrayType))
        {
            Table("q_type_" + Names.Of(type), Fields(type, Names.Of(type)));
        }

        return End(LocalTypesHeader);
    }

    private string Fields(SchemaType type, string name)
    {
        if (type is EnumType { Values: var values })
        {
            var names = string.Join(", ", values.Select(value => $"\"{value.Name}\""));
            W.Line(
                $$"""
                static const char *const q_local_names_{{name}}[] = { {{names}} };
                static const QEnumLookup q_local_lookup_{{name}} = { q_local_names_{{name}}, NULL, {{values.Count}} };
                """
            );
            return $".kind = QAPI_KIND_ENUM, .lookup = &q_local_lookup_{name}";
        }

        return type is ArrayType array
            ? $".kind = QAPI_KIND_LIST, .size = sizeof({name}),\n    .element = &q_type_{Names.Of(array.Element)}, "
                + $".value_offset = offsetof({name}, value)"
            : ".kind = QAPI_KIND_" + name.ToUpperInvariant();
    }

    private void Table(string name, string fields) =>
        W.Line(
            $$"""
            #undef {{name}}
            #define {{name}} q_local_{{name}}
            static const QapiType {{name}} = { {{fields}} };
            """
        );

    private void Begin(string purpose, string guard) =>
        W.Line($"/* {Plan.NoticeOf(Module)} */\n\n/* {purpose} */\n#ifndef {guard}\n#define {guard}\n");

    private GeneratedFile End(string path)
    {
        W.Line("\n#endif");
        return new(path, FileRole.CHeader, W.Take()) { IsRuntime = true };
    }
}
