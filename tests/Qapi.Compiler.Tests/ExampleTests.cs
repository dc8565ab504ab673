using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Examples;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax.Json;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Tests;

public sealed class ExampleTests
{
    private const string Definitions = """
        { 'command': 'brew', 'data': 'Order', 'boxed': true, 'returns': [ 'Cup' ] }
        { 'enum': 'Tea', 'data': [ 'green', 'black' ] }
        { 'struct': 'Green', 'data': { 'heat': 'uint8', 'lid': { 'type': 'bool', 'if': 'LIDS' } } }
        { 'union': 'Order', 'base': { 'tea': 'Tea', '*with': 'Extra' }, 'discriminator': 'tea', 'data': { 'green': 'Green' } }
        { 'alternate': 'Extra', 'data': { 'names': [ 'str' ], 'none': 'null' } }
        { 'struct': 'Cup', 'data': { 'volume': 'size', 'tea': 'Tea' } }
        { 'command': 'rinse', 'gen': false, 'allow-oob': true }
        { 'event': 'DRY', 'data': { 'since': 'number' } }
        """;

    private const string Brew = "-> { 'execute': 'brew', 'arguments': ";

    private static readonly CompilerOptions Options = new() { CheckExamples = true };

    [Theory]
    [InlineData(Brew + "{ 'tea': 'green',~   'heat': 80 } }~<- { 'return': [ { 'volume': -1, 'tea': 'black' } ] }")]
    [InlineData(Brew + "{ 'tea': 'green', 'heat': 80, 'lid': true, 'with': null } }~~And so on.")]
    [InlineData(Brew + "{ 'tea': 'coffee' } }~<- { 'error': { 'class': 'GenericError', 'desc': 'No' } }")]
    [InlineData(
        Brew
            + "{ 'tea': 'black' }, 'id': 1 }~-> { 'exec-oob': 'rinse', 'id': 2 }~<- { 'return': [], 'id': 1 }~<- { 'return': {}, 'id': 2 }"
    )]
    [InlineData(
        "-> { 'execute': 'rinse', 'arguments': { 'any': 1 } }~<- { 'event': 'DRY', 'data': { 'since': 1 } }~   { 'return': {} }"
    )]
    [InlineData(Brew + "{ 'tea': 'black' } }~-> { 'execute': 'rinse' }~<- { 'return': [] }~<- { 'return': {} }")]
    [InlineData(Brew + "{ 'tea': 'black' } }~-> { 'execute': 'rinse' }~<- { 'return': {} }")]
    [InlineData("-> { 'execute': 'rinse', 'id': 1 }~<- { 'return': {} }~<- { 'return': [] }")]
    [InlineData("<- { 'QMP': {} }~-> { 'execute': 'qmp_capabilities' }~<- { 'return': {} }")]
    [InlineData("-> what a client sends~<- ... what it gets ...")]
    [InlineData("<- { 'return': [ { 'volume': 1, ... }, { ... }, {…} ... ] }")]
    [InlineData("<- { 'return': [ { 'volume': ..., 'tea': <some tea> }, [...], ... many more ... ] }")]
    [InlineData("<- { 'return': [ { \"...\": \"...\" }, { 'volume': \"...\", 'tea': \"...\" }, etc. ] }")]
    [InlineData("<- { 'return': [ /* none */ ] // as yet~}")]
    [InlineData("<- { 'return': [ /* none~   as yet */ ] }")]
    [InlineData("<- { 'return': [ { 'volume': 1, 'tea': 'black' },~...~}")]
    [InlineData("-> { 'execute': 'brew', ... }")]
    public void A_right_example_passes(string lines) => Source.Accept(Documented(lines), Options);

