using static Qapi.Compiler.Tests.Generator;

namespace Qapi.Compiler.Tests;

/// <summary>How qapi-gen lists its outputs, and removes those that it no longer makes.</summary>
public sealed class OutputListTests : IDisposable
{
    private const string Remove = "--remove-orphans";

    private readonly TempFolder _folder = new();

    public OutputListTests() => Include("parts/old.json");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_list_has_what_a_run_would_write_and_the_file_list_adds_roles_and_inputs()
    {
        var listed = Generate("--list-outputs", Remove, "--file-list", _folder["files"]).Output;
        Assert.Equal(["parts/old.json", "s.json"], _folder.Files());

        Generate("--file-list", _folder["files"]);

        Assert.Equal(
            _folder.Files("out").Select(file => _folder["out/" + file]),
            listed.TrimEnd().Split('\n').Select(Path.GetFullPath).Order(StringComparer.Ordinal)
        );
        Assert.Superset(
            new HashSet<string>
            {
                "input /s.json",
                "input /parts/old.json",
                "source /out/parts/qapi-types-old.c",
                "header /out/parts/qapi-types-old.h",
                "other /out/parts/qapi-events-old.c",
            },
            _folder.Read("files").Replace(_folder.Root.Replace('\\', '/'), "").Split('\n').ToHashSet()
        );
    }

    [Theory]
    [InlineData("gone/old.json", "--runtime=qemu")]
    [InlineData("parts/New.json", "--runtime=bundled")]
    [InlineData("a. Do not edit. é.json", "--prefix=x.")]
    [InlineData("parts/new.v2", "--no-server")]
    public void C_is_taken_over_from_a_run_without_the_option(string old, string option)
    {
        string[] first = option == "--no-server" ? [] : [option];
        Include(old);
        Generate(first);
        Include("parts/new.json");

        Generate(option, Remove);

        AssertHoldsJustTheOutputs(option);
    }

    [Fact]
    public void The_record_covers_CSharp_and_the_runtime_and_no_empty_folder_stays()
    {
        Generate("--language=c,csharp", "--runtime=bundled", "--export", Remove);
        Include("new.json");

        Generate("--language=c,csharp", Remove);

        AssertHoldsJustTheOutputs("--language=c,csharp");
        Assert.Empty(Directory.GetDirectories(_folder["out"]));
    }

    [Fact]
    public void The_users_files_stay()
    {
        Generate(Remove);
        var generated = _folder.Read("out/parts/qapi-types-old.c");
        var mine = new Dictionary<string, string>
        {
            ["out/parts/qapi-visit-old.c"] = "/* Mine now. */",
            ["out/parts/qapi-visit-old.h"] = "",
            ["out/parts/qapi-types-copy.c"] = generated,
            ["out/parts/qapi-types-old.bak"] = generated,
            ["out/backup/parts/qapi-types-old.c"] = generated,
            ["outside.c"] = generated,
        };
        mine.ToList().ForEach(file => _folder.Write(file.Key, file.Value));
        File.AppendAllLines(_folder["out/.s.c.qapi-outputs"], ["../outside.c", _folder["outside.c"], "", "\0"]);
        Include("new.json");

        Generate(Remove);

        Assert.All(mine, file => Assert.Equal(file.Value, _folder.Read(file.Key)));
        Assert.DoesNotContain("parts/qapi-types-old.c", _folder.Files("out"));
    }

    [Theory]
    [InlineData("out", "--prefix=b-", "--runtime=external")]
    [InlineData("out", "--prefix=qapi-", "--runtime=bundled")]
    [InlineData("out/parts", "--runtime=bundled")]
    [InlineData("out/qapi", "--runtime=bundled")]
    [InlineData("out", "--language=csharp", Remove)]
    public void Another_schemas_outputs_stay(string folder, params string[] options)
    {
        var other = _folder.Write("other.json", "{ 'include': 'parts/old.json' }");
        string[] arguments = [.. options, "-o", _folder[folder], other];
        Generate("--language=c,csharp", "--runtime=bundled", Remove);
        Run(arguments).Succeeds();
        Include("new.json");

        Generate("--language=c,csharp", Remove);

        var theirs = Run(["--list-outputs", .. arguments]).Succeeds().Output.TrimEnd().Split('\n');
        Assert.All(theirs, path => Assert.True(File.Exists(path), path));
        Assert.DoesNotContain("parts/qapi-types-old.c", _folder.Files("out"));
    }

    [Fact]
    public void A_run_that_fails_or_has_nothing_to_do_changes_nothing()
    {
        Generate(Remove);
        var times = _folder.Times("out");

        Generate(Remove);
        _folder.Write("s.json", "{ 'include': 'missing.json' }");
        Run(Remove, "-o", _folder["out"], _folder["s.json"]).Fails();

        Assert.Equal(times, _folder.Times("out"));
    }

    private void Include(string name)
    {
        _folder.Write(name, "{ 'struct': 'Part', 'data': { 'size': 'int' } }");
        _folder.Write("s.json", $"{{ 'include': '{name}' }} {{ 'command': 'go', 'data': 'Part' }}");
    }

    private Outcome Generate(params string[] options) =>
        Run([.. options, "-o", _folder["out"], _folder["s.json"]]).Succeeds();

    private void AssertHoldsJustTheOutputs(string option)
    {
        Run(option, "-o", _folder["fresh"], _folder["s.json"]).Succeeds();
        Assert.Equal(_folder.Files("fresh"), _folder.Files("out").Where(file => file[0] != '.'));
    }
}
