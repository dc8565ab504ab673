namespace Qapi.Compiler.Tests;

/// <summary>What the pragma 'doc-required' checks in the unset dialect.</summary>
public sealed class DocWarningTests
{
    private const string Required = "{ 'pragma': { 'doc-required': true } }\n";
    private const string Cup = "{ 'struct': 'Cup', 'data': { 'name': 'str' } }\n";
    private const string Undescribed = "##\n# @Cup:\n##\n{ 'struct': 'Cup', 'data': { [|'name'|]: 'str' } }\n";
    private const string Misspelt = "##\n# @Cup:\n#\n# [|@nmae:|] whose it is\n##\n" + Cup;

    [Theory]
    [InlineData(Misspelt, 505)]
    [InlineData(Undescribed, 506)]
    [InlineData("##\n# @Cup:\n# [|@name whose it is (default:|] mine)\n# @name: whose\n##\n" + Cup, 505)]
    [InlineData("##\n# @Cup:\n# @name: whose\n# [|@name:|] it is\n##\n" + Cup, 504)]
    [InlineData("##\n# @go:\n##\n{ 'command': 'go', 'features': [ [|'fast'|] ] }", 506)]
    [InlineData("##\n# @go:\n# Features:\n# [|@fast:|] quick\n##\n{ 'command': 'go' }", 505)]
    [InlineData("##\n# @Any:\n# @n: a number\n##\n{ 'union': 'Any', 'data': { 'n': 'int', [|'s'|]: 'str' } }", 506)]
    [InlineData("[|##|]\n# @Cup:\n# @name: whose\n" + Cup, 502)]
    [InlineData("[|##|]\n# Cups\n\n##\n# @Cup:\n# @name: whose\n##\n" + Cup, 502)]
    [InlineData("##\n# Cups\n\n[|##|]\n# @Cup:\n# @name: whose\n" + Cup, 502)]
    [InlineData("[|##|]\n# The end\n", 502)]
    public void Text_that_the_manual_would_lose_or_lack_gives_a_warning(string schema, int code)
    {
        Assert.True(Source.Expect(Required + schema, null, code)[0].IsWarning);
        Source.Accept(schema);
        Source.Accept(Required + schema, Source.Options("legacy"));
    }

    [Fact]
    public void The_pragma_excuses_undescribed_members() =>
        Source.Accept(Required + "{ 'pragma': { 'documentation-exceptions': [ 'Cup' ] } }\n" + Undescribed);

    [Fact]
    public void A_simple_union_may_describe_its_type_in_place_of_its_branches() =>
        Source.Accept(
            Required + "##\n# @Any:\n# @type: n or s\n##\n{ 'union': 'Any', 'data': { 'n': 'int', 's': 'str' } }"
        );

    [Fact]
    public void A_misspelt_exception_is_only_a_warning()
    {
        const string Pragma = "{ 'pragma': { 'documentation-exceptions': [ 'Cpu' ] } }\n";

        Assert.True(Source.Expect(Required + Pragma + Undescribed, null, 506)[0].IsWarning);
    }

    [Theory]
    [InlineData("Note: slow")]
    [InlineData("Returns: nothing")]
    public void A_schema_in_the_style_of_older_QEMUs_need_not_describe_every_member(string section)
    {
        string Commands(int count) =>
            Required
            + string.Concat(
                Enumerable.Range(0, count).Select(i => $"##\n# @go{i}:\n#\n# {section}\n##\n{{ 'command': 'go{i}' }}\n")
            );

        Source.Expect(Commands(2) + Undescribed, null, 506);
        Source.Accept(Commands(3) + Undescribed);
        Source.Expect(Commands(3) + Misspelt, null, 505);
        Source.Expect(Commands(3) + "{ 'pragma': { 'documentation-exceptions': [] } }\n" + Undescribed, null, 506);
    }

    [SkippableFact]
    public void No_release_of_QEMU_gets_a_warning_about_its_docs_or_conditions()
    {
        var schemas = Directory.GetFiles(Tools.QemuSchemas(), "qapi-schema.json", SearchOption.AllDirectories);

        Assert.NotEmpty(schemas);
        Assert.Empty(
            schemas
                .Select(schema => Compilation.Run(schema, new CompilerOptions { Languages = Languages.None }))
                .Where(compilation => compilation.Succeeded)
                .SelectMany(compilation => compilation.Diagnostics.Select(Source.Describe))
        );
    }
}
