namespace Qapi.Compiler.Tests;

public sealed class QemuReleaseTests : IDisposable
{
    private const string Header = "include/qapi/qapi-type-info.h";

    private readonly TempFolder _tree = new();

    public void Dispose() => _tree.Dispose();

    [Theory]
    [InlineData("10.2", false)]
    [InlineData("10.2.50", false)]
    [InlineData("11.0", false)]
    [InlineData("11.1.3", false)]
    [InlineData("11.1.50", true)]
    [InlineData("11.2", true)]
    [InlineData("11.2.1", true)]
    [InlineData("12.0", true)]
    public void A_release_chooses_the_interface(string release, bool hasInfos) =>
        Assert.Equal(hasInfos, WritesInfos(Schema("s.json"), "--qemu", release));

    [Theory]
    [InlineData("10.1")]
    [InlineData("2.7")]
    [InlineData("11")]
    [InlineData("11.")]
    [InlineData("11.20")]
    [InlineData("11.2.0.1")]
    [InlineData("+11.2")]
    [InlineData("v11.2")]
    [InlineData("99999999999.0")]
    public void Anything_else_is_refused_with_examples(string release)
    {
        var run = Generator.Run("--check", "--qemu", release, Schema("s.json"));

        Assert.Equal(2, run.Status);
        Assert.Contains($"QAPI0005: '{release}' is not a valid Qemu; use a release of QEMU from 10.2 on", run.Error);
    }

    [Theory]
    [InlineData("bundled")]
    [InlineData("external")]
    public void A_release_needs_QEMUs_runtime_if_there_is_C(string runtime)
    {
        string[] arguments = ["--check", "--qemu", "11.2", "--runtime", runtime, Schema("s.json")];

        Assert.Contains("set Runtime to 'Qemu'", Generator.Run(arguments).Fails().Error);
        Generator.Run(["--language", "csharp", .. arguments]).Succeeds();
    }

    [Theory]
    [InlineData("qapi")]
    [InlineData("qga")]
    [InlineData("storage-daemon/qapi")]
    [InlineData("tests/qapi-schema")]
    [InlineData("docs/interop")]
    public void A_tree_is_known_by_its_header_which_the_build_then_follows(string place)
    {
        var schema = Schema(place + "/s.json");
        _tree.Write("VERSION", "11.1.50\n");
        Assert.False(WritesInfos(schema));
        Assert.Matches($"(?m)^absent .*{Path.GetFileName(_tree.Root)}/{Header}$", FileList(schema));

        _tree.Write(Header, "");

        Assert.True(WritesInfos(schema));
        Assert.Matches($"(?m)^input .*{Path.GetFileName(_tree.Root)}/{Header}$", FileList(schema));
        Assert.Contains(Header, _tree.Read("rule"));
    }

    [Theory]
    [InlineData("s.json")]
    [InlineData("contrib/s.json")]
    [InlineData("my-qapi/s.json")]
    [InlineData("qapi/mine/s.json")]
    [InlineData("subprojects/mine/qapi/s.json")]
    public void A_schema_elsewhere_under_a_tree_is_not_the_trees(string path)
    {
        _tree.Write(Header, "");

        Assert.False(WritesInfos(Schema(path)));
    }

    [Theory]
    [InlineData("--qemu", "10.2")]
    [InlineData("--runtime", "bundled")]
    [InlineData("--language", "csharp")]
    public void Options_that_settle_it_keep_the_tree_from_being_looked_at(params string[] options)
    {
        var schema = Schema("qapi/s.json");
        _tree.Write(Header, "");

        Assert.DoesNotContain("type-info", FileList(schema, options));
    }

    [Fact]
    public void The_tree_is_found_however_the_schema_is_named()
    {
        _tree.Write("qemu/" + Header, "");
        var schema = Schema("qemu/qapi/s.json");
        Directory.CreateDirectory(_tree["qemu/qapi/build"]);
        Directory.CreateSymbolicLink(_tree["linked"], _tree["qemu/qapi"]);

        Assert.True(WritesInfos(Path.GetRelativePath(".", schema)));
        Assert.True(WritesInfos(_tree["qemu/qapi/build"] + "/../s.json"));
        Assert.True(WritesInfos(_tree["linked/s.json"]));
    }

    private static bool WritesInfos(string schema, params string[] options) =>
        Generator.Run(["--list-outputs", .. options, schema]).Succeeds().Output.Contains("qapi-type-infos.c");

    private string Schema(string path) => _tree.Write(path, "{ 'enum': 'Leaf', 'data': [] }");

    private string FileList(string schema, params string[] options)
    {
        string[] outputs = ["-o", _tree["out"], "--file-list", _tree["list"], "--depfile", _tree["rule"]];
        Generator.Run([.. outputs, .. options, schema]).Succeeds();
        return _tree.Read("list");
    }
}
