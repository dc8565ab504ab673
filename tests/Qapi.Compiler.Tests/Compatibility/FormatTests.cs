namespace Qapi.Compiler.Tests;

/// <summary>Types that describe files, and that no command or event has to reach.</summary>
public sealed class FormatTests
{
    private const string Menu = """
        { 'enum': 'Tea', 'data': [ 'green', 'black' ] }
        { 'struct': 'Priced', 'data': { 'cents': 'int' } }
        { 'struct': 'Drink', 'base': 'Priced', 'data': { 'tea': 'Tea' } }
        { 'struct': 'Menu', 'data': { 'drinks': [ 'Drink' ], '*next': 'Menu' } }

        """;

    private const string Served = Menu + "{ 'command': 'get-menu', 'returns': 'Menu' }";

    [Theory]
    [InlineData(", 'black'", "", "error 705")]
    [InlineData("'black'", "'black', 'white'", "")]
    [InlineData("'*next'", "'next'", "error 703")]
    [InlineData("'cents'", "'*cents'", "")]
    [InlineData("'int'", "'uint8'", "warning 707")]
    [InlineData("'struct': 'Menu',", "'struct': 'Menu', 'if': 'X',", "warning 708")]
    [InlineData("'Drink'", "'Item'", "")]
    [InlineData("'Menu'", "'Card'", "")]
    public void A_schema_without_commands_and_events_counts_as_sent(string old, string now, string verdict) =>
        Assert.Equal(verdict, Pair.Verdicts(Menu, Menu.Replace(old, now)));

    [Fact]
    public void A_break_is_told_in_terms_of_files() =>
        Assert.StartsWith(
            "value 'black' of 'Tea' was removed, so files that have it are refused (at Menu.drinks[].tea=black); ",
            Assert.Single(Pair.Compare(Menu, Menu.Replace(", 'black'", ""))).Message
        );

    [Fact]
    public void A_member_may_move_to_a_base() =>
        Assert.Equal(
            "",
            Pair.Verdicts(Menu, Menu.Replace("'tea': 'Tea'", "").Replace("'int'", "'int', 'tea': 'Tea'"))
        );

    [Fact]
    public void A_renamed_type_is_compared_with_the_one_that_has_its_parts()
    {
        const string Old = Menu + "{ 'struct': 'Bill', 'data': { 'sum': 'int' } }";
        var renamed = Old.Replace("'Menu'", "'Card'").Replace("'Bill'", "'Check'");

        Assert.Equal("", Pair.Verdicts(Old, renamed));
        Assert.Equal("error 706", Pair.Verdicts(Old, renamed.Replace("'sum': 'int'", "'sum': 'str'")));
        Assert.Equal("error 703", Pair.Verdicts(Old, renamed.Replace("'sum': 'int'", "'sum': 'int', 'tip': 'int'")));
        Assert.Equal("warning 712", Pair.Verdicts(Old, renamed.Replace("'sum'", "'total'")));
    }

    [Fact]
    public void Types_that_only_use_each_other_are_compared()
    {
        const string Old = """
            { 'struct': 'Hen', 'data': { '*lays': 'Egg' } }
            { 'struct': 'Egg', 'data': { '*hatches': 'Hen', 'grams': 'int' } }
            """;

        Assert.Equal("error 706", Pair.Verdicts(Old, Old.Replace("'int'", "'str'")));
    }

    [Fact]
    public void A_first_command_does_not_end_the_promise_to_files() =>
        Assert.Equal("warning 715, error 703", Pair.Verdicts(Menu, Served.Replace("'*next'", "'next'")));

    [Theory]
    [InlineData("Card")]
    [InlineData("Card,*")]
    [InlineData("Card,get-menu")]
    public void A_format_in_Only_is_followed_through_its_renaming(string only)
    {
        var renamed = Served.Replace("'Menu'", "'Card'").Replace("'*next'", "'next'");

        Assert.Equal("error 703", Pair.Verdicts(Served, renamed, Pair.Options with { Only = only.Split(',') }));
    }

    [Theory]
    [InlineData("get-menu", "")]
    [InlineData("*", "")]
    [InlineData("Menu", "error 703")]
    [InlineData("M*", "error 703")]
    [InlineData("get-menu,Menu", "error 703")]
    public void A_type_in_Only_is_a_format_unless_a_wildcard_has_merely_caught_a_result(string only, string verdict) =>
        Assert.Equal(
            verdict,
            Pair.Verdicts(Served, Served.Replace("'*next'", "'next'"), Pair.Options with { Only = only.Split(',') })
        );

    [Fact]
    public void Against_a_server_the_schemas_files_must_be_readable_there() =>
        Assert.StartsWith(
            "value 'black' of 'Tea' is not on the server",
            Assert
                .Single(
                    Pair.Compare(
                        Menu.Replace(", 'black'", ""),
                        Menu,
                        Pair.Options with
                        {
                            BaselineRole = BaselineRole.Server,
                        }
                    )
                )
                .Message
        );
}
