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
