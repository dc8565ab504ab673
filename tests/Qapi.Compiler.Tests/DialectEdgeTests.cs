using System.Text;

namespace Qapi.Compiler.Tests;

/// <summary>The exceptions that docs/language.md states.</summary>
public sealed class DialectEdgeTests
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void The_10_2_dialect_takes_a_byte_order_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes("{ 'command': 'go' }")];

        var compilation = Compilation.Run(
            Source.Main,
            Source.Options("10.2"),
            new MemorySources(new() { [Source.Main] = bytes })
        );

        Assert.Empty(compilation.Diagnostics);
    }

    [Fact]
    public void The_10_2_dialect_takes_a_doubled_backslash_between_folders() =>
        Source.Accept(
            "{ 'include': 'sub\\\\a.json' }\n# file: sub/a.json\n{ 'command': 'go' }",
            Source.Options("10.2")
        );

    [Fact]
    public void Definitions_may_collide_in_C_if_only_CSharp_is_generated()
    {
        const string Schema = """
            { 'enum': 'Tea', 'data': [ 'pot-lid' ] }
            { 'enum': 'TeaPot', 'data': [ [|'lid'|] ] }
            """;

        Source.Expect(Schema, Source.Options("10.2"), 601);
        Source.Accept(Schema, Source.Options("10.2") with { Languages = Languages.CSharp });
    }

    [Fact]
    public void Members_may_not_collide_in_C_whatever_is_generated() =>
        Source.Expect(
            "{ 'struct': 'Cup', 'data': { 'a-b': 'int', [|'a_b'|]: 'int' } }",
            new CompilerOptions { Languages = Languages.CSharp },
            405
        );

    [Fact]
    public void The_exceptions_for_member_names_do_not_cover_features() =>
        Source.Expect(
            """
            { 'pragma': { 'member-name-exceptions': [ 'Cup' ] } }
            { 'struct': 'Cup', 'data': { 'Is_Full': 'bool' }, 'features': [ [|'Has_Lid'|] ] }
            """,
            Source.Options("10.2"),
            302
        );

    [Fact]
    public void Tagged_sections_and_free_text_come_in_any_order() =>
        Source.Accept(
            """
            ##
            # @go:
            #
            # Since: 1.0
            #
            # Errors: never
            #
            # Features:
            #
            # @fast: It is.
            #
            # Go on.
            ##
            { 'command': 'go', 'features': [ 'fast' ] }
            """,
            Source.Options("10.2")
        );
}
