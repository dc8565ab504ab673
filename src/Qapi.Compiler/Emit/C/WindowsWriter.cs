using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// Takes a header's names back from Windows, which defines tens of thousands of macros. A lost field or type is an
/// error wherever it is used. A constant would only have the wrong value, so it needs more care.
/// </summary>
internal sealed class WindowsWriter(CPlan plan, CodeWriter w, string header)
{
    // The one file of Unity has cleared these names itself.
    private const string IfWindows = "#if defined(_WIN32) && !defined(q_unity)";
    private const string Support = "#include \"qapi/windows-names.h\"";

    // The lower-case macros of windows.h and of the C library headers that it includes.
    private static readonly HashSet<string> LowerCaseMacros = Ascii.Words(
        """
        abnormal_termination cdecl environ exception_code exception_info far h_addr h_errno hyper interface
        midl_user_allocate midl_user_free near pascal s_addr s_host s_imp s_impno s_lh s_net small stderr stdin stdout
        sys_errlist sys_nerr
        """
    );

    public void TakeFields(IEnumerable<SchemaType> types)
    {
        var names = plan.FieldsOf(types)
            .Where(name => LowerCaseMacros.Contains(name) || name.Any(Ascii.IsUpper))
            .ToList();
        if (names.Count == 0 || plan.ForQemu)
        {
            return;
        }

        w.Line($"\n/* windows.h may have macros with these names. */\n{IfWindows}");
        if (names.Contains("interface") && !plan.Globals.Contains("interface"))
        {
            w.Line(
                $"""
                #ifdef interface
                #undef interface
                {Support}
                typedef q_explain("{header} has a field 'interface'; include COM headers before it") int interface;
                #endif
                """
            );
        }

        names.ForEach(name => w.Line($"#undef {name}"));
        w.Line("#endif");
    }

    public void DeclareEnum(EnumType type)
    {
        var declaration = new EnumWriter(plan, w, type);
        if (plan.ForQemu || type.Values.Count == 0)
        {
            declaration.Declare();
            return;
        }

        var macros = WindowsMacros.Under(CNames.ConstantPrefix(type));
        var constants = type.Values.Zip(declaration.Constants, (value, name) => new Constant(name, value.Condition));
        var isKnown = constants
            .Where(constant => !plan.Globals.Reclaimed.Contains(constant.Name))
            .ToLookup(constant => macros.ContainsKey(constant.Name));
        w.Line(IfWindows);
        TakeUnknown(type, [.. isKnown[false]]);
        isKnown[true].ToList().ForEach(TakeKnown);
        w.Line("#endif");
        declaration.Declare();
        foreach (var constant in isKnown[true])
        {
            Watch(type, constant, macros[constant.Name]);
        }
    }

    /// <summary>These are nearly all constants, and hardly any is a macro, so they get few lines.</summary>
    private void TakeUnknown(EnumType type, List<Constant> constants)
    {
        if (constants.Count == 0)
        {
            return;
        }

        var separator = "#if ";
        foreach (var constant in constants)
        {
            w.Write($"{separator}defined({constant.Name})");
            separator = " || \\\n    ";
        }

        w.Line($"\n#pragma message(\"a constant of {plan.Names.Of(type)} in {header} replaces a macro of its name\")");
        constants.ForEach(constant => w.Line($"#undef {constant.Name}"));
        w.Line("#endif");
    }

    private void TakeKnown(Constant constant)
    {
        using var guard = new IfBlock(w, constant.Condition);
        w.Line(
            $"""
            #ifdef {constant.Name}
            #pragma push_macro("{constant.Name}")
            #undef {constant.Name}
            #define q_took_{constant.Name}
            #endif
            """
        );
    }

    /// <summary>
    /// Compilers let a system header redefine a macro in silence. So one that is still to come is stopped at a struct
    /// tag that only it uses.
    /// </summary>
    private void Watch(EnumType type, Constant constant, List<string> tags)
    {
        var name = constant.Name;
        w.Line();
        using var guard = new IfBlock(w, constant.Condition);
        w.Line(
            $$"""
            /* Windows has a macro {{name}}. The name with q_schema_ is always the constant. */
            enum { q_value_{{name}} = {{name}} };
            #define q_schema_{{name}} (({{plan.Names.Of(type)}})q_value_{{name}})
            {{IfWindows}}
            {{Support}}
            #ifdef q_took_{{name}}
            #define {{name}} q_ambiguous({{name}})
            #elif !defined(QAPI_WINDOWS_MAY_FOLLOW)
            """
        );
        foreach (var tag in tags)
        {
            w.Line(
                $"""
                #undef {tag}
                #define {tag} \
                    q_too_late("Windows redefines {name}; include its headers before {header}") {tag}
                """
            );
        }

        w.Line("#endif\n#endif");
    }

    private sealed record Constant(string Name, Condition? Condition);
}
