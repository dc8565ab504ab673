namespace Qapi.Compiler.Tests;

/// <summary>The place and the words of the one error that a slip in meaning gives.</summary>
public sealed class MeaningMessageTests
{
    private const string Cup = "{ 'struct': 'Cup', 'data': {} }\n";
    private const string Pour = "{ 'command': 'pour', 'data': { 'from': 'Cup', 'to': [ 'Cup' ] } }\n";
    private const string Union = "'base': 'Order', 'discriminator': 'plant', 'data': { 'tea': 'Cup' } }\n";
    private const string Unions = Cup + "{ 'union': 'Drink', " + Union + "{ 'union': 'Refill', " + Union;
    private const string Bytes = "JSON has no bytes, so use 'str' and put them in base64, or [ 'uint8' ] for a few";
    private const string Map =
        "QAPI has no maps, so use an array of a struct that has a key and a value, or 'any' for an unchecked object";

    [Theory]
    [InlineData("'data': { 'size': [|'*int'|] }", "to make the member optional, write '*size': 'int'")]
    [InlineData("'data': { 'size': [|'string?'|] }", "to make the member optional, write '*size': 'str'")]
    [InlineData("'data': { 'cups': [ [|'*Cup'|] ] }", "to make the member optional, write '*cups': [ 'Cup' ]")]
    [InlineData("'data': { 'cups': [|'*[Cup]'|] }", "to make the member optional, write '*cups': [ 'Cup' ]")]
    [InlineData("'returns': [|'*Cup'|]", "only a member can be optional, so write 'Cup'")]
    [InlineData("'returns': [|'[Cup]'|]", "for an array, write [ 'Cup' ]")]
    [InlineData("'returns': [|'Cup[]'|]", "for an array, write [ 'Cup' ]")]
    [InlineData("'returns': [|'CupList'|]", "for an array, write [ 'Cup' ]")]
    [InlineData("'returns': [|'List<Cup>'|]", "for an array, write [ 'Cup' ]")]
    [InlineData("'returns': [|'Cup *'|]", "did you mean 'Cup'?")]
    [InlineData("'data': [|'[Cup]'|]", "an array cannot stand here, so write 'Cup'")]
    [InlineData("'data': { 'size': [|'u8'|] }", "did you mean 'uint8'?")]
    [InlineData("'data': { 'size': [|'uint'|] }", "did you mean 'uint64'?")]
    [InlineData("'data': { 'sizes': [|'uint[]'|] }", "for an array, write [ 'uint64' ]")]
    [InlineData("'returns': [|'int128'|]", "the widest integer is 'int64', so use that, or 'str' for more digits")]
    [InlineData("'data': { 'photo': [|'bytes'|] }", Bytes)]
    [InlineData("'data': { 'photo': [|'byte[]'|] }", Bytes)]
    [InlineData("'data': { 'sizes': [|'map'|] }", Map)]
    [InlineData("'data': { 'sizes': [|'Map<str, int>'|] }", Map)]
    public void A_type_in_disguise_is_told_how_to_be_written(string keys, string advice)
    {
        var error = Source.Expect(Cup + $"{{ 'command': 'brew', {keys} }}", null, 401)[0];

        Assert.EndsWith("; " + advice, error.Message);
    }

