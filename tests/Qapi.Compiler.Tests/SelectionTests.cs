using System.Text.RegularExpressions;

namespace Qapi.Compiler.Tests;

public sealed partial class SelectionTests
{
    private const string Schema = """
        { 'include': 'parts.json' }
        { 'command': 'query-pots', 'returns': [ 'Pot' ] }
        { 'command': 'query-kettle', 'returns': 'Kettle' }
        { 'command': 'pour', 'data': { 'into': 'Vessel' } }
        { 'event': 'BOILED', 'data': { 'kettle': 'Kettle' } }
        # file: parts.json
        { 'enum': 'Shape', 'data': [ 'pot', 'cup' ] }
        { 'struct': 'Named', 'data': { 'name': 'str' } }
        { 'struct': 'Pot', 'base': 'Named', 'data': { '*inner': 'Pot' } }
        { 'union': 'Vessel', 'base': { 'shape': 'Shape' }, 'discriminator': 'shape', 'data': { 'pot': 'Pot' } }
        { 'struct': 'Kettle', 'data': { 'litres': 'int' } }
        """;

    [Theory]
    [InlineData("query-pots", "Named Pot PotList query_pots")]
    [InlineData("pour", "Named Pot Shape Vessel pour")]
    [InlineData("query-*", "Kettle Named Pot PotList query_kettle query_pots")]
    [InlineData("*y-k*e, Shape", "Kettle Shape query_kettle")]
    [InlineData("\n  BOILED;\n  Named\n", "Kettle Named boiled")]
    public void What_is_named_is_generated_with_the_types_that_it_reaches(string only, string expected)
    {
        var headers = Source.Accept(Schema, Options(only)).Files.Where(file => !file.IsRuntime);

        var names = headers.SelectMany(file => Definition().Matches(file.Text)).Select(match => match.Groups[1].Value);

        Assert.Equal(expected, string.Join(' ', names.Distinct().Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void Introspection_and_the_CSharp_have_just_the_selection()
    {
        var options = Options("query-kettle") with { Languages = Languages.C | Languages.CSharp, Unmask = true };

        var compilation = Source.Accept(Schema, options);

        Assert.Contains("litres", compilation.TextOf("qapi-introspect.c"));
        Assert.DoesNotContain("pot", compilation.TextOf("qapi-introspect.c"), StringComparison.OrdinalIgnoreCase);
        Roslyn.Check(
            compilation,
            "static class A { static object F(Qapi.Client.QmpConnection c) => c.QueryKettleAsync(); }"
        );
        Assert.Equal(["CS0246"], Roslyn.Codes(compilation, "class A { Pot F() => throw null!; }"));
    }

    [SkippableFact]
    public void A_server_needs_just_the_selected_handlers()
    {
        using var folder = new TempFolder();
        var sources = CCompiler.Generate(Repository.Everything, folder.Root, Options("add"));
        var main = """
            #include "qapi-commands.h"
            #include "qapi-init-commands.h"
            int64_t qmp_add(int32_t a, bool has_b, int32_t b, Error **errp) { (void)errp; return a + (has_b ? b : 0); }
            int main(void)
            {
                static QmpCommandList all;
                qmp_init_marshal(&all);
                return !qmp_find_command(&all, "add") || qmp_find_command(&all, "echo");
            }
            """;

        var program = new CCompiler("gcc").Link(folder.Root, "server", [.. sources, folder.Write("main.c", main)]);

        Assert.Equal(0, Command.Run(program).Status);
    }

    [Theory]
    [InlineData("query_pot", "did you mean 'query-pots'?")]
    [InlineData("QueryKettle", "did you mean 'query-kettle'?")]
    [InlineData("qeury-*", "did you mean 'query-*'?")]
    [InlineData("pour*our", "with '*' for any characters")]
    [InlineData("q_obj_*", "with '*' for any characters")]
    public void A_name_that_matches_nothing_is_an_error_with_a_suggestion(string only, string advice)
    {
        var error = Assert.Single(Source.Compile(Schema, Options("pour;" + only)).Diagnostics);

        Assert.Equal("QAPI0010", error.Code);
        Assert.EndsWith(advice, error.Message);
    }

    private static CompilerOptions Options(string only) =>
        new OptionReader(name => name == "Only" ? only : null).Read();

    [GeneratedRegex(@"(?:\bvisit_type_|qmp_marshal_|qapi_event_send_)([A-Za-z]+|query_\w+)\(")]
    private static partial Regex Definition();
}
