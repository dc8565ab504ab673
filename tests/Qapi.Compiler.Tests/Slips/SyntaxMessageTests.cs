namespace Qapi.Compiler.Tests.Slips;

/// <summary>Each slip of syntax gives one error, with this span and this advice.</summary>
public sealed class SyntaxMessageTests
{
    private const string Required = "{ 'pragma': { 'doc-required': true } }\n";
    private const string Brew = "{ 'command': 'brew' }\n";

    [Fact]
    public void A_file_in_double_quotes_gets_one_error() =>
        Expect(
            104,
            "{ [|\"command\"|]: \"a\" }\n"
                + string.Concat(Enumerable.Range(0, 600).Select(i => $"{{ \"command\": \"a{i}\" }}\n")),
            "write 'command', and likewise in 1201 more places in this file"
        );

    [Theory]
    [InlineData(112, "{ 'struct': 'Cup', 'data': { 'a': 'in[|\u200B|]t' } }", "U+200B (zero-width space)")]
    [InlineData(112, "{ 'struct': 'Cup', 'data[|\u00A0|]': {} }", "U+00A0 (no-break space)")]
    [InlineData(112, "{ 'command': 'a[|\u2013|]b' }", "(en dash) cannot stand in this string; write an ASCII '-'")]
    [InlineData(112, "{ 'struct': 'Cup', 'data': { 'a': 'b[|\u043E|]ol' } }", "(Cyrillic letter)")]
    [InlineData(120, "{ 'command':[|\u200B|] 'a' }", "U+200B (zero-width space) stands here; remove it")]
    [InlineData(120, Brew + "[|\uFEFF|]{ 'command': 'a' }", "U+FEFF (byte-order mark)")]
    [InlineData(104, "{ [|‘command’|]: ‘a’ }", "not U+2018 (curly quote); write 'command'")]
    [InlineData(104, "{ 'command': [|'a’|] }", "not U+2019 (curly quote); write 'a'")]
    [InlineData(104, "{ 'command': [|`a`|] }", "write 'a'")]
    public void A_character_that_fools_the_eye_is_named(int code, string schema, string message) =>
        Expect(code, schema, message);

    [Fact]
    public void A_path_may_have_any_character_but_an_error_spells_out_an_invisible_one()
    {
        Source.Accept("{ 'include': 'a\u2013\u00A0b.json' }\n# file: a\u2013\u00A0b.json\n");
        var error = Source.Expect("{ 'include': [|'a\u200B.json'|] }\n# file: a.json\n", null, 1)[0];

        Assert.Contains("'a<U+200B>.json'", error.Message);
    }

    [Theory]
    [InlineData("[|# @brew:|]\n##\n" + Brew, "start it with a line '##'")]
    [InlineData("[|##|]\n# Drinks\n\n##\n# @brew:\n##\n" + Brew, "end it with a line '##'")]
    public void The_doc_comment_that_lacks_a_frame_line_is_blamed(string schema, string message) =>
        Assert.Contains(message, Source.Expect(schema, Source.Options("10.2"), 502)[0].Message);

    [Fact]
    public void A_missing_main_file_gets_no_source_line()
    {
        var outcome = Generator.Run("--check", "absent.json");

        Assert.Equal(
            "absent.json:1:1: error QAPI0001: cannot read 'absent.json': there is no such file",
            outcome.Fails().Text.Trim()
        );
    }

    private static void Expect(int code, string schema, string message) =>
        Assert.All(["", "10.2"], dialect =>
            Assert.Contains(message, Source.Expect(schema, Source.Options(dialect), code)[0].Message)
        );
}
