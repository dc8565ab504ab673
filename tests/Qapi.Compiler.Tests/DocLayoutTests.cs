namespace Qapi.Compiler.Tests;

/// <summary>Where the parts of a doc comment start and end.</summary>
public sealed class DocLayoutTests
{
    private const string Brew = "{ 'command': 'brew', 'data': { 'cups': 'int', 'hot': 'bool' } }";

    [Theory]
    [InlineData("@cups: how many|    to make|@hot: warm them")]
    [InlineData("@cups: how many|    to make|    at once|@hot: warm them")]
    [InlineData("@hot: warm them|@cups: how many|    to make|    at once|Since: 1.0")]
    [InlineData("@hot: warm them|@cups: how many|    to make|    at once|  and a remark")]
    public void A_description_ends_at_the_next_one_or_at_an_outdent_after_two_lines(string lines) =>
        Source.Accept(Documented("|" + lines), Source.Options("10.2"));

    [Fact]
    public void An_outdent_after_one_further_line_is_an_error_in_10_2() =>
        Source.Expect(
            Documented("|@hot: warm them|@cups: how many|    to make|Since: 1.0").Replace("Since: 1.0", "[|Since: 1.0|]"),
            Source.Options("10.2"),
            504
        );

    private static string Documented(string lines) =>
        $"##\n# @brew:\n{string.Concat(lines.Split('|').Select(line => $"# {line}".TrimEnd() + "\n"))}##\n{Brew}";
}
