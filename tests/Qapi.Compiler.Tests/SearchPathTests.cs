namespace Qapi.Compiler.Tests;

public sealed class SearchPathTests
{
    private const string Libraries = """

        # file: first/kit/cups.json
        { 'include': 'sizes.json' } { 'struct': 'FirstCup', 'data': { 'size': 'Size' } }
        # file: first/kit/sizes.json
        { 'enum': 'Size', 'data': [ 'small' ] }
        # file: second/kit/cups.json
        { 'struct': 'SecondCup', 'data': {} }
        """;

    private static readonly CompilerOptions Options = new() { SearchPath = ["absent", "first/", "second"] };

    [Fact]
    public void The_first_folder_that_has_the_file_is_used_and_outputs_do_not_tell_where_it_lies()
    {
        var compilation = Source.Accept(
            "{ 'include': 'sub/a.json' }\n# file: sub/a.json\n{ 'include': 'kit/cups.json' }" + Libraries,
            Options
        );

        Assert.Contains("struct FirstCup", compilation.TextOf("kit/qapi-types-cups.h"));
        Assert.Contains("enum Size", compilation.TextOf("kit/qapi-types-sizes.h"));
        Assert.Equal(["schema.json", "sub/a.json", "first/kit/cups.json", "first/kit/sizes.json"], compilation.Inputs);
    }

    [Fact]
    public void A_file_beside_its_includer_comes_first()
    {
        var compilation = Source.Accept(
            "{ 'include': 'kit/cups.json' }\n# file: kit/cups.json\n{ 'struct': 'OwnCup', 'data': {} }" + Libraries,
            Options
        );

        Assert.Contains("struct OwnCup", compilation.TextOf("kit/qapi-types-cups.h"));
    }

    [Fact]
    public void The_error_for_a_file_that_is_nowhere_names_the_folders()
    {
        var error = Source.Expect("{ 'include': [|'mugs.json'|] }" + Libraries, Options, 1)[0];

        Assert.Equal(
            "cannot read 'mugs.json': there is no such file, nor one in absent, first/, second",
            error.Message
        );
    }
}
