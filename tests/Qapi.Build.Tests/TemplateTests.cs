namespace Qapi.Build.Tests;

public sealed class TemplateTests
{
    private const string Story = "The machine is running.\nIt sent STOP, and is paused.\nIt is running again.\n";
    private const string Reference = """<ProjectReference Include="../Schema/Schema.csproj" />""";
    private const string Main = """
        #include <stdio.h>
        #include "../far (away); O'5%41.inc"
        #include "include/v.h"
        #include "qapi-emit-events.h"
        #include "qapi-types.h"
        void qapi_event_emit(QAPIEvent event, QDict *qdict) { (void)event; (void)qdict; }
        int main(void) { printf("%d %d %s", V, W, Tea_str(TEA_GREEN)); return 0; }
        """;

    [Fact]
    public void The_client_runs_with_no_server()
    {
        using var client = new TemplateProject("qapi-client", "--no-restore");
        Assert.False(Directory.Exists(client["obj"]));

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
        server.Dotnet(["publish", "--no-restore", "-c", "Debug", "-p:PublishDir=out/", "-p:CFLAGS=-Werror"]).Succeeds();
        Assert.Equal(built, File.GetLastWriteTimeUtc(program));
        Assert.Equal(File.ReadAllBytes(program), File.ReadAllBytes(Assert.Single(Directory.GetFiles(server["out"]))));

        server.Dotnet(["build", "--no-restore", "-p:CC=no-cc"]).FailsWith("'no-cc' was not found");
        server.Dotnet(["clean"]).Succeeds();
        Assert.False(File.Exists(program));

        File.AppendAllText(server["qapi/qapi-schema.json"], "{ 'command': 'reset' }");
        server.Dotnet(["build", "--no-restore"]).FailsWith("qmp_reset");
    }

    [SkippableFact]
    public void The_server_follows_any_header_and_may_reference_a_project_for_net10()
    {
        Tools.Require("cc");
        using var server = new TemplateProject("qapi-server", "--no-restore");
        Assert.False(Directory.Exists(server["obj"]));
        server.Write(
            "../Schema/Schema.csproj",
            $"""
            <Project Sdk="Qapi.Build/{Packages.Version}">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
              <ItemGroup><QapiSchema Include="tea.json" Server="false" Sockets="true" /></ItemGroup>
            </Project>
            """
        );
        server.Write("../Schema/tea.json", "{ 'enum': 'Tea', 'data': [ 'green' ] }");
        server.Replace(TemplateProject.ProjectFile, "<CSource", Reference + "<CSource");
        File.AppendAllText(server["qapi/qapi-schema.json"], "{ 'include': 'tea.json' }");
        server.Write("include/v.h", "#define V 1");
        server.Write("../far (away); O'5%41.inc", "#define W 3");
        server.Write("main.c", Main);

        Assert.Contains(" 0 Warning(s)", server.Dotnet(["build"]).Succeeds().Output);
        Assert.Equal("1 3 green", Command.Run(Directory.GetFiles(server["bin/Debug"]).Single()).Succeeds().Output);
        server.Write("include/v.h", "#define V 2");
        Assert.Equal("2 3 green", server.Dotnet(["run", "--no-restore"]).Succeeds().Output);
        server.Write("../far (away); O'5%41.inc", "#define W 4");
        Assert.Equal("2 4 green", server.Dotnet(["run", "--no-restore"]).Succeeds().Output);

        var program = Directory.GetFiles(server["bin/Debug"]).Single();
        var built = File.GetLastWriteTimeUtc(program);
        server.Dotnet(["build", "--no-restore"]).Succeeds();
        Assert.Equal(built, File.GetLastWriteTimeUtc(program));

        File.Delete(server["include/v.h"]);
        server.Dotnet(["build", "--no-restore"]).FailsWith("include/v.h");
    }

    /// <summary>Without a byte order mark, Microsoft's compiler reads the file in the system's code page.</summary>
    [Fact]
    public void The_server_writes_the_arguments_for_cl_as_Unicode()
    {
        using var server = new TemplateProject("qapi-server");
        Assert.True(File.Exists(server["obj/project.assets.json"]));

        server.Dotnet(["msbuild", "-t:CompileC", "-p:CC=echo cl"]).Succeeds();

        var arguments = Directory.GetFiles(server["obj"], "cc.rsp", SearchOption.AllDirectories).Single();
        Assert.Equal([0xFF, 0xFE], File.ReadAllBytes(arguments)[..2]);
        Assert.Contains("-Fe" + server["bin"], File.ReadAllText(arguments));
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
