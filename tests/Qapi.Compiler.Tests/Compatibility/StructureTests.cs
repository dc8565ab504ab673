namespace Qapi.Compiler.Tests;

/// <summary>Unions, recursion and shared types.</summary>
public sealed class StructureTests
{
    private const string Parts = """
        { 'enum': 'K', 'data': [ 'a', 'b' ] }
        { 'enum': 'J', 'data': [ 'a', { 'name': 'b', 'features': [ 'deprecated' ] } ] }
        { 'enum': 'One', 'data': [ 'a' ] }
        { 'enum': 'AIfX', 'data': [ { 'name': 'a', 'if': 'X' } ] }
        { 'struct': 'M', 'data': { 'm': 'int' } }
        { 'struct': 'N', 'data': { 'n': 'int' } }
        { 'struct': 'D', 'data': { 'data': 'M' } }
        { 'union': 'ByK', 'base': { 'k': 'K' }, 'discriminator': 'k', 'data': { 'a': 'M' } }
        { 'union': 'ByL', 'base': { 'l': 'K' }, 'discriminator': 'l', 'data': { 'a': 'M' } }
        { 'struct': 'JustK', 'data': { 'k': 'K' } }
        { 'struct': 'JustL', 'data': { 'l': 'K' } }
        { 'command': 'go', 'data': 'S', 'boxed': true }

        """;

    private const string Plain = "'struct': 'S', 'data': { 'k': 'K', 'm': 'int' }";
    private const string OnK = "'union': 'S', 'discriminator': 'k', ";
    private const string Both = OnK + "'base': { 'k': 'K' }, 'data': { 'a': 'M', 'b': 'M' }";
    private const string First = OnK + "'base': { 'k': 'K' }, 'data': { 'a': 'M' }";
    private const string Ageing = OnK + "'base': { 'k': 'J' }, 'data': { 'a': 'M', 'b': 'N' }";
    private const string KThenL = OnK + "'base': { 'k': 'K' }, 'data': { 'a': 'ByL', 'b': 'JustL' }";
    private const string IfX = "{ 'type': 'M', 'if': 'X' }";
    private const string FirstIfX = OnK + "'base': { 'k': 'K' }, 'data': { 'a': " + IfX + ", 'b': 'M' }";
    private const string BothIfX = OnK + "'base': { 'k': 'K' }, 'data': { 'a': " + IfX + ", 'b': " + IfX + " }";
    private const string PlainIfX = "'struct': 'S', 'data': { 'k': 'K', 'm': { 'type': 'int', 'if': 'X' } }";