    [Theory]
    [InlineData(
        Brew + "{ 'tea': [|'gren'|], 'heat': 1 } }",
        804,
        "arguments.tea is 'gren', which is no value of 'Tea'; did you mean 'green'?"
    )]
    [InlineData(
        Brew + "{ 'tea': 'green',~[|'heet'|]: 1 } }",
        804,
        "arguments has the unknown member 'heet'; did you mean 'heat'?"
    )]
    [InlineData(Brew + "{ 'tea': 'black', [|'heat'|]: 1, ... } }", 804, "has the unknown member 'heat'; remove it")]
    [InlineData(Brew + "[|{|] 'tea': 'green' } }", 804, "arguments lacks 'heat'; add it, or '...' to leave some out")]
    [InlineData(Brew + "{ 'tea': 'green', 'heat': [|256|] } }", 804, "must be a whole number from 0 to 255, not 256")]
    [InlineData(Brew + "{ 'tea': 'green', 'heat': [|1.0|] } }", 804, "from 0 to 255, not 1.0")]
    [InlineData(Brew + "{ 'tea': 'green', 'heat': [|'9'|] } }", 804, "not the string '9'; write it without quotes")]
    [InlineData(Brew + "{ 'tea': 'black', 'with': [|7|] } }", 804, "arguments.with must be an array or null, not 7")]
    [InlineData(
        Brew + "{ 'tea': 'black', 'with': [ 'a', [|7|] ] } }",
        804,
        "arguments.with[1] must be a string, not 7; put it in quotes"
    )]
    [InlineData("-> [|{|] 'execute': 'brew' }", 804, "arguments lacks 'tea'; add it, or '...' to leave some out")]
    [InlineData("<- { 'return': [|{|] } }", 804, "return must be an array, not an object; put it in '[' and ']'")]
    [InlineData(
        "<- { 'return': [ [|{|] 'volume': 1 }, { 'volume': 2 } ] }",
        804,
        "return[0] lacks 'tea'; add it, or '...' to leave some out"
    )]
    [InlineData(
        "-> { 'execute': 'rinse' }~<- { 'return': { [|'ok'|]: 1 } }",
        804,
        "of command 'rinse', return has the unknown member 'ok'; remove it"
    )]
    [InlineData(
        "<- [|{|] 'event': 'DRY' }",
        804,
        "of event 'DRY', data lacks 'since'; add it, or '...' to leave some out"
    )]
    [InlineData("-> { 'execute': [|'bew'|] }~<- { 'return': 1 }", 803, "unknown command 'bew'; did you mean 'brew'?")]
    [InlineData("-> { 'execute': [|{|] 'brew': {} } }", 802, "the command's name must be a string")]
    [InlineData("<- { 'event': [|'query-commands'|] }", 803, "use one that the schema defines")]
    [InlineData("<- { 'event': [|'dry'|] }", 803, "unknown event 'dry'; did you mean 'DRY'?")]
    [InlineData("-> { 'execute': 'brew', [|'argument'|]: {} }", 802, "did you mean 'arguments'?")]
    [InlineData("-> { [|'exec-oob'|]: 'brew', ... }", 802, "cannot run out of band; write 'execute'")]
    [InlineData("<- [|{|] 'volume': 1 }", 802, "a result goes in { \"return\": ... }")]
    [InlineData("<- { 'error': [|'no'|] }", 802, "an error is an object with 'class' and 'desc'")]
    [InlineData("-> { 'execute': 'brew'~[|'|]arguments': {} }~<- { 'return': 1 }", 801, "expected ',' or '}'")]
    [InlineData("<- { 'return': [ [|0x10|] ] }", 801, "'0x10' is no decimal number, and a string needs quotes")]
    [InlineData("<- { 'return': [], [|'return'|]: [] }", 801, "the member 'return' appears twice")]
    [InlineData("<- { 'return': [][||]~~<- { 'return': [] }", 801, "expected ',' or '}'")]
    public void A_wrong_example_gets_one_warning_at_its_fault(string lines, int code, string ending)
    {
        var found = Source.Expect(Documented(lines), Options, code)[0];

        Assert.EndsWith(ending, found.Message);
        Assert.True(found.IsWarning);
        Source.Accept(Documented(lines));
    }

    [Theory]
    [InlineData("<- { 'return': [ [|{|] 'volume': 1 }, ... ] }")]
    [InlineData("<- { 'return': [ { 'volume': 1, ... }, [|{|] 'volume': 2 } ] }")]
    [InlineData("<- { 'return': [ [|{|] 'volume': 1 } ], ... }")]
    [InlineData(Brew + "[|{|] 'tea': 'green', 'with': [ 'milk', ... ] } }")]
    [InlineData("<- [|{|] 'event': 'DRY', 'timestamp': { ... } }")]
    public void An_elision_excuses_only_the_object_or_array_in_which_it_stands(string lines) =>
        Assert.Contains(" lacks ", Source.Expect(Documented(lines), Options, 804)[0].Message);

