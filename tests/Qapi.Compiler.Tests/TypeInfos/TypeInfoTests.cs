namespace Qapi.Compiler.Tests;

public sealed class TypeInfoTests : IDisposable
{
    private const string Introspection = "qapi/qapi-introspect.c";

    private static readonly CompilerOptions Eleven = new() { Runtime = CRuntime.Qemu, Qemu = new(11, 2) };

    private readonly TempFolder _folder = new();

    public TypeInfoTests()
    {
        _folder.Write(
            "qapi/s.json",
            """
            { 'include': 'sub/cups.json' }
            { 'include': 'empty.json' }
            { 'struct': 'Unused', 'data': { 'kinds': [ 'QType' ], 'sizes': [ 'uint8' ] } }
            { 'alternate': '__org.x_Either', 'data': { 'cup': 'Cup', 'count': 'int' } }
            { 'union': 'Drink', 'base': { 'kind': 'Leaf' }, 'discriminator': 'kind', 'data': { 'green': 'Cup' } }
            { 'command': 'brew', 'data': { 'cups': [ 'Cup' ] } }
            """
        );
        _folder.Write(
            "qapi/sub/cups.json",
            """
            { 'enum': 'Leaf', 'data': [ 'green', { 'name': 'white', 'if': 'RARE' }, 'black' ] }
            { 'struct': 'Cup', 'data': { 'leaf': 'Leaf' } }
            { 'enum': 'Glaze', 'data': [ 'matt' ], 'if': 'RARE' }
            { 'struct': 'Pot', 'data': { 'glazes': [ 'Glaze' ] }, 'if': 'RARE' }
            """
        );
        _folder.Write("qapi/empty.json", "");
    }

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("-URARE", "green black", "")]
    [InlineData("-DRARE", "green white black", "Glaze GlazeList Pot")]
    public void Every_type_has_information_that_leads_to_its_entry(string flag, string leaves, string conditional)
    {
        var program = Build("qapi/s.json", flag);

        var expected = $"Cup CupList Drink Leaf QTypeList Unused __org.x_Either {conditional}".Trim().Split(' ');
        Assert.Equal(expected.Order(StringComparer.Ordinal), program.OwnNames);
        Assert.All(InfoProgram.Builtins, name => program.Info(name));
        Assert.Equal(leaves.Split(' '), program.Info("Leaf").Values);
        Assert.Equal("int", program.Info("size").Masked);
        Assert.Equal("[int]", program.Info("int32List").Masked);
        Assert.Matches("^[0-9]+$", program.Info("Unused").Masked);
        Assert.Equal("kinds", (string?)program.EntryOf("Unused")["members"]![0]!["name"]);
        Assert.Equal(program.Info("Cup").Masked, (string?)program.EntryOf("CupList")["element-type"]);
    }

    [SkippableFact]
    public void Older_constructs_and_types_used_outside_their_condition_resolve()
    {
        _folder.CopyFromRepository("testassets/everything", "all");
        File.AppendAllText(
            _folder["all/qapi-schema.json"],
            "{ 'enum': 'Rare', 'data': [], 'if': 'RARE' } { 'struct': 'default', 'data': { 'rare': 'Rare' } }"
        );

        var program = Build("all/qapi-schema.json");

        Assert.Equal(["count", "words", "circle"], program.Info("PayloadKind").Values!);
        Assert.Contains("default", program.OwnNames);
        Assert.DoesNotContain("Rare", program.OwnNames);
    }

    [SkippableFact]
    public void Only_leaves_the_chosen_types_and_the_built_in_ones()
    {
        Generate("qapi/s.json", "qapi", "-b", "-p", "my-", "--only", "brew");

        var program = InfoProgram.Run(_folder, "qapi/my-qapi-introspect.c");

        program.AssertResolves();
        Assert.Equal(["Cup", "CupList", "Leaf"], program.OwnNames);
    }

    [SkippableFact]
    public void A_unity_source_holds_the_information()
    {
        Generate("qapi/s.json", "qapi", "-b", "--unity");
        Assert.Contains("const QAPITypeInfo Cup_type_info =", _folder.Read("out/qapi/qapi-unity.c"));

        // The stand-in has nothing for commands, so this replaces the one source, and leaves the introspection.
        Generate("qapi/s.json", "qapi", "-b", "--unity", "--no-server");
        var program = InfoProgram.Run(_folder, Introspection);

        program.AssertResolves();
        Assert.Contains("Cup", program.OwnNames);
    }

    [SkippableFact]
    public void A_second_schema_agrees_with_the_information_that_it_takes_from_the_first()
    {
        _folder.Write(
            "daemon/s.json",
            "{ 'enum': 'First', 'data': [] } { 'include': '../qapi/sub/cups.json' } { 'event': 'A', 'data': 'Cup' }"
        );
        Generate("qapi/s.json", "qapi", "-b");
        Generate("daemon/s.json", "daemon");

        var program = InfoProgram.Run(_folder, "daemon/qapi-introspect.c");

        string[] shared = [.. InfoProgram.Builtins, "First", "Leaf", "Cup"];
        (program with { Infos = [.. shared.Select(program.Info)] }).AssertResolves();
        Assert.Equal("leaf", (string?)program.EntryOf("Cup")["members"]![0]!["name"]);
    }

    [SkippableFact]
    public void A_schema_without_the_built_in_types_lists_those_of_another()
    {
        _folder.Write("qga/s.json", "{ 'enum': 'Guest', 'data': [ 'late' ] }");
        Generate("qapi/s.json", "qapi", "-b");
        Generate("qga/s.json", "qga", "-p", "qga-");

        var program = InfoProgram.Run(_folder, "qga/qga-qapi-introspect.c");

        (program with { Infos = [.. InfoProgram.Builtins.Append("Guest").Select(program.Info)] }).AssertResolves();
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_masked_name_of_QEMUs_schema_resolves(bool withConditions)
    {
        var schema = Tools.QemuSchema("11.1");
        var text = string.Concat(Directory.GetFiles(Path.GetDirectoryName(schema)!).Select(File.ReadAllText));
        var flags = text.Split('\'').Where(word => withConditions && IsCondition(word)).Select(word => "-D" + word);

        var program = Build(schema, [.. flags.Distinct()]);

        var missing = text.Split('\n')
            .Select(line => line.Split('\''))
            .Where(words => words is ["{ ", "enum" or "struct" or "union" or "alternate", _, _, ..])
            .Select(words => words[3])
            .Except(program.OwnNames)
            .ToList();
        Assert.Equal(withConditions, missing.Count == 0);
        Assert.Equal(withConditions, !missing.Contains("VncInfo"));
        Assert.Contains("BlockdevOptions", program.OwnNames);

        static bool IsCondition(string word) => word.Split('_') is ["CONFIG" or "HAVE", _, ..];
    }

    [Fact]
    public void A_new_type_changes_the_information_of_its_own_module_only()
    {
        const string Text = "{ 'include': 'a.json' }\n# file: a.json\n{ 'enum': 'Leaf', 'data': [] }";

        var grown = Source.Accept("{ 'event': 'POURED', 'data': { 'cups': 'int' } }" + Text, Eleven);

        Assert.Equal(Source.Accept(Text, Eleven).TextOf("qapi-type-infos-a.c"), grown.TextOf("qapi-type-infos-a.c"));
    }

    [Fact]
    public void Names_with_one_hash_get_different_numbers()
    {
        string[] twins = ["Cup44552o", "Cup20769s"];
        var alone = twins.Select(name => Numbers(name).Single());

        Assert.Single(alone.Distinct());
        Assert.Equal(2, Numbers(twins).Distinct().Count());

        static IEnumerable<string> Numbers(params string[] names) =>
            Source
                .Accept(string.Concat(names.Select(name => $"{{ 'struct': '{name}', 'data': {{}} }}")), Eleven)
                .TextOf("qapi-type-infos.c")
                .Split('\n')
                .Where(line => line.Contains(".masked_name"));
    }

    [Theory]
    [InlineData("{ 'struct': 'Cup', 'data': {} } { 'struct': [|'Cup_type_info'|], 'data': {} }", 601)]
    [InlineData("{ 'struct': 'Cup_type_info', 'data': {} } { 'struct': [|'Cup'|], 'data': {} }", 601)]
    [InlineData("{ 'struct': 'qmp_a', 'data': {} } { 'command': [|'a-type-info'|] }", 601)]
    [InlineData("{ 'struct': [|'int_type_info'|], 'data': {} }", 602)]
    [InlineData("{ 'struct': [|'QAPITypeInfo'|], 'data': {} }", 602)]
    public void The_new_names_are_taken_only_with_the_new_interface(string text, int code)
    {
        Source.Expect(text, Eleven, code);
        Source.Accept(text, Eleven with { Qemu = new(11, 1) });
    }

    [Fact]
    public void The_new_files_are_listed_and_are_removed_as_orphans()
    {
        string[] stems = ["builtin-type-infos", "type-infos-empty", "type-infos"];
        var expected = stems
            .Select(stem => "qapi-" + stem)
            .Append("sub/qapi-type-infos-cups")
            .SelectMany(stem => new[] { stem + ".c", stem + ".h" });
        var listed = Generator.Run("--qemu", "11.2", "-b", "--list-outputs", _folder["qapi/s.json"]).Succeeds().Output;
        Assert.Equal(expected, listed.Split('\n').Where(IsInfo).Order(StringComparer.Ordinal));

        // The first run leaves no record, so its files are known only by their names.
        Generate("qapi/s.json", "qapi");
        GenerateOlder();
        Generate("qapi/s.json", "qapi", "-b", "--remove-orphans");
        Assert.Equal(expected, _folder.Files("out/qapi").Where(IsInfo));
        GenerateOlder();

        void GenerateOlder()
        {
            Generator.Run("-b", "--remove-orphans", "-o", _folder["out/qapi"], _folder["qapi/s.json"]).Succeeds();
            Assert.DoesNotContain(_folder.Files("out"), IsInfo);
        }

        static bool IsInfo(string path) => path.Contains("type-infos");
    }

    private void Generate(string schema, string output, params string[] options) =>
        Generator.Run(["--qemu", "11.2", "-o", _folder["out/" + output], .. options, _folder[schema]]).Succeeds();

    /// <summary>Checks the schema with and without -u.</summary>
    private InfoProgram Build(string schema, params string[] flags)
    {
        Generate(schema, "qapi", "-b", "-u");
        var unmasked = InfoProgram.Run(_folder, Introspection, flags);
        unmasked.AssertResolves();
        Assert.All(unmasked.OwnNames.Where(name => !name.EndsWith("List", StringComparison.Ordinal)), name =>
            Assert.Equal(name, unmasked.Info(name).Masked)
        );

        Generate(schema, "qapi", "-b");
        var masked = InfoProgram.Run(_folder, Introspection, flags);
        masked.AssertResolves();
        masked.AssertMasks(unmasked);
        return masked;
    }
}
