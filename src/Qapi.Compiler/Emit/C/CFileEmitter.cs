using Qapi.Compiler.Emit.C.Linking;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>What the C emitters share: the frame of a header and of a source, and #if.</summary>
/// <param name="plan">The schema.</param>
/// <param name="module">The module to generate, which is the main one for the files that exist once.</param>
/// <param name="writer">An empty writer.</param>
internal abstract class CFileEmitter(CPlan plan, Module module, CodeWriter writer)
{
    /// <summary>The QAPI_RUNTIME_ABI that the generated code needs.</summary>
    private const int RuntimeAbi = 2;

    protected CPlan Plan { get; } = plan;

    protected CNames Names { get; } = plan.Names;

    protected Module Module { get; } = module;

    protected CodeWriter W { get; } = writer;

    protected bool IsBuiltin => Module == Plan.Schema.Builtins;

    private string Notice => Plan.NoticeOf(Module);

    public abstract IEnumerable<GeneratedFile> Emit();

    protected string HeaderOf(string kind) => Plan.Files.Header(Module, Module, kind);

    protected string HeaderOf(Module other, string kind) => Plan.Files.Header(Module, other, kind);

    /// <summary>The headers of one kind of the modules that this one includes.</summary>
    protected IEnumerable<string> IncludedHeaders(string kind) =>
        Module.Includes.Distinct().Select(include => HeaderOf(include, kind));

    /// <summary>Those of the definitions that no reference has generated.</summary>
    protected List<T> Own<T>(IEnumerable<T> definitions)
        where T : Definition => [.. definitions.Where(definition => !Plan.Imports.Has(definition))];

    /// <summary>Includes that only QEMU's tree needs.</summary>
    protected IEnumerable<string> InQemu(params string[] headers) => Plan.ForQemu ? headers : [];

    /// <summary>The runtime's header, for a header that has no other way to it.</summary>
    protected string Runtime(string inQemu) => Plan.ForQemu ? inQemu : "qapi/qapi.h";

    protected GeneratedFile Header(string kind, IEnumerable<string> includes, Action body)
    {
        var path = Plan.Files.Stem(Module, kind) + ".h";
        var guard = Plan.Files.Guard(Module, path);
        W.Line(
            $"""
            /* {Notice} */

            #ifndef {guard}
            #define {guard}

            """
        );
        Include(includes);
        if (Plan.ForQemu)
        {
            body();
        }
        else
        {
            DeclareForOurRuntime(kind, body);
        }

        W.Line("\n#endif");
        return Finish(path, FileRole.CHeader);
    }

    protected GeneratedFile Source(string kind, IEnumerable<string> includes, Action body)
    {
        W.Line($"/* {Notice} */\n");
        Include(InQemu("qemu/osdep.h").Concat(includes));
        if (!IsBuiltin && (Plan.Options.Runtime == CRuntime.External || Plan.Imports.RuntimeOwner is not null))
        {
            W.Line(
                $"""
                #if defined(_WIN32) && defined(QAPI_RUNTIME_EXPORT)
                #include "{RuntimeLinkEmitter.LocalTypesHeader}"
                #endif
                """
            );
        }

        var symbols = new SymbolWriter(Plan, Module, W);
        symbols.Around(kind, body);
        if (!Plan.ForQemu)
        {
            symbols.Alias(kind);
        }

        return Finish(Plan.Files.Stem(Module, kind) + ".c", FileRole.CSource);
    }

    /// <summary>A module's source, in which every function only passes its arguments on.</summary>
    protected GeneratedFile Source<T>(string kind, IEnumerable<string> includes, List<T> items, Action<T> define) =>
        items.Count == 0 ? EmptySource(kind) : Source(kind, includes, () =>
            {
                W.Write(Plan.ForQemu ? "" : "\nQAPI_BEGIN_GLUE\n");
                items.ForEach(define);
                W.Write(Plan.ForQemu ? "" : "\nQAPI_END_GLUE\n");
            });

    protected GeneratedFile EmptySource(string kind)
    {
        W.Line(
            $"""
            /* {Notice} */

            /* There is nothing to define here, but C allows no empty file. */
            typedef int q_nothing;
            """
        );
        return Finish(Plan.Files.Stem(Module, kind) + ".c", FileRole.Other);
    }

    protected GeneratedFile TraceEvents(string kind, Action body)
    {
        W.Line($"# {Notice}\n");
        body();
        return Finish(Plan.Files.Stem(Module, kind) + ".trace-events", FileRole.Other);
    }

    protected IfBlock If(Condition? condition) => new(W, condition);

    /// <summary>Starts a paragraph for a definition, inside its #if.</summary>
    protected IfBlock Paragraph(Definition definition)
    {
        W.Line();
        return If(Plan.Guards.Of(definition));
    }

    private void DeclareForOurRuntime(string kind, Action body)
    {
        W.Line(
            $"""

            #if QAPI_RUNTIME_ABI != {RuntimeAbi}
            #error "This file was generated for another version of the Qapi.Build runtime."
            #elif q_symbol_prefix_id != {RuntimeLinkEmitter.IdOf(Plan.Options.SymbolPrefix)}
            #error "This file has another SymbolPrefix than the runtime's headers. Give each prefix its own sources."
            #endif
            """
        );
        var symbols = new SymbolWriter(Plan, Module, W);
        symbols.Reclaim();
        symbols.Rename(kind);

        // The built-in types are part of the runtime.
        const string AsRuntime = "#pragma push_macro(\"q_generated\")\n#undef q_generated\n#define q_generated q_api\n";
        W.Write($"\n{(IsBuiltin ? AsRuntime : "")}{RuntimeFiles.BeginDeclarations("qapi/")}");
        symbols.Around(kind, body);
        W.Write($"\n{RuntimeFiles.EndDeclarations("qapi/")}");
        W.Write(IsBuiltin ? "#pragma pop_macro(\"q_generated\")\n" : "");
    }

    private void Include(IEnumerable<string> headers)
    {
        foreach (var header in headers)
        {
            W.Line($"#include \"{header}\"");
        }
    }

    private GeneratedFile Finish(string path, FileRole role) =>
        new(path, role, W.Take()) { IsRuntime = IsBuiltin && !Plan.ForQemu };
}