    [Theory]
    [InlineData("'size'", "'1G'", "the string '1G'; JSON has no suffixes, so write the bytes: 1073741824")]
    [InlineData("'int'", "'1.5 MiB'", "so write the bytes: 1572864")]
    [InlineData("'uint8'", "'999999999E'", "JSON has no suffixes")]
    [InlineData("'size'", "'0x1000'", "write 4096, in decimal and without quotes")]
    [InlineData("'uint8'", "'300'", "not the string '300'")]
    [InlineData("'int'", "'1.5'", "not the string '1.5'")]
    [InlineData("'int'", "'many'", "not the string 'many'")]
    [InlineData("'number'", "'1.5'", "write it without quotes")]
    [InlineData("'bool'", "'on'", "write true")]
    [InlineData("'bool'", "'maybe'", "not the string 'maybe'")]
    [InlineData("'QType'", "1", "must be a string, not 1")]
    public void Advice_on_quotes_is_given_only_if_it_would_help(string type, string json, string ending)
    {
        var schema = $$"""
            ##
            # -> { 'execute': 'fill', 'arguments': { 'size': [|{{json}}|] } }
            ##
            { 'command': 'fill', 'data': { 'size': {{type}} } }
            """;

        Assert.EndsWith(ending, Source.Expect(schema, Options, 804)[0].Message);
    }

    [Fact]
    public void Many_small_objects_of_a_large_type_get_one_short_warning()
    {
        var numbers = Enumerable.Range(0, 10_000).ToList();
        var schema = $$"""
            ##
            # <- { 'event': 'BIG', 'data': { 'all': [ {{string.Join(
                ",",
                numbers.Select(_ => "{ 'm1': 'v9999' }")
            )}} ] } }
            ##
            { 'enum': 'Many', 'data': [ {{string.Join(",", numbers.Select(i => $"'v{i}'"))}} ] }
            { 'struct': 'Big', 'data': { {{string.Join(",", numbers.Select(i => $"'m{i}': 'Many'"))}} } }
            { 'event': 'BIG', 'data': { 'all': [ 'Big' ] } }
            """;

        var found = Source.Compile(schema, Options with { Languages = Languages.None }).Diagnostics;

        Assert.Contains("all[0] lacks 'm0', 'm2', 'm3', 'm4', 'm5', 'm6' and 9993 more;", Assert.Single(found).Message);
    }

    [Fact]
    public void An_example_in_free_text_is_checked_too() =>
        Source.Expect(Definitions + "\n##\n# -> { 'execute': [|'pour'|] }\n##\n", Options, 803);

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void A_mutated_example_never_throws(int seed)
    {
        var random = new RandomSchema(seed);
        const string Lines =
            Brew + "{ 'tea': 'green', 'with': [ '\\ud83d\\ude00' ] } }~<- { 'return': [ { 'volume': 1e3 }, ... ] }";

        Assert.All(
            Enumerable
                .Range(0, 200)
                .SelectMany(_ =>
                    Source
                        .Compile(Documented(random.Mutate(Lines)), Options with { Languages = Languages.None })
                        .Diagnostics
                ),
            found => Assert.NotEmpty(new DiagnosticFormatter("", false).Format(found))
        );
    }

    /// <summary>The table has QEMU's answers, to which the C runtime is held too. It was built with no condition.</summary>
    [SkippableFact]
    public void Values_are_judged_as_the_C_runtime_judges_them()
    {
        var rows = Tools.QemuValues().Where(row => row[0] == "json").ToList();
        var schema = Pair.Model(Tools.QemuSchema("10.2"), new DiskSources());
        var types = schema
            .Definitions.Concat(schema.Builtins.Definitions)
            .OfType<SchemaType>()
            .ToDictionary(type => type.Name);

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var reader = new JsonReader(new SourceFile("", row[2]).Span(0, row[2].Length));
            var misfits =
                reader.Read() is { } value && reader.Peek() is null
                    ? new ValueChecker(new DiagnosticBag()).Check(value, types[row[1]], "")
                    : null;

            Assert.Equal(row[3], misfits is [] ? "ok" : "error");
        });
    }

    private static string Documented(string lines) =>
        $"##\n# @brew:\n#\n# .. qmp-example::\n#\n#     {lines.Replace("~", "\n#     ")}\n##\n{Definitions}";
}
