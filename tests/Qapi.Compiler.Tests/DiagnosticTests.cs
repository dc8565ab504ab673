using System.Text.RegularExpressions;

namespace Qapi.Compiler.Tests;

public sealed partial class DiagnosticTests
{
    [Fact]
    public void Independent_errors_come_in_one_run_with_no_follow_on_noise() =>
        Source.Expect(
            """
            { 'enum': 'Side', 'data': [ 'left' [|'right'|] ] }
            { 'struct': 'Broken', 'data': { 'a': [|}|] }
            { 'struct': 'User', 'base': 'Broken', 'data': { 'b': 'Broken', 'c': [|'Absent'|] } }
            { 'union': 'Choice', 'base': 'User', 'discriminator': 'maybe-in-broken', 'data': { 'left': 'Broken' } }
            { 'command': 'go', [|'retuns'|]: [ 'User' ], 'data': { 'side': 'Side' } }
            { 'event': [|'go'|] }
            """,
            null,
            106,
            101,
            401,
            202,
            402
        );

    [Theory]
    [InlineData(
        "{ 'enum': 'CacheMode', 'data': [] } { 'struct': 'Drive', 'data': { 'cache': 'CacheMod' } }",
        "member 'cache' of 'Drive' has unknown type 'CacheMod'; did you mean 'CacheMode'?"
    )]
    [InlineData("{ 'struct': 'A', 'data': { 'a': 'string' } }", "did you mean 'str'?")]
    [InlineData("{ 'command': 'a', 'allow_oob': true }", "did you mean 'allow-oob'?")]
    [InlineData("{ 'pragma': { 'docs-required': true } }", "did you mean 'doc-required'?")]
    [InlineData(
        "{ 'union': 'A', 'base': { 'kind': 'QType' }, 'discriminator': 'knid', 'data': {} }",
        "did you mean 'kind'?"
    )]
    [InlineData(
        "{ 'struct': 'B', 'data': {} } { 'union': 'A', 'base': { 'k': 'QType' }, 'discriminator': 'k', 'data': { 'qlst': 'B' } }",
        "did you mean 'qlist'?"
    )]
    [InlineData("{ 'command': \"a\" }", "single quotes; write 'a'")]
    [InlineData("// note", "comments start with '#', not '//'")]
    public void A_message_says_what_to_write(string schema, string advice) =>
        Assert.EndsWith(advice, Assert.Single(Source.Compile(schema).Diagnostics).Message);

    [Fact]
    public void A_clash_points_at_the_other_place_and_then_up_the_chain_of_includes()
    {
        var error = Source.Expect(
            """
            { 'command': 'go' }
            { 'include': 'a.json' }
            # file: a.json
              { 'include': 'sub/b.json' }
            # file: sub/b.json
            { 'command': [|'go'|] }
            """,
            null,
            402
        )[0];

        Assert.Equal(
            ["schema.json:1:14", "a.json:1:16", "schema.json:2:14"],
            error.Notes.Select(note => $"{note.Location}")
        );
    }

    [Fact]
    public void Every_code_has_an_entry_whose_example_gives_just_that_code()
    {
        var notFromASchemaAlone = Enumerable.Range(3, 97);
        var sources = Directory
            .GetFiles(Repository.PathOf("src/Qapi.Compiler/Diagnostics"))
            .Concat(Directory.GetFiles(Repository.PathOf("build")));
        var codes = sources
            .SelectMany(file => Code().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value.PadLeft(4, '0'));
        var entries = File.ReadAllText(Repository.PathOf("docs/diagnostics.md")).Split("\n### QAPI").Skip(1).ToList();

        Assert.Equal(codes.Distinct().Order(), entries.Select(entry => entry[..4]));
        Assert.All(entries, entry => Assert.Contains("\nFix: ", entry));
        foreach (var entry in entries.ExceptBy(notFromASchemaAlone.Select(code => $"{code:D4}"), entry => entry[..4]))
        {
            var example = Example().Match(entry);
            var text = example.Groups[2].Value;
            var options = Source.Options(example.Groups[1].Value) with
            {
                Baseline = text.Contains("# file: " + Pair.Baseline, StringComparison.Ordinal) ? Pair.Baseline : "",
                CheckExamples = true,
            };
            var found = Source.Compile(text, options).Diagnostics;
            Assert.Equal(["QAPI" + entry[..4]], found.Select(diagnostic => diagnostic.Code));
        }
    }

    [Fact]
    public void The_language_references_examples_make_one_valid_schema()
    {
        var examples = Page.Examples("docs/language.md", "qapi");

        Assert.Contains(
            "qmp_",
            Source.Accept(string.Concat(examples) + "# file: disks.json\n").TextOf("qapi-commands.h")
        );
    }

    [GeneratedRegex("""(?:new(?: Diagnostic)?\(\s*|Code="QAPI)(\d+)[,"]""")]
    private static partial Regex Code();

    [GeneratedRegex(@"```qapi ?(\S*)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
