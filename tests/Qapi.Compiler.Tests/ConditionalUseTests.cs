namespace Qapi.Compiler.Tests;

/// <summary>A type with a condition must exist wherever it is used.</summary>
public sealed class ConditionalUseTests
{
    private const string Types = """
        { 'struct': 'Lid', 'data': {}, 'if': 'LIDS' }
        { 'enum': 'Top', 'data': [ 'open', { 'name': 'closed', 'if': 'LIDS' } ] }

        """;

    private const string Union = "'union': 'Cup', 'base': { 'top': 'Top' }, 'discriminator': 'top', ";

    [Theory]
    [InlineData("'struct': 'Cup', 'data': { '*lid': [|'Lid'|] }")]
    [InlineData("'struct': 'Cup', 'data': { 'lids': [ [|'Lid'|] ] }")]
    [InlineData("'struct': 'Cup', 'base': [|'Lid'|], 'data': {}")]
    [InlineData("'struct': 'Cup', 'data': { 'lid': [|'Lid'|] }, 'if': { 'not': 'LIDS' }")]
    [InlineData("'struct': 'Cup', 'data': { 'lid': [|'Lid'|] }, 'if': { 'any': [ 'LIDS', 'CUPS' ] }")]
    [InlineData("'alternate': 'Cup', 'data': { 'lid': [|'Lid'|], 'name': 'str' }")]
    [InlineData("'union': 'Cup', 'data': { 'lid': [|'Lid'|] }")]
    [InlineData(Union + "'data': { 'open': [|'Lid'|] }")]
    [InlineData("'command': 'close', 'data': { 'lid': [|'Lid'|] }")]
    [InlineData("'command': 'open', 'returns': [|'Lid'|]")]
    [InlineData("'event': 'CLOSED', 'data': [|'Lid'|]")]
    public void A_use_in_a_build_that_lacks_the_type_gives_a_warning(string user) =>
        Assert.True(Source.Expect($"{Types}{{ {user} }}", null, 414)[0].IsWarning);

    [Theory]
    [InlineData("'struct': 'Cup', 'data': { 'lid': { 'type': 'Lid', 'if': 'LIDS' } }")]
    [InlineData("'struct': 'Cup', 'data': { 'lid': 'Lid' }, 'if': 'defined(LIDS) && defined(CUPS)'")]
    [InlineData("'command': 'close', 'data': { 'lid': 'Lid' }, 'returns': [ 'Lid' ], 'if': 'LIDS'")]
    [InlineData("'union': 'Cup', 'data': { 'lid': { 'type': 'Lid', 'if': 'LIDS' } }")]
    [InlineData(Union + "'data': { 'closed': 'Lid' }")]
    public void A_use_under_the_types_condition_passes(string user) => Source.Accept($"{Types}{{ {user} }}");

    [Fact]
    public void A_build_may_tie_one_symbol_to_another() =>
        Source.Accept(Types + "{ 'struct': 'Cup', 'data': { 'lid': 'Lid' }, 'if': 'SCREW_LIDS' }");
}