    [Theory]
    [InlineData(Plain, "'struct': 'S', 'base': 'M', 'data': { 'k': 'K' }", "")]
    [InlineData(Plain, Both, "")]
    [InlineData(Both, Plain, "")]
    [InlineData(Both, OnK + "'base': { 'k': 'K', 'm': 'int' }, 'data': { }", "")]
    [InlineData(
        "'struct': 'S', 'data': { 'k': 'One', 'm': 'int' }",
        OnK + "'base': { 'k': 'K' }, 'data': { 'a': 'M', 'b': 'N' }",
        ""
    )]
    [InlineData(Ageing, OnK + "'base': { 'k': 'One' }, 'data': { 'a': 'M' }", "")]
    [InlineData(Ageing, Both, "QAPI0702 go arguments<k=b>.n; QAPI0703 go arguments<k=b>.m")]
    [InlineData(
        "'union': 'S', 'data': { 'a': 'M', 'b': 'M' }",
        "'union': 'S', 'base': { 'type': 'K' }, 'discriminator': 'type', 'data': { 'a': 'D', 'b': 'D' }",
        ""
    )]
    [InlineData(
        KThenL,
        "'union': 'S', 'discriminator': 'l', 'base': { 'l': 'K' }, 'data': { 'a': 'ByK', 'b': 'JustK' }",
        ""
    )]
    [InlineData(
        KThenL,
        "'union': 'S', 'discriminator': 'l', 'base': { 'l': 'K' }, 'data': { 'a': 'JustK', 'b': 'JustK' }",
        "QAPI0702 go arguments<k=a><l=a>.m"
    )]
    [InlineData(Plain, First, "QAPI0702 go arguments<k=b>.m")]
    [InlineData(First, Plain, "QAPI0703 go arguments<k=b>.m")]
    [InlineData(Both, OnK + "'base': { 'k': 'One' }, 'data': { 'a': 'M' }", "QAPI0705 go arguments.k=b")]
    [InlineData(
        First,
        OnK + "'base': { 'k': 'K' }, 'data': { 'a': { 'type': 'M', 'if': 'X' } }",
        "QAPI0708 go arguments<k=a>"
    )]
    [InlineData(Plain, FirstIfX, "QAPI0708 go arguments<k=a>.m")]
    [InlineData(FirstIfX, Plain, "QAPI0708 go arguments<k=a>.m")]
    [InlineData(FirstIfX, Both, "QAPI0708 go arguments<k=a>")]
    [InlineData(PlainIfX, BothIfX, "")]
    [InlineData(BothIfX, PlainIfX, "")]
    [InlineData(
        "'struct': 'S', 'data': { 'k': 'AIfX', 'm': 'int' }",
        OnK + "'base': { 'k': 'AIfX' }, 'data': { 'a': " + IfX + " }",
        ""
    )]
    public void A_member_is_judged_for_each_value_of_the_discriminator(string old, string now, string found) =>
        Assert.Equal(
            found,
            string.Join(
                "; ",
                Pair.Compare($"{Parts}{{ {old} }}", $"{Parts}{{ {now} }}")
                    .Select(each => $"{each.Code} {each.Message.Split("(at ")[1].Split(')')[0]}")
            )
        );

    [Fact]
    public void A_change_in_a_shared_recursive_type_is_reported_once_at_its_worst_by_a_shortest_path()
    {
        const string Old = """
            { 'struct': 'Named', 'data': { '*tag': 'str' } }
            { 'struct': 'Node', 'base': 'Named', 'data': { '*next': 'Link' } }
            { 'struct': 'Leaf', 'base': 'Named', 'data': { } }
            { 'alternate': 'Link', 'data': { 'one': 'Node', 'many': [ 'Link' ] } }
            { 'event': 'GROWN', 'data': 'Node' }
            { 'command': 'x-graft', 'data': 'Leaf' }
            { 'command': 'plant', 'data': { 'far': [ 'Link' ], 'near': 'Leaf' }, 'returns': 'Node' }
            """;
        var now = Old.Replace("'Named', 'data': { '*tag': 'str' }", "[|'Named'|], 'data': { }");

        var error = Source.Expect(Pair.Join(Old, now), Pair.Options, 702)[0];

        Assert.Equal(
            "member 'tag' of 'Named' was removed, so clients that send it are refused (at plant arguments.near.tag); "
                + "to accept that, add this line to schema.accepted.txt: member 'tag' of 'Named' was removed",
            error.Message
        );
        Assert.Equal("baseline.json:1:32", Assert.Single(error.Notes).Location.ToString());
    }

    [Fact]
    public void A_type_that_has_given_way_to_another_is_not_said_to_have_changed()
    {
        var found = Pair.Compare(
            Parts + "{ 'struct': 'S', 'base': 'M', 'data': { } }",
            Parts + "{ 'struct': 'S', 'data': { } }"
        );

        Assert.StartsWith("member 'm' of 'M' is missing from 'S', so", Assert.Single(found).Message);
    }

    [Fact]
    public void Like_named_branches_of_two_simple_unions_break_apart()
    {
        const string Old = """
            { 'union': 'U', 'data': { 'a': 'str' } }
            { 'union': 'V', 'data': { 'a': 'str' } }
            { 'command': 'go', 'data': { 'p': 'U', 'q': 'V' } }
            """;

        Assert.Equal(
            ["member 'data' of 'U.a'", "member 'data' of 'V.a'"],
            Pair.Compare(Old, Old.Replace("'str'", "'int'")).Select(found => found.Message.Split(" changed")[0])
        );
    }

    [Fact]
    public void A_removed_command_is_reported_where_it_stood() =>
        Source.Expect(
            Pair.Join(
                "{ 'command': 'a' } { 'command': 'b' } { 'command': 'c' } { 'command': 'd' } { 'command': 'e' }",
                "{ 'command': 'a' } { 'command': [|'c'|] } { 'command': 'e' } { 'command': 'd' }"
            ),
            Pair.Options,
            701
        );

    [Fact]
    public void A_long_chain_of_types_overflows_no_stack_and_its_path_is_cut()
    {
        var found = Assert.Single(Pair.Compare(Chain(20_000, "'int'"), Chain(20_000, "'str'")));

        Assert.Contains("(at go ....next.next", found.Message);
        Assert.InRange(found.Message.Length, 0, 500);
    }

    [Fact]
    public void Cycles_whose_every_pair_of_types_meets_end_at_the_limit() =>
        Assert.Equal("error 003", Pair.Verdicts(Chain(1500, "'T0'"), Chain(1501, "'T0'")));

    private static string Chain(int length, string last) =>
        "{ 'command': 'go', 'data': 'T0' }"
        + string.Concat(
            Enumerable
                .Range(0, length)
                .Select(i =>
                    $"{{ 'struct': 'T{i}', 'data': {{ '*next': {(i + 1 < length ? $"'T{i + 1}'" : last)} }} }}\n"
                )
        );
}
