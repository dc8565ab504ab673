namespace Qapi.Compiler.Tests;

public sealed class QemuReleaseTests : IDisposable
{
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

    private static bool WritesInfos(string schema, params string[] options) =>
        Generator.Run(["--list-outputs", .. options, schema]).Succeeds().Output.Contains("qapi-type-infos.c");

    private string Schema(string path) => _tree.Write(path, "{ 'enum': 'Leaf', 'data': [] }");
}
