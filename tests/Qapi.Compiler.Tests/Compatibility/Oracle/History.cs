using CsCheck;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Tests;

/// <summary>A random schema, random edits to it, and the build in which the two versions meet.</summary>
internal sealed record History(Sketch[] Sketches, Edit[] Edits, History.Use Usage, bool HasUnstable, bool HasX)
{
    private const int ValuesOfEachType = 60;

    /// <summary>Where the values come from.</summary>
    internal enum Use
    {
        Commands,
        TypesAlone,
        TypeInOnly,
    }

    public static Gen<History> Any(Use usage) =>
        Gen.Select(
            Sketch.Any.Array[1, 14],
            Edit.Any.Array[1, 60],
            Gen.Bool,
            Gen.Bool,
            (sketches, edits, hasUnstable, hasX) => new History(sketches, edits, usage, hasUnstable, hasX)
        );

    /// <summary>
    /// Makes each edit that leaves a valid schema about which the check says nothing, so that every refusal is one
    /// that it missed. Returns how many values were read, and a description of the first such refusal.
    /// </summary>
    public (int Values, string? Refusal) Try(RealReader reader, Func<string, string, CompilerOptions, bool> isSilent)
    {
        var commands = Sketches.Take(Usage == Use.Commands ? 4 : 0).Select(sketch => sketch with { Kind = "command" });
        var schema = Sketches.Concat(commands).Aggregate(new List<Sketch>(), WithIfValid);
        var old = Sketch.Write(schema);
        var sources = Sources(Model(old));
        var options = Pair.Options with { Only = Usage == Use.TypeInOnly ? [.. sources.Select(it => it.Name)] : [] };
        foreach (var edit in sources.Count == 0 ? [] : Edits)
        {
            var edited = edit.Apply(schema);
            var text = Sketch.Write(edited);
            schema = isSilent(old, text, options) && IsValid(text) ? edited : schema;
        }

        var now = Sketch.Write(schema);
        var (random, successors) = (new Random(1), Model(now).ToDictionary(it => it.Name.TrimEnd('x')));
        var values = new List<(string Type, RandomValue Value)>();
        foreach (var source in now == old ? [] : sources)
        {
            var successor = successors.GetValueOrDefault(source.Name);
            if (successor is not null && RandomValue.IsBuilt(successor, HasX))
            {
                values.AddRange(
                    Enumerable
                        .Range(0, ValuesOfEachType)
                        .Select(_ => RandomValue.Of(TypeOf(source), random, HasX))
                        .OfType<RandomValue>()
                        .DistinctBy(value => value.Json)
                        .Select(value => (TypeOf(successor).Name, value))
                );
            }
            else if (successor is not null || !MayBeAbsent(source, schema))
            {
                return (0, $"'{source.Name}' is gone.\n{Describe(old, now, options)}");
            }
        }

        var errors = values.Count == 0 ? [] : reader.Read(now, HasX, [.. values.Select(it => (it.Type, it.Value.Json))]);
        var refusals = values
            .Zip(errors, (it, error) => (it.Type, it.Value, Error: error))
            .Where(it => it.Error != "" && !WasFreeToGo(it.Value, it.Error))
            .OrderBy(it => it.Value.Json.Length)
            .Select(it => $"{it.Type} refuses {it.Value.Json}: {it.Error}\n{Describe(old, now, options)}");
        return (values.Count, refusals.FirstOrDefault());
    }

    private static bool IsValid(string text) =>
        Compilation.Run(Source.Main, RealReader.Options, Source.InMemory(text), emit: false).Succeeded;

    private static List<Definition> Model(string text) =>
        [
            .. Pair.Model(Source.Main, Source.InMemory(text))
                .Definitions.Where(definition => definition is { IsImplicit: false } and not ArrayType),
        ];

    private static SchemaType TypeOf(Definition source) => (source as Message)?.Data!.Type ?? (SchemaType)source;

    // A type that has been renamed may stand for one that is gone.
    private static bool MayBeAbsent(Definition source, List<Sketch> now) =>
        source is Message ? RandomValue.Has(source, Feature.Deprecated) : now.Exists(sketch => sketch.Suffix != "");

    private static bool WasFreeToGo(RandomValue value, string error) =>
        value.DeprecatedMembers.Exists(path => error == $"Parameter '{path}' is not known")
        || value.DeprecatedValues.Exists(path =>
            error.StartsWith($"Parameter '{path}' cannot be", StringComparison.Ordinal)
        );

    private List<Sketch> WithIfValid(List<Sketch> schema, Sketch sketch)
    {
        List<Sketch> longer =
        [
            .. schema,
            sketch with
            {
                Kind = sketch.Kind == "command" && Usage == Use.TypesAlone ? "struct" : sketch.Kind,
                Own = Marked(sketch.Own),
                Parts = [.. sketch.Parts.Select(Marked)],
            },
        ];
        return IsValid(Sketch.Write(longer)) ? longer : schema;

        Sketch.Part Marked(Sketch.Part part) => HasUnstable || part.Mark != "unstable" ? part : part with { Mark = "" };
    }

    /// <summary>The commands that clients may rely on, or the types of files.</summary>
    private List<Definition> Sources(List<Definition> definitions)
    {
        if (Usage == Use.Commands && definitions.Exists(definition => definition is Message))
        {
            return definitions.FindAll(definition =>
                definition is Message
                && RandomValue.IsBuilt(definition, HasX)
                && !RandomValue.Has(definition, Feature.Unstable)
            );
        }

        var objects = definitions.FindAll(definition => definition is ObjectType or AlternateType);
        return Usage == Use.TypeInOnly
            ? [.. objects.TakeLast(2)]
            : objects.FindAll(type => !Uses.Reach(definitions.Where(other => other != type)).Contains(type));
    }

    private string Describe(string old, string now, CompilerOptions options) =>
        $"Built {(HasX ? "with" : "without")} X. Only: {string.Join(',', options.Only)}\nOld:\n{old}New:\n{now}";
}
