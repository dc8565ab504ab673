namespace Qapi.Compiler.Tests;

/// <summary>Each runs on a small stack, as an overflow would end the user's MSBuild.</summary>
public sealed class LimitTests
{
    private const int SmallStack = 256 * 1024;

    private static readonly Dictionary<string, Func<int, string>> Shapes = new()
    {
        ["brackets"] = n => "{ 'command': 'a', 'if': " + Repeat(n - 1, _ => "{ 'not': ") + "'A'" + new string('}', n),
        ["bases"] = n =>
            Repeat(n - 1, i => $"{{ 'struct': 'S{i}', 'base': 'S{i + 1}', 'data': {{}} }}\n")
            + $"{{ 'struct': 'S{n - 1}', 'data': {{}} }}",
        ["bases, defined first"] = n =>
            "{ 'struct': 'S0', 'data': {} }"
            + Repeat(n - 1, i => $"{{ 'struct': 'S{i + 1}', 'base': 'S{i}', 'data': {{}} }}\n"),
        ["branches"] = n =>
            Repeat(n - 2, i =>
                $"{{ 'union': 'U{i}', 'base': {{ 'k{i}': 'QType' }}, 'discriminator': 'k{i}', 'data': {{ 'none': 'U{i + 1}' }} }}\n"
            ) + $"{{ 'struct': 'U{n - 2}', 'data': {{}} }}",
        ["includes"] = n => Repeat(n, i => $"{{ 'include': '{i}.json' }}\n# file: {i}.json\n"),
        ["name"] = n => $"{{ 'command': '{new string('a', n * 5)}' }}",
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Input_at_a_limit_is_generated_and_past_it_is_refused_once(string shape)
    {
        Assert.Empty(Codes(Shapes[shape](100)));
        Assert.Equal(["QAPI0003"], Codes(Shapes[shape](103)));
        Assert.Equal(["QAPI0003"], Codes(Shapes[shape](10_000)));
    }

    [Fact]
    public void Endless_brackets_and_conditions_are_refused()
    {
        Assert.Equal(["QAPI0003"], Codes("{ 'enum': " + new string('[', 100_000)));
        Assert.Equal(["QAPI0101"], Codes(new string('[', 100_000)));
        Assert.Equal(["QAPI0207"], Codes($"{{ 'command': 'a', 'if': '{new string('(', 100_000)}A' }}"));
    }

    [Fact]
    public void Long_chains_of_members_and_modules_need_no_recursion()
    {
        const int Length = 2000;
        var includes = Repeat(Length, i => $"{{ 'include': '{i}.json' }}\n");
        var files = Repeat(Length, i =>
            $"# file: {i}.json\n{{ 'struct': 'S{i}', 'if': 'X{i}', 'data': {{ 'next': 'S{(i + 1) % Length}' }} }}\n"
        );

        Assert.Empty(Codes("{ 'command': 'go', 'returns': 'S0', 'if': 'X0' }\n" + includes + files));
    }

    [Fact]
    public void Output_that_would_grow_quadratically_is_refused()
    {
        var wide = $"{{ 'struct': 'Wide', 'data': {{ {Repeat(2000, i => $"'m{i}': 'int', ")} 'last': 'int' }} }}\n";
        var values = $"{{ 'enum': 'Many', 'data': [ {Repeat(2000, i => $"'v{i}', ")} 'last' ] }}\n";

        Assert.Equal(
            ["QAPI0003"],
            Codes(wide + Repeat(2000, i => $"{{ 'struct': 'S{i}', 'base': 'Wide', 'data': {{}} }}\n"))
        );
        Assert.Equal(
            ["QAPI0003"],
            Codes(
                values
                    + Repeat(2000, i =>
                        $"{{ 'union': 'U{i}', 'base': {{ 'k': 'Many' }}, 'discriminator': 'k', 'data': {{}} }}\n"
                    ),
                Languages.C
            )
        );
    }

    [Fact]
    public void After_a_thousand_errors_one_more_says_so()
    {
        var codes = Codes(Repeat(5000, i => $"{{ 'command': 'c{i}', 'returns': 'int' }}\n"));

        Assert.Equal([.. Enumerable.Repeat("QAPI0412", 1000), "QAPI0004"], codes);
    }

    private static string Repeat(int count, Func<int, string> text) =>
        string.Concat(Enumerable.Range(0, count).Select(text));

    private static List<string> Codes(string schema, Languages languages = Languages.C | Languages.CSharp)
    {
        var compile = new Task<Compilation>(() =>
            Source.Compile(schema, new CompilerOptions { Languages = languages })
        );
        var thread = new Thread(compile.RunSynchronously, SmallStack);
        thread.Start();
        thread.Join();
        return [.. compile.Result.Diagnostics.Select(diagnostic => diagnostic.Code)];
    }
}
