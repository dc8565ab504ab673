namespace Qapi.Compiler.Tests;

/// <summary>One fault per schema, with its code and its span.</summary>
public sealed class MeaningRuleTests
{
    private const string Known = """
        { 'enum': 'Side', 'data': [ 'left', 'right' ] }
        { 'struct': 'Point', 'data': { 'x': 'int' } }
        { 'union': 'Sided', 'base': { 'side': 'Side' }, 'discriminator': 'side', 'data': { 'left': 'Point' } }

        """;

    [Theory]
    [InlineData(401, "{ 'struct': 'A', 'data': { 'a': [|'Absent'|] } }")]
    [InlineData(401, "{ 'command': 'a', 'returns': [ [|'Absent'|] ] }")]
    [InlineData(401, "{ 'struct': 'A', 'base': [|'Absent'|], 'data': {} }")]
    [InlineData(402, "{ 'command': [|'Point'|] }")]
    [InlineData(402, "{ 'struct': [|'size'|], 'data': {} }")]
    [InlineData(402, "{ 'enum': 'AKind', 'data': [] } { 'union': [|'A'|], 'data': { 'a': 'int' } }")]
    [InlineData(403, "{ 'struct': 'A', 'base': [|'Side'|], 'data': {} }")]
    [InlineData(403, "{ 'struct': 'A', 'base': [|'Sided'|], 'data': {} }")]
    [InlineData(403, "{ 'command': 'a' } { 'struct': 'A', 'data': { 'a': [|'a'|] } }")]
    [InlineData(403, "{ 'command': 'a', 'data': [|'int'|] }")]
    [InlineData(403, "{ 'alternate': 'A', 'data': { 'a': [|'any'|], 'b': 'int' } }")]
    [InlineData(403, "{ 'union': 'A', 'base': { 'k': 'Side' }, 'discriminator': 'k', 'data': { 'left': [|'int'|] } }")]
    [InlineData(404, "{ 'struct': 'A', 'base': 'B', 'data': {} } { 'struct': 'B', 'base': [|'A'|], 'data': {} }")]
    [InlineData(404, "{ 'union': 'A', 'base': { 'k': 'Side' }, 'discriminator': 'k', 'data': { 'left': [|'A'|] } }")]
    [InlineData(405, "{ 'struct': 'A', 'data': { 'a-b': 'int', [|'a_b'|]: 'int' } }")]
    [InlineData(405, "{ 'struct': 'A', 'data': { 'a': 'int', [|'*a'|]: 'int' } }")]
    [InlineData(405, "{ 'struct': 'A', 'base': 'Point', 'data': { [|'x'|]: 'int' } }")]
    [InlineData(405, "{ 'enum': 'A', 'data': [ 'a', [|'a'|] ] }")]
    [InlineData(405, "{ 'alternate': 'A', 'data': { 'a-b': 'int', [|'a_b'|]: 'str' } }")]
    [InlineData(405, "{ 'command': 'a', 'features': [ 'f', [|'f'|] ] }")]
    [InlineData(406, "{ 'union': 'A', 'base': 'Point', 'discriminator': [|'kind'|], 'data': {} }")]
    [InlineData(407, "{ 'union': 'A', 'base': 'Point', 'discriminator': [|'x'|], 'data': {} }")]
    [InlineData(407, "{ 'union': 'A', 'base': { '*k': 'Side' }, 'discriminator': [|'k'|], 'data': {} }")]
    [InlineData(
        407,
        "{ 'union': 'A', 'base': { 'k': { 'type': 'Side', 'if': 'X' } }, 'discriminator': [|'k'|], 'data': {} }"
    )]
    [InlineData(408, "{ 'union': 'A', 'base': { 'k': 'Side' }, 'discriminator': 'k', 'data': { [|'up'|]: 'Point' } }")]
    [InlineData(409, "{ 'alternate': [|'A'|], 'data': {} }")]
    [InlineData(409, "{ 'union': [|'A'|], 'data': {} }")]
    [InlineData(410, "{ 'alternate': 'A', 'data': { 'a': 'Point', [|'b'|]: 'Sided' } }")]
    [InlineData(410, "{ 'alternate': 'A', 'data': { 'a': 'str', [|'b'|]: 'Side' } }")]
    [InlineData(410, "{ 'alternate': 'A', 'data': { 'a': 'int8', [|'b'|]: 'int' } }")]
    [InlineData(411, "{ 'command': 'a', 'data': [|'Sided'|] }")]
    [InlineData(412, "{ 'command': 'a', 'returns': [|'int'|] }")]
    [InlineData(412, "{ 'command': 'a', 'returns': [ [|'Side'|] ] }")]
    [InlineData(
        413,
        "{ 'union': 'A', 'base': { 'k': 'Side', 'x': 'int' }, 'discriminator': 'k', 'data': { 'left': [|'Point'|] } }"
    )]
    [InlineData(
        413,
        "{ 'union': 'A', 'base': { 'k': 'Side', 'x': 'int' }, 'discriminator': 'k', 'data': { 'left': [|'Sided'|] } }"
    )]
    public void Meaning(int code, string schema) => Source.Expect(Known + schema, null, code);

    [Theory]
    [InlineData(601, "{ 'enum': 'Foo', 'data': [ 'bar-baz' ] } { 'enum': 'FooBar', 'data': [ [|'baz'|] ] }")]
    [InlineData(601, "{ 'command': 'a-b' } { 'command': [|'marshal-a-b'|] }")]
    [InlineData(601, "{ 'command': 'a-b' } { 'command': [|'a_b'|] }")]
    [InlineData(601, "{ 'event': 'GO' } { 'event': [|'go'|] }")]
    [InlineData(601, "{ 'struct': 'A', 'data': {} } { 'struct': [|'A_members'|], 'data': {} }")]
    [InlineData(601, "{ 'enum': 'A', 'data': [] } { 'enum': [|'B'|], 'prefix': 'A', 'data': [] }")]
    [InlineData(601, "{ 'union': 'Old', 'data': { 'b': 'int' } } { 'struct': [|'OLD_KIND_B'|], 'data': {} }")]
    [InlineData(602, "{ 'struct': [|'Visitor'|], 'data': {} }")]
    [InlineData(602, "{ 'struct': [|'QAPIEvent'|], 'data': {} }")]
    [InlineData(602, "{ 'struct': [|'has_name'|], 'data': {} }")]
    [InlineData(602, "{ 'command': [|'init-marshal'|] }")]
    [InlineData(602, "{ 'command': [|'dispatch'|] }")]
    [InlineData(602, "{ 'enum': 'Size', 'data': [ [|'max'|] ] }")]
    [InlineData(603, "{ 'include': 'a.json' } { 'include': [|'a.qapi'|] }\n# file: a.json\n# file: a.qapi\n")]
    [InlineData(603, "{ 'include': 'a.json' } { 'include': [|'A.json'|] }\n# file: a.json\n# file: A.json\n")]
    public void Clashes_in_C(int code, string schema) => Source.Expect(schema, null, code);

    [Theory]
    [InlineData(1, "{ 'include': [|'absent.json'|] }\n{ 'command': 'a', 'data': 'PerhapsInThere' }")]
    [InlineData(2, "{ 'include': 'a.json' }\n# file: a.json\n{ 'include': [|'schema.json'|] }")]
    public void Includes(int code, string schema) => Source.Expect(schema, null, code);
}
