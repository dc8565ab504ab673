namespace Qapi.Compiler.Tests;

/// <summary>Doc comments that stand before the wrong definition.</summary>
public sealed class DocPairingTests
{
    private const string Required = "{ 'pragma': { 'doc-required': true } }\n";

    [Theory]
    [InlineData("")]
    [InlineData("10.2")]
    [InlineData("legacy")]
    public void A_doc_comment_of_another_name_is_reported_with_both_names(string dialect)
    {
        var schema = Required + "##\n# [|@brew:|]\n##\n{ 'command': 'steep' }";

        var error = Source.Expect(schema, Source.Options(dialect), 503)[0];

        Assert.Equal(
            "this doc comment is for 'brew', but command 'steep' follows it; "
                + "write '@steep:', or correct the command's name",
            error.Message
        );
        Assert.Equal("schema.json:5:14", $"{Assert.Single(error.Notes).Location}");
    }

    [Fact]
    public void The_dialect_without_pragmas_refuses_the_pragma_and_still_names_the_cause() =>
        Source.Expect(
            "{ [|'pragma'|]: { 'doc-required': true } }\n##\n# [|@brew:|]\n##\n{ 'command': 'steep' }",
            Source.Options("2.7"),
            208,
            503
        );

    [Theory]
    [InlineData("")]
    [InlineData("10.2")]
    public void A_definition_put_between_another_and_its_doc_comment_is_one_error(string dialect)
    {
        var schema = Required + "##\n# [|@brew:|]\n##\n{ 'command': 'steep' }\n{ 'command': 'brew' }";

        var error = Source.Expect(schema, Source.Options(dialect), 503)[0];

        Assert.EndsWith("move it to 'brew', and give 'steep' its own", error.Message);
    }

    [Fact]
    public void A_doc_comment_after_its_definition_is_one_error() =>
        Source.Expect(Required + "{ 'command': 'brew' }\n##\n# [|@brew:|]\n##\n", Source.Options("10.2"), 503);

    [Fact]
    public void Without_the_pragma_a_lenient_dialect_takes_any_comment() =>
        Source.Accept("##\n# @brew:\n##\n{ 'command': 'steep' }");
}
