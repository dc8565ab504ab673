namespace Qapi.Compiler.Tests;

public sealed class DialectTests
{
    private const string Known = """
        { 'enum': 'Side', 'data': [ 'left', 'right' ] } { 'struct': 'Point', 'data': { 'x': 'int' } }

        """;

    [Theory]
    [InlineData("10.2", 208, "{ 'union': [|'Old'|], 'data': { 'a': 'int' } }")]
    [InlineData("10.2", 208, "{ 'command': 'a', 'if': [|[|] 'A', 'B' ] }")]
    [InlineData("10.2", 208, "{ 'pragma': { [|'returns-whitelist'|]: [] } }")]
    [InlineData("10.2", 208, "{ 'struct': 'Ab', 'data': {}, 'features': [ [|'deprecated'|] ] }")]
    [InlineData(
        "10.2",
        403,
        "{ 'alternate': 'Ab', 'data': { 'a': 'Point' } } { 'event': 'E', 'data': [|'Ab'|], 'boxed': true }"
    )]
    [InlineData("10.2", 410, "{ 'alternate': 'Ab', 'data': { 'a': 'str', [|'b'|]: 'int' } }")]
    [InlineData("10.2", 410, "{ 'alternate': 'Ab', 'data': { 'a': 'number', [|'b'|]: 'int' } }")]
    [InlineData("10.2", 411, "{ 'command': [|'a'|], 'data': { 'b': { 'type': 'int', 'if': 'X' } } }")]
    [InlineData("10.2", 412, "{ 'command': 'qom-get', 'returns': [|'any'|] }")]
    [InlineData("2.7", 208, "{ 'command': 'a', [|'if'|]: 'A' }")]
    [InlineData("2.7", 208, "{ [|'pragma'|]: {} }")]
    [InlineData("2.7", 208, "{ 'struct': 'A', 'data': { 'a': [|'null'|] } }")]
    [InlineData("2.7", 208, "{ 'enum': 'A', 'data': [ [|{|] 'name': 'a' } ] }")]
    [InlineData("2.7", 208, "{ 'alternate': [|'A'|], 'data': { 'a': 'int' } }")]
    [InlineData("2.7", 208, "{ 'alternate': 'A', 'data': { 'a': 'int', 'b': [ [|'int'|] ] } }")]
    [InlineData(
        "2.7",
        208,
        "{ 'union': [|'A'|], 'base': { 'k': 'Side' }, 'discriminator': 'k', 'data': { 'left': 'Point' } }"
    )]
    public void A_releases_dialect_refuses_what_the_unset_one_accepts(string dialect, int code, string schema)
    {
        Source.Expect(Known + schema, Source.Options(dialect), code);
        Source.Accept(Known + schema);
    }

    [Theory]
    [InlineData("{ [|'type'|]: 'A', 'data': {} }", "write 'struct'")]
    [InlineData("{ 'union': 'A', 'discriminator': [|{|]}, 'data': { 'a': 'int', 'b': 'str' } }", "write 'alternate'")]
    [InlineData(
        "{ 'union': 'A', 'base': { 'k': 'str' }, 'discriminator': [|'k'|], 'data': { 'a': 'Point' } }",
        "enum type"
    )]
    [InlineData("{ 'union': 'A', 'base': [|'Point'|], 'data': { 'a': 'int' } }", "add a 'discriminator'")]
    [InlineData("{ 'struct': 'A', 'data': { 'a': [|{|] 'b': 'int' } } }", "define the struct")]
    [InlineData("{ 'struct': 'A', 'data': { 'a': [|'**'|] } }", "write 'any'")]
    [InlineData("{ 'command': 'a', 'gen': [|'no'|] }", "write false")]
    [InlineData("{ 'enum': 'A', 'data': [ [|'v1.1'|] ] }", "write '-'")]
    public void An_old_construct_names_todays_spelling_and_the_legacy_dialect(string schema, string today)
    {
        var error = Source.Expect(Known + schema, null, 209)[0];

        Assert.Contains(today, error.Message);
        Assert.Contains("'legacy'", error.Message);
        Source.Accept(Known + schema, Source.Options("legacy"));
    }

    [Fact]
    public void Comma_slips_are_warnings_in_the_legacy_dialect()
    {
        const string Schema = "{ 'enum': 'A', 'data': [ 'a' [|'b'|][|,|] ] }";

        Assert.All(Source.Expect(Schema, Source.Options("legacy"), 106, 107), slip => Assert.True(slip.IsWarning));
        Assert.Contains("A_B,", Source.Compile(Schema, Source.Options("legacy")).TextOf("qapi-types.h"));
    }

    [Fact]
    public void Pragmas_grant_their_exceptions() =>
        Source.Accept(
            """
            { 'struct': 'Loud', 'data': { 'Big_Name': 'int' } }
            { 'command': 'old_style', 'returns': 'int' }
            { 'pragma': { 'member-name-exceptions': [ 'Loud' ], 'command-name-exceptions': [ 'old_style' ],
                          'command-returns-exceptions': [ 'old_style' ] } }
            """,
            Source.Options("10.2")
        );

    [Fact]
    public void Escapes_are_decoded() =>
        Assert.Contains("qmp_abc(", Source.Accept(@"{ 'command': '\u0061b\u0063' }").TextOf("qapi-commands.h"));
}
