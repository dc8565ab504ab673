namespace Qapi.Compiler.Tests;

/// <summary>Each row of the table in docs/checks.md.</summary>
public sealed class RuleTests
{
    private const string Deprecated = "{ 'type': 'int', 'features': [ 'deprecated' ] }";
    private const string Unstable = "{ 'type': 'int', 'features': [ 'unstable' ] }";
    private const string UnstableIfX = "{ 'type': 'int', 'features': [ 'unstable' ], 'if': 'X' }";

    private const string Types = """
        { 'enum': 'Two', 'data': [ 'a', 'b' ] }
        { 'enum': 'Three', 'data': [ 'c', 'b', 'a' ] }
        { 'enum': 'Some', 'data': [ 'a', { 'name': 'b', 'if': 'X' } ] }
        { 'enum': 'Aged', 'data': [ 'a', 'b', { 'name': 'c', 'features': [ 'deprecated' ] } ] }
        { 'struct': 'Box', 'data': { 'n': 'int' } }
        { 'struct': 'Crate', 'data': { 'n': 'int' } }
        { 'alternate': 'Text', 'data': { 's': 'str', 'none': 'null' } }
        { 'alternate': 'Words', 'data': { 'nothing': 'null', 'words': 'str' } }
        { 'alternate': 'Maybe', 'data': { 's': 'str', 'none': { 'type': 'null', 'if': 'X' } } }
        { 'alternate': 'Ref', 'data': { 's': 'str', 'box': 'Box' } }
        { 'alternate': 'Real', 'data': { 'whole': 'int', 'real': 'number' } }

        """;

    [Theory]
    [InlineData("", "'*m': 'int'", "", "")]
    [InlineData("", "'m': 'int'", "error 703", "")]
    [InlineData("'*m': 'int'", "'m': 'int'", "error 703", "")]
    [InlineData("'m': 'int'", "", "error 702", "error 702")]
    [InlineData("'*m': 'int'", "", "error 702", "warning 702")]
    [InlineData("'m': 'int'", "'*m': 'int'", "", "error 704")]
    [InlineData("'m': 'Two'", "'m': 'Three'", "", "")]
    [InlineData("'m': 'Three'", "'m': 'Two'", "error 705", "warning 705")]
    [InlineData("'m': 'str'", "'m': 'Text'", "", "error 706")]
    [InlineData("'m': 'Box'", "'m': 'any'", "", "error 706")]
    [InlineData("'m': 'Text'", "'m': 'str'", "error 706", "")]
    [InlineData("'m': 'any'", "'m': 'Text'", "error 706", "")]
    [InlineData("'m': 'Text'", "'m': 'Ref'", "error 706", "error 706")]
    [InlineData("'m': 'int'", "'m': [ 'int' ]", "error 706", "error 706")]
    [InlineData("'m': [ 'int' ]", "'m': [ 'str' ]", "error 706", "error 706")]
    [InlineData("'m': 'Crate'", "'m': 'Ref'", "", "error 706")]
    [InlineData("'m': 'str'", "'m': 'Two'", "warning 707", "")]
    [InlineData("'m': 'Two'", "'m': 'str'", "", "")]
    [InlineData("'m': 'int'", "'m': 'int8'", "warning 707", "")]
    [InlineData("'m': [ 'uint8' ]", "'m': [ 'int16' ]", "", "warning 707")]
    [InlineData("'m': 'int'", "'m': 'uint64'", "warning 707", "warning 707")]
    [InlineData("'m': 'int'", "'m': 'number'", "", "warning 707")]
    [InlineData("'m': 'number'", "'m': 'int'", "warning 707", "")]
    [InlineData("'m': 'Real'", "'m': 'number'", "", "")]
    [InlineData("'m': 'int', 'n': 'size'", "'n': 'uint64', 'm': 'int64'", "", "")]
    [InlineData("'m': 'Box', 'n': 'Text'", "'m': 'Crate', 'n': 'Words'", "", "")]
    [InlineData("'*m': 'int'", "'*m': { 'type': 'int', 'if': 'X' }", "warning 708", "warning 708")]
    [InlineData("'*m': { 'type': 'int', 'if': 'X' }", "'*m': 'int'", "", "")]
    [InlineData("'m': { 'type': 'int', 'if': 'X' }", "'m': 'int'", "warning 708", "")]
    [InlineData("'m': 'Two'", "'m': 'Some'", "warning 708", "")]
    [InlineData("'m': 'Text'", "'m': 'Maybe'", "warning 708", "")]
    [InlineData("'x-m': 'Box'", "'x-m': 'Two'", "warning 706", "warning 706")]
    [InlineData("'x-m': 'int'", "", "warning 702", "warning 702")]
    [InlineData("'x-m': 'int', 'w': " + Unstable, "'w': 'int'", "error 702", "error 702")]
    [InlineData("'*x-m': 'int'", "'x-m': 'int'", "error 703", "")]
    [InlineData("'*m': " + Deprecated, "'m': " + Deprecated, "error 703", "")]
    [InlineData("'*m': " + Unstable, "'m': " + Unstable, "error 703", "")]
    [InlineData("'m': " + UnstableIfX, "'m': " + Unstable, "warning 708", "")]
    [InlineData("'m': " + UnstableIfX, "'m': { 'type': 'int', 'if': 'Y' }", "warning 708", "")]
    [InlineData("'m': " + Deprecated, "'m': 'str'", "warning 706", "warning 706")]
    [InlineData("'m': " + Deprecated, "'*m': 'int'", "", "warning 704")]
    [InlineData("'m': " + Unstable, "'*m': 'str'", "", "")]
    [InlineData("'m': { 'type': 'Three', 'features': [ 'deprecated' ] }", "'m': 'Two'", "warning 705", "warning 705")]
    [InlineData("'m': 'Aged'", "'m': 'Two'", "", "")]
    [InlineData("'m': { 'type': 'int', 'features': [ 'deprecated' ] }", "", "", "")]
    [InlineData("'m': { 'type': 'Three', 'features': [ 'unstable' ] }", "'m': 'Two'", "", "")]
    [InlineData("'m': 'int'", "'m': { 'type': 'str', 'features': [ 'deprecated' ] }", "error 706", "error 706")]
    public void A_change_to_members_is_judged_by_their_direction(string old, string now, string sent, string received)
    {
        string Judge(string use) => Pair.Verdicts(Schema(old, use), Schema(now, use));

        Assert.Equal(sent, Judge("{ 'command': 'go', 'data': 'S', 'boxed': true }"));
        Assert.Equal(received, Judge("{ 'command': 'go', 'returns': [ 'S' ] }"));
        Assert.Equal(received, Judge("{ 'event': 'GONE', 'data': 'S', 'boxed': true }"));
        Assert.Equal("", Judge("{ 'command': 'go' }"));
        Assert.Equal("", Judge("{ 'command': 'go', 'data': 'S', 'returns': 'S', 'features': [ 'unstable' ] }"));
        Assert.Equal(
            sent.Replace("error", "warning"),
            Judge("{ 'command': 'go', 'data': 'S', 'features': [ 'deprecated' ] }")
        );

        static string Schema(string members, string use) =>
            $"{Types}{{ 'struct': 'S', 'data': {{ {members} }} }} {use}";
    }

