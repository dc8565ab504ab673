namespace Qapi.Build.Tests;

public sealed class TemplateTests
{
    private const string Story = "The machine is running.\nIt sent STOP, and is paused.\nIt is running again.\n";

    [Fact]
    public void The_client_runs_with_no_server()
    {
        using var client = new TemplateProject("qapi-client");

        var run = client.Dotnet(["run", "-p:TreatWarningsAsErrors=true"]).Succeeds();
        var refused = client.Dotnet(["run", "--no-build", "--", client["missing"]]).Fails();

        Assert.EndsWith(Story, run.Output.ReplaceLineEndings("\n"));
        Assert.StartsWith("Cannot connect to", refused.Error);
    }

    [SkippableFact]
    public void The_server_runs_publishes_cleans_and_follows_edits()
    {
        Tools.Require("cc");
        using var server = new TemplateProject("qapi-server");

        AssertServes(server);
        var program = Assert.Single(Directory.GetFiles(server["bin/Debug"]));
        var built = File.GetLastWriteTimeUtc(program);
        server.Dotnet(["publish", "--no-restore", "-c", "Debug", "-o", "out", "-p:CFLAGS=-Werror"]).Succeeds();
        Assert.Equal(built, File.GetLastWriteTimeUtc(program));
        Assert.Equal(File.ReadAllBytes(program), File.ReadAllBytes(Assert.Single(Directory.GetFiles(server["out"]))));

        server.Dotnet(["build", "--no-restore", "-p:CC=no-cc"]).FailsWith("'no-cc' was not found");
        server.Dotnet(["clean"]).Succeeds();
        Assert.False(File.Exists(program));

        File.AppendAllText(server["qapi/qapi-schema.json"], "{ 'command': 'reset' }");
        server.Dotnet(["build", "--no-restore"]).FailsWith("qmp_reset");
    }

    [SkippableFact]
    public void The_server_takes_QEMUs_schema_as_documented()
    {
        Tools.Require("cc");
        var schema = Tools.QemuSchema("10.2");
        using var server = new TemplateProject("qapi-server");

        server.CopyQemusSchema(schema);
        server.Replace(
            TemplateProject.ProjectFile,
            """<QapiSchema Include="qapi/qapi-schema.json" Sockets="true" />""",
            Page.Example("docs/templates.md", "xml")
        );

        AssertServes(server);
    }

    [SkippableFact]
    public void The_client_takes_QEMUs_schema_and_drives_QEMU()
    {
        var schema = Tools.QemuSchema("10.2");
        using var client = new TemplateProject("qapi-client");
        using var sockets = new TempFolder();
        using var qemu = Qemu.WithMonitor($"unix:{sockets["qmp"]},server=on,wait=on").Start();
        try
        {
            client.CopyQemusSchema(schema);

            var run = client.Dotnet(["run", "--", sockets["qmp"]]).Succeeds();

            Assert.EndsWith(Story, run.Output);
            Assert.DoesNotContain("stand-in", run.Output);
        }
        finally
        {
            qemu.Kill();
        }
    }

    /// <summary>Types the lines that the program suggests.</summary>
    private static void AssertServes(TemplateProject server)
    {
        string[] lines = [.. new[] { "qmp_capabilities", "stop", "query-status" }.Select(Request)];

        var run = server.Dotnet(["run", "-p:CFLAGS=-Werror"], string.Join('\n', lines)).Succeeds();

        Assert.All(lines, line => Assert.Contains(line, run.Error));
        Assert.Matches("""(?s)\{"QMP".*"event": ?"STOP".*"status": ?"paused""", run.Output);

        static string Request(string command) => $$"""{"execute": "{{command}}"}""";
    }
}