    [Theory]
    [InlineData("{ 'struct': [|'Cpu'|], 'data': {} }\n" + Pour, 401, "used 2 times; did you mean 'Cup' here?")]
    [InlineData("##\n# @Cup:\n##\n{ 'struct': [|'Mug'|], 'data': {} }\n" + Pour, 401, "did you mean 'Cup' here?")]
    [InlineData(Cup + "{ 'command': 'brew', 'returns': [|'Cpu'|] }", 401, "did you mean 'Cup'?")]
    [InlineData("{ 'command': 'brew', 'returns': [|'Cup'|] }\n" + Pour, 401, "or include the file that does")]
    [InlineData(
        "{ 'enum': 'Plant', 'data': [ [|'tae'|] ] } { 'struct': 'Order', 'data': { 'plant': 'Plant' } }" + Unions,
        408,
        "2 times, as a branch; did you mean 'tea' here?"
    )]
    [InlineData(
        "{ 'enum': 'Plant', 'data': [ 'tea' ] } { 'struct': 'Order', 'data': { [|'plnt'|]: 'Plant' } }" + Unions,
        406,
        "2 times, as a discriminator; did you mean 'plant' here?"
    )]
    [InlineData("{ 'struct': 'Cup', 'data': { [|'size*'|]: 'int' } }", 301, "optional, write '*size'")]
    [InlineData("{ 'enum': 'Plant', 'data': [ [|'*tea'|] ] }", 301, "only a member can be optional, so write 'tea'")]
    [InlineData("{ 'enum': 'Plant', 'data': [ 'tea', [|'tea'|] ] }", 405, "is listed twice; remove or rename one")]
    [InlineData("{ 'enum': 'Cup', 'data': [|{|] 'size': 'int' } }" + Pour, 204, "write 'struct' for 'enum'")]
    [InlineData("{ 'event': 'BREW', [|'returns'|]: 'int' }", 202, "write 'command' for 'event', or remove the key")]
    [InlineData(Cup + "{ 'command': 'brew', 'data': 'Cup', 'boxed': [|'true'|] }", 205, "write true without quotes")]
    [InlineData(
        "{ 'pragma': { 'command-returns-exceptions': [ 'cuont' ] } }" + "{ 'command': 'count', 'returns': [|'int'|] }",
        412,
        "a pragma exempts 'cuont', which is not defined, so spell it and 'count' alike"
    )]
    [InlineData("{ 'struct': 'Cup', 'data': { 'sizes': [|{|] 'str': 'size' } } }", 204, Map)]
    [InlineData("{ 'struct': 'Cup', 'data': { 'sizes': [|{|] 'Tea': [ 'size' ] } } }", 204, Map)]
    [InlineData("{ 'command': 'count', 'returns': [|{|] 'string': 'int' } }", 204, Map)]
    [InlineData("{ 'alternate': 'Sizes', 'data': { 'one': 'int', 'many': [|{|] 'str': 'int' } } }", 204, Map)]
    [InlineData("{ 'struct': 'Cup', 'data': { 'lid': [|{|] 'size': 'int' } } }", 209, "set the dialect to 'legacy'")]
    [InlineData(
        "{ 'union': 'Any', 'base': { 'kind': 'QType' }, 'discriminator': 'kind', 'data': { 'none': [|{|]} } }",
        204,
        "if it adds no members, leave the branch out"
    )]
    [InlineData("{ 'alternate': 'Any', 'data': { 'one': 'int', 'none': [|{|]} } }", 203, "needs the key 'type'")]
    public void A_slip_is_reported_once_with_its_fix(string schema, int code, string ending) =>
        Assert.EndsWith(ending, Source.Expect(schema, null, code)[0].Message);

    [Fact]
    public void A_misspelt_feature_is_matched_with_a_description_that_another_part_uses()
    {
        const string Schema =
            "##\n# @brew:\n#\n# @hot: warm\n#\n# Features:\n#\n# @unstable: new\n##\n"
            + "{ 'command': 'brew', 'features': [ 'unstable' ],"
            + "  'data': { 'hot': { 'type': 'bool', 'features': [ [|'unstabl'|] ] } } }";

        Assert.EndsWith("did you mean 'unstable'?", Source.Expect(Schema, Source.Options("10.2"), 506)[0].Message);
    }

    [Fact]
    public void A_type_that_is_in_use_is_not_blamed_for_other_uses()
    {
        var schema = Cup + Pour + "{ 'event': 'FULL', 'data': { 'a': [|'Cpu'|], 'b': 'Cpu' } }";

        var error = Source.Expect(schema, null, 401)[0];

        Assert.Equal("'Cpu' has a use here", Assert.Single(error.Notes).Message);
    }

    [Fact]
    public void A_deleted_include_gives_one_error_for_all_its_types()
    {
        const string Uses =
            "{ 'event': 'SET', 'data': { 'a': [|'Saucer'|], 'b': 'Napkin', 'c': 'Cap', 'd': 'Napkin' } }";

        var error = Source.Expect(Cup + Pour + Uses, null, 401)[0];

        Assert.Contains("'Napkin' and 'Cap' are unknown too, so an include may be missing", error.Message);
        Assert.Equal(["'Napkin' has a use here", "'Cap' has a use here"], error.Notes.Select(note => note.Message));
    }

    [Fact]
    public void Two_misspelt_types_each_get_their_suggestion()
    {
        const string Uses = "{ 'event': 'SET', 'data': { 'a': [|'Cpu'|], 'b': [|'Cap'|] } }";

        var errors = Source.Expect(Cup + Pour + Uses, null, 401, 401);

        Assert.All(errors, error => Assert.EndsWith("did you mean 'Cup'?", error.Message));
    }

    [Fact]
    public void Many_uses_of_a_misspelt_type_are_counted_and_not_listed()
    {
        var uses = Enumerable.Range(0, 14).Select(i => $"{{ 'command': 'brew{i}', 'returns': 'Cup' }}\n");

        var error = Source.Expect("{ 'struct': [|'Cpu'|], 'data': {} }\n" + string.Concat(uses), null, 401)[0];

        Assert.Equal([2, 3, 4], error.Notes.Select(note => note.Location.Line));
        Assert.Equal("'Cup' has a use here, and 11 more", error.Notes.Last().Message);
    }
}