    [Theory]
    [InlineData("'command': 'stay'", "'command': 'stay' } { 'command': 'go' } { 'event': 'GONE'", "")]
    [InlineData("'command': 'go'", "'command': 'stay'", "error 701")]
    [InlineData("'command': 'go'", "'event': 'go'", "error 701")]
    [InlineData("'event': 'GONE'", "'command': 'stay'", "warning 701")]
    [InlineData("'command': 'go', 'features': [ 'deprecated' ]", "'command': 'stay'", "")]
    [InlineData("'command': 'x-go'", "'command': 'stay'", "warning 701")]
    [InlineData("'command': 'x-go' } { 'event': 'E', 'features': [ 'unstable' ]", "'command': 'stay'", "error 701")]
    [InlineData("'command': 'go'", "'command': 'go', 'if': 'X'", "warning 708")]
    [InlineData("'event': 'GONE'", "'event': 'GONE', 'if': 'X'", "")]
    [InlineData("'command': 'go', 'allow-oob': true", "'command': 'go'", "error 709")]
    [InlineData("'command': 'go', 'allow-preconfig': true", "'command': 'go'", "error 709")]
    [InlineData("'command': 'go'", "'command': 'go', 'allow-oob': true, 'allow-preconfig': true", "")]
    [InlineData("'command': 'go'", "'command': 'go', 'success-response': false", "error 709")]
    [InlineData("'command': 'go', 'success-response': false", "'command': 'go'", "warning 709")]
    [InlineData("'command': 'go', 'gen': false", "'command': 'go', 'coroutine': true", "warning 709")]
    [InlineData("'command': 'go'", "'command': 'go', 'returns': 'Box'", "")]
    [InlineData("'command': 'go'", "'command': 'go', 'returns': [ 'Box' ]", "error 706")]
    [InlineData("'command': 'go', 'returns': 'Box'", "'command': 'go'", "error 702")]
    [InlineData("'command': 'go'", "'command': 'go', 'data': 'Box'", "error 703")]
    [InlineData("'command': 'go', 'data': { 'n': 'int' }", "'command': 'go', 'data': 'Box', 'boxed': true", "")]
    public void A_change_to_a_command_or_an_event_is_judged(string old, string now, string verdict) =>
        Assert.Equal(verdict, Pair.Verdicts($"{Types}{{ {old} }}", $"{Types}{{ {now} }}"));

    [Fact]
    public void A_branch_may_repeat_the_condition_of_its_alternate()
    {
        Assert.Equal("", Pair.Verdicts(Schema("'str'"), Schema("{ 'type': 'str', 'if': 'X' }")));

        static string Schema(string branch) =>
            $"{{ 'alternate': 'A', 'if': 'X', 'data': {{ 'n': 'int', 's': {branch} }} }}"
            + "{ 'command': 'go', 'if': 'X', 'data': { 'a': 'A' } }";
    }

    [Theory]
    [InlineData("'X'", "{ 'any': [ 'Y', 'X' ] }", "")]
    [InlineData("{ 'any': [ 'Y', 'X' ] }", "'X'", "warning 708")]
    [InlineData("'X'", "{ 'all': [ 'Y', 'X' ] }", "warning 708")]
    [InlineData("'X'", "'Y'", "warning 708")]
    [InlineData("{ 'not': { 'any': [ 'X', 'Y' ] } }", "{ 'all': [ { 'not': 'Y' }, { 'not': 'X' } ] }", "")]
    [InlineData("'defined(X) && !(defined Y || defined(Z))'", "{ 'all': [ 'X', { 'not': 'Z' } ] }", "")]
    [InlineData("[ 'defined(X)', 'V > 2' ]", "'V>2'", "")]
    [InlineData("'V > 2'", "'V > 3'", "warning 708")]
    [InlineData("'!defined(X) == V'", "{ 'not': 'X' }", "warning 708")]
    public void Conditions_are_compared_by_meaning(string old, string now, string verdict) =>
        Assert.Equal(
            verdict,
            Pair.Verdicts($"{{ 'command': 'go', 'if': {old} }}", $"{{ 'command': 'go', 'if': {now} }}")
        );
}
