namespace Qapi.Compiler.Tests;

public sealed class FileExtensionTests : IDisposable
{
    private const string Leaf = "{ 'enum': 'Leaf', 'data': [ 'green' ] }";
    private const string Cup = "{ 'struct': 'Cup', 'data': { 'leaf': 'Leaf' } }";

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string> Endings { get; } =
        new()
        {
            { ".qapi", "" },
            { "", "" },
            { ".JSON", "" },
            { ".c", "" },
            { ".v1.2.qapi", ".v1.2" },
        };

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [MemberData(nameof(Endings))]
    public void Both_languages_compile_and_are_named_without_the_last_extension(string ending, string kept)
    {
        var options = Roslyn.Options with { Languages = Languages.C | Languages.CSharp, Server = false };

        var output = Compilation.Run(Schema(ending), options with { Runtime = CRuntime.External });

        Roslyn.Check(
            output,
            "class User { Generated.Cup Cup = new() { Leaf = Generated.Leaf.Green }; public object Get() => Cup; }"
        );
        new CCompiler("cc").Compile(_folder["out"], CCompiler.Write(output, _folder["out"]));
        Assert.Superset(
            new HashSet<string> { $"tea{kept}.g.cs", $"a.b/leaf{kept}.g.cs", $"a.b/qapi-types-leaf{kept}.c" },
            _folder.Files("out").ToHashSet()
        );
    }

    [Theory]
    [MemberData(nameof(Endings))]
    public void The_outputs_of_a_dropped_include_are_orphans(string ending, string kept)
    {
        // Without a record, the C is known by its names alone.
        Generator.Run("-o", _folder["out"], Schema(ending)).Succeeds();
        Generate(_folder["tea" + ending], "csharp");
        Assert.Contains($"a.b/leaf{kept}.g.cs", _folder.Files("out"));

        var schema = _folder.Write("tea" + ending, Leaf);
        Generate(schema, "c");
        Generate(schema, "csharp");

        Assert.Empty(_folder.Files("out/a.b"));
    }

    [Fact]
    public void A_change_of_extension_renames_no_output()
    {
        Generate(Schema(".json"), "c,csharp");
        var before = _folder.Files("out");

        Generate(Schema(".qapi"), "c,csharp");

        Assert.Equal(before, _folder.Files("out"));
    }

    [Theory]
    [InlineData("leaf.qapi")]
    [InlineData("leaf")]
    [InlineData("leaf.JSON")]
    public void Includes_that_differ_only_in_extension_clash_in_C_and_not_in_CSharp(string second)
    {
        var text =
            $"{{ 'include': 'leaf.json' }} {{ 'include': [|'{second}'|] }}\n"
            + $"# file: leaf.json\n{Leaf}\n# file: {second}\n{Cup}";

        Source.Expect(text, null, 603);
        var output = Source.Accept(text, Roslyn.Options);

        Roslyn.Check(output);
        Assert.Equal(3, output.Files.DistinctBy(file => file.Path.ToUpperInvariant()).Count());
    }

    [Fact]
    public void An_include_may_differ_from_the_main_file_only_in_extension()
    {
        var options = Roslyn.Options with { Languages = Languages.C | Languages.CSharp };

        var output = Source.Accept($"{{ 'include': 'schema.qapi' }} {Cup}\n# file: schema.qapi\n{Leaf}", options);

        Roslyn.Check(output);
        Assert.Distinct(output.Files.Select(file => file.Path));
    }

    [Theory]
    [MemberData(nameof(Endings))]
    public void A_shared_file_is_generated_once(string ending, string kept)
    {
        using var world = new SharingWorld();
        var options = new CompilerOptions { Languages = Languages.C | Languages.CSharp, Server = false };
        var include = $"{{ 'include': 'leaf{ending}' }}";
        world.Folder.Write("leaf" + ending, Leaf);

        var first = world.Generate("First", include, options);
        var second = world.Generate("Second", include + Cup, options, "First");

        Assert.Empty(second.Diagnostics);
        Assert.Contains("Leaf_lookup =", first.TextOf($"qapi-types-leaf{kept}.c"));
        Assert.DoesNotContain("Leaf_lookup =", second.TextOf($"qapi-types-leaf{kept}.c"));
        Assert.Contains("First.Leaf", second.TextOf("Second.g.cs"));
    }

    private string Schema(string ending)
    {
        _folder.Write("a.b/leaf" + ending, Leaf);
        return _folder.Write("tea" + ending, $"{{ 'include': 'a.b/leaf{ending}' }} {Cup}");
    }

    private void Generate(string schema, string language) =>
        Generator.Run("--remove-orphans", "--language", language, "-o", _folder["out"], schema).Succeeds();
}
