namespace Qapi.Compiler.Tests;

public sealed class OrdinaryJsonTests
{
    [Theory]
    [InlineData("""[|{|] "version": 3, "targets": { "net10.0": { "command": "it's #1", "a\\": null } } }""")]
    [InlineData("""[|[|] { "name": "a \" b" }, 1.5 ]""")]
    [InlineData("// the editor's settings\n[|{|] \"include\": [ \"src\" ], \"type\": \"module\" }\n")]
    [InlineData("{ 'include': 'a.json' } { 'command': 'a', 'data': 'Lost' }\n# file: a.json\n[|{|] \"a\": 1 }")]
    public void A_file_of_ordinary_JSON_gets_one_error(string text) => Source.Expect(text, null, 114);

    [Theory]
    [InlineData("""{ "data": [], "enum": "A" }""")]
    [InlineData("""{ "pragma": { "doc-required": true } }""")]
    [InlineData("""{ "strcut": "A" } { "comand": "a" }""")]
    [InlineData("""{ "a": "unfinished""")]
    public void A_schema_with_slips_is_not_taken_for_it(string text)
    {
        var codes = Source.Compile(text).Diagnostics.Select(error => error.Code).ToList();

        Assert.NotEmpty(codes);
        Assert.DoesNotContain("QAPI0114", codes);
    }
}
