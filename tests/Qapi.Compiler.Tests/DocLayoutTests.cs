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
            Documented("|@hot: warm them|@cups: how many|    to make|Since: 1.0")
                .Replace("Since: 1.0", "[|Since: 1.0|]"),
            Source.Options("10.2"),
            504
        );

    [Theory]
    [InlineData("")]
    [InlineData("10.2")]
    public void An_indented_introduction_reads_like_one_at_the_margin(string dialect)
    {
        const string Rest = "||@cups: how many||@hot: warm them||Later::||  more";

        Assert.Equal(
            CSharp(Documented("|Make tea,|slowly::||  kettle|    on||- then|  pour" + Rest), dialect),
            CSharp(
                Documented("    Make tea,|    slowly::||      kettle|        on||    - then|      pour" + Rest),
                dialect
            )
        );
    }

    [Fact]
    public void An_introduction_may_start_on_the_line_of_the_name() =>
        Assert.Equal(
            CSharp(Documented("|Make tea,|slowly."), ""),
            CSharp(Documented("    slowly.").Replace("@brew:", "@brew: Make tea,"), "")
        );

    [Fact]
    public void What_looks_like_a_description_inside_an_introduction_is_its_text() =>
        Assert.Contains("<c>cups</c>: at most nine", CSharp(Documented("    Make tea.|    @cups: at most nine"), ""));

    private static string CSharp(string schema, string dialect) =>
        string.Concat(
            Source
                .Accept(schema, Source.Options(dialect) with { Languages = Languages.CSharp })
                .Files.Select(file => file.Text)
        );

    private static string Documented(string lines) =>
        $"##\n# @brew:\n{string.Concat(lines.Split('|').Select(line => $"# {line}".TrimEnd() + "\n"))}##\n{Brew}";
}
