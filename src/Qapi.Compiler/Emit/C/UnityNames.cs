using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// Keeps a schema's names apart from the runtime's private ones, and from those of the system headers that it includes,
/// when all are in one file. Nobody can list the latter, so every type and constant goes by another name in that file.
/// The linker sees neither. Where it does see the schema's name, the runtime's gives way.
/// </summary>
internal sealed class UnityNames
{
    private const string IfGcc = "#if defined(__GNUC__) && !defined(__clang__)";

    private readonly CPlan _plan;
    private readonly CodeWriter _w;
    private readonly List<string> _sharedSymbols;
    private readonly List<string> _conditions;
    private readonly HashSet<string> _runtimeFields;

    /// <param name="plan">The schema.</param>
    /// <param name="writer">The one file.</param>
    /// <param name="runtime">The runtime's sources.</param>
    /// <param name="generated">The schema's sources and headers.</param>
    public UnityNames(CPlan plan, CodeWriter writer, string runtime, string generated)
    {
        (_plan, _w) = (plan, writer);
        _sharedSymbols = [.. Symbols().Intersect(Words(runtime))];
        _conditions =
        [
            .. After("\n#if ", generated, c => c != '\n')
                .SelectMany(Words)
                .Where(word => Ascii.IsLetter(word[0]) && word != "defined" && !plan.Globals.Contains(word))
                .Distinct(),
        ];
        _runtimeFields = [.. After(" .", generated, Ascii.IsWord), .. After("qapi_policy.", generated, Ascii.IsWord)];
    }

    public void BeforeRuntime()
    {
        _w.Line("#define q_unity");
        Each("The schema has these names too.", _sharedSymbols, name => $"#define {name} q_runtime_{name}");
        Each("No system header may decide a condition.", _conditions, name => $"#pragma push_macro(\"{name}\")");
        _w.Line($"\n{IfGcc}\n#pragma GCC push_options\n#endif");
    }

    public void AfterRuntime()
    {
        _w.Line($"\n/* ======== The runtime ends here. ======== */\n\n{IfGcc}\n#pragma GCC pop_options\n#endif");
        _sharedSymbols.ForEach(name => _w.Line($"#undef {name}"));
        _conditions.ForEach(name => _w.Line($"#pragma pop_macro(\"{name}\")"));

        // A source that includes this file after the headers has the declarations already, by their own names.
        _w.Line($"\n#ifndef {_plan.Files.Guard(_plan.Main, _plan.Files.Stem(_plan.Main, "types") + ".h")}");
        Each("A system header may have macros with the names of fields.", Fields(), name => $"#undef {name}");
        Each(
            "It, or the runtime, may have any use for the names of types and constants.",
            [.. TypesAndConstants().Where(name => name != "defined")],
            name => _runtimeFields.Contains(name) ? $"#undef {name}" : $"#undef {name}\n#define {name} q_own_{name}"
        );
        _w.Line("#endif\n");
    }

    private static IEnumerable<string> Words(string text)
    {
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            end = End(text, start, Ascii.IsWord);
            if (end > start)
            {
                yield return text.Substring(start, end - start);
            }
        }
    }

    /// <summary>The run of wanted characters that follows each occurrence of a mark.</summary>
    private static IEnumerable<string> After(string mark, string text, Func<char, bool> isWanted)
    {
        for (var at = 0; (at = text.IndexOf(mark, at, StringComparison.Ordinal)) >= 0;)
        {
            at += mark.Length;
            yield return text.Substring(at, End(text, at, isWanted) - at);
        }
    }

    private static int End(string text, int at, Func<char, bool> isWanted)
    {
        while (at < text.Length && isWanted(text[at]))
        {
            at++;
        }

        return at;
    }

    private IEnumerable<SchemaType> Types() => _plan.Schema.Definitions.OfType<SchemaType>();

    private IEnumerable<string> Symbols() =>
        _plan
            .Globals.LinkerSymbols.Concat(
                _plan.Schema.Definitions.OfType<Command>().Select(_plan.Names.Handler).Where(_ => _plan.Options.Server)
            )
            .Concat(
                Types()
                    .Where(type => type is ObjectType { BaseType.IsImplicit: false })
                    .Select(type => $"qapi_{_plan.Names.Of(type)}_base")
            );

    private IEnumerable<string> TypesAndConstants() =>
        Types()
            .Where(type => !type.IsImplicit || type is EnumType)
            .Select(_plan.Names.Of)
            .Concat(Types().OfType<EnumType>().SelectMany(type => new EnumWriter(_plan, _w, type).Constants));

    private List<string> Fields() =>
        [.. _plan.FieldsOf(Types()).Where(name => name != "defined" && !_plan.Globals.Contains(name))];

    private void Each(string comment, List<string> names, Func<string, string> line)
    {
        if (names.Count > 0)
        {
            _w.Line($"\n/* {comment} */");
            names.ForEach(name => _w.Line(line(name)));
        }
    }
}
