using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Examples;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax.Json;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Tests;

public sealed partial class ComparisonPropertyTests
{
    private static readonly CompilerOptions Options = Pair.Options with
    {
        Dialect = Dialect.Legacy,
        ChangeReport = ["c.json"],
    };

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void A_schema_is_compatible_with_itself_and_with_any_renaming_of_its_types(int seed)
    {
        var schema = UsingEveryType(seed);
        var renamed = Rename(schema, new Random(seed));

        Assert.NotEqual(schema, renamed);

        // A random schema uses types in builds that lack them.
        var checks = Source.Compile(renamed, new() { Dialect = Dialect.Legacy, Languages = Languages.None });
        Assert.Empty(checks.Diagnostics.Where(found => found.Code != "QAPI0414").Select(Source.Describe));
        Assert.Empty(Changes(schema, schema)!);
        Assert.Empty(Changes(schema, renamed)!);
        Assert.Empty(Changes(renamed, schema)!);
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void If_a_valid_request_is_now_refused_a_change_that_matters_is_reported(int seed)
    {
        var (old, random, refusals) = (UsingEveryType(seed), new Random(seed), 0);
        var command = Probe(old);
        var places = Editable().Matches(old);
        string[] words = ["'str'", "'int'", "'uint8'", "'QType'", "'bool'", "'any'", "'", "'*", "'none':", "'qnum':"];
        for (var round = 0; round < 100; round++)
        {
            var place = places[random.Next(places.Count)];
            var now = old.Remove(place.Index, place.Length).Insert(place.Index, words[random.Next(words.Length)]);

            // Some schemas have few edits that matter, and this one always does.
            now = round == 0 ? old.Replace("'first': 'int'", "'first': 'bool'") : now;
            if (Changes(old, now) is not { } changes)
            {
                continue;
            }

            var type = Probe(now);
            var requests = Enumerable
                .Range(0, 20)
                .Select(_ => Sample(command, random, depth: 0)!.ToJsonString())
                .Append("{\"first\": 1}");
            if (requests.FirstOrDefault(request => Fits(request, command) && !Fits(request, type)) is { } refused)
            {
                refusals++;
                Assert.True(changes.Any(change => $"{change!["verdict"]}" != "compatible"), $"{refused}\n{now}");
            }
        }

        Assert.NotEqual(0, refusals);
    }

    /// <summary>A random schema in one file, with a command that takes and returns each of its types.</summary>
    private static string UsingEveryType(int seed)
    {
        var text = Includes()
            .Replace(new RandomSchema(seed).Accepted(Options with { Baseline = "", ChangeReport = [] }), "");
        var members = NamedTypes(text).Select((type, index) => $", '*m{index}': '{type.Name}'");
        return text
            + $"{{ 'struct': 'Everything', 'data': {{ 'first': 'int'{string.Concat(members)} }} }}\n"
            + "{ 'command': 'probe', 'data': 'Everything', 'boxed': true, 'returns': 'Everything' }\n";
    }

    private static Schema Model(string text) => Pair.Model(Source.Main, Source.InMemory(text));

    private static SchemaType Probe(string text) => Model(text).Definitions.OfType<Message>().Last().Data!.Type;

    private static IEnumerable<SchemaType> NamedTypes(string text) =>
        Model(text).Definitions.OfType<SchemaType>().Where(type => type is { IsImplicit: false } and not ArrayType);

    /// <summary>Null if the new text is no schema.</summary>
    private static JsonArray? Changes(string old, string now) =>
        Source.Compile(Pair.Join(old, now), Options).Reports is [var report]
            ? JsonNode.Parse(report.Text)!["changes"]!.AsArray()
            : null;

    private static string Rename(string text, Random random)
    {
        var names = NamedTypes(text)
            .OrderBy(_ => random.Next())
            .Select((type, index) => (type.Name, $"T{index}"))
            .ToDictionary();
        var edits = new SortedDictionary<int, (int End, string Name)>();
        foreach (var definition in Model(text).Definitions.Where(definition => definition is not ArrayType))
        {
            Edit(definition.Span!, definition.IsImplicit ? null : names.GetValueOrDefault(definition.Name));
            Uses.Visit(definition, (_, use) =>
            {
                var type = (use.Type as ArrayType)?.Element ?? use.Type;
                var isKind = type is EnumType { IsImplicit: true } && text.HasAt(use.Span.Start + 1, use.Name);
                var name = type.IsImplicit ? null : names.GetValueOrDefault(use.Name);
                Edit(use.Span, isKind ? names[type.Author.Name] + "Kind" : name);
            });
        }

        return edits
            .Reverse()
            .Aggregate(text, (now, edit) => $"{now[..edit.Key]}'{edit.Value.Name}'{now[edit.Value.End..]}");

        void Edit(SourceSpan span, string? name)
        {
            if (name is not null)
            {
                edits[span.Start] = (span.End, name);
            }
        }
    }

    private static bool Fits(string json, SchemaType type) =>
        new ValueChecker(new DiagnosticBag()).Check(
            new JsonReader(new SourceFile("", json).Span(0, json.Length)).Read()!,
            type,
            ""
        )
            is [];

    /// <summary>A value that is likely to fit.</summary>
    private static JsonNode? Sample(SchemaType type, Random random, int depth) =>
        type switch
        {
            _ when depth > 6 => null,
            ArrayType array => new JsonArray(Sample(array.Element, random, depth + 1)),
            EnumType { Values: [_, ..] values } => values[random.Next(values.Count)].Name,
            AlternateType => Sample(type.Branches[random.Next(type.Branches.Count)].Type, random, depth + 1),
            ObjectType members => Fill([], members, random, depth),
            { JsonKind: JsonKind.Integer or JsonKind.Number } => type.Name == "uint8" ? 200 : 70_000,
            { JsonKind: JsonKind.Boolean or JsonKind.Any } => true,
            { JsonKind: JsonKind.String } => "text",
            _ => null,
        };

    private static JsonObject Fill(JsonObject value, ObjectType type, Random random, int depth)
    {
        foreach (
            var member in type.AllMembers().Where(member => !member.IsOptional || random.Next(depth == 0 ? 8 : 2) == 0)
        )
        {
            value[member.Name] = Sample(member.Type, random, depth + 1);
        }

        var branch = type.Branches.FirstOrDefault(each => each.Name == $"{value[type.Variants!.TagName]}");
        return branch is null ? value : Fill(value, (ObjectType)branch.Type, random, depth);
    }

    [GeneratedRegex(@"\{ 'include': '[^']*' \}|# file: .*")]
    private static partial Regex Includes();

    [GeneratedRegex(@"'(str|int|uint8|number|bool|any|QType)'|'\*|'none':|'(?=[a-z-]+': ')")]
    private static partial Regex Editable();
}
