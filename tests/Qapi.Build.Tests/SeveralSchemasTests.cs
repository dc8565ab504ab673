using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class SeveralSchemasTests
{
    [SkippableFact]
    public void Two_schemas_of_one_name_need_a_prefix_and_then_share_one_runtime()
    {
        using var project = Create().Schema("a/qapi-schema.json").Schema("b/qapi-schema.json");
        project.Folder.Write("a/qapi-schema.json", "{ 'struct': 'Apple', 'data': { 'pips': [ 'int' ] } }");
        project.Folder.Write("b/qapi-schema.json", "{ 'struct': 'Berry', 'data': { 'pips': [ 'int' ] } }");
        project.Build().FailsWith("error QAPI0008", "qmp_init_marshal", "Prefix");

        project.Schema("b/qapi-schema.json", "Prefix=b-");
        var sources = project.Items("Build", "QapiGeneratedSource").ConvertAll(item => item["FullPath"]);
        var folders = project.Items("Build", "QapiIncludeDirectory").Select(item => "-I" + item["FullPath"]);
        Assert.Single(sources, source => Path.GetFileName(source) == "runtime.c");
        Assert.Equal(
            2,
            project.Folder.Files(Intermediate).Count(file => file.EndsWith(".d", StringComparison.Ordinal))
        );

        var main = project.Folder.Write(
            "main.c",
            """
            #include "qapi-types.h"
            #include "b-qapi-types.h"
            int main(void) { qapi_free_Apple(qapi_malloc0(sizeof(Apple))); qapi_free_Berry(NULL); return 0; }
            """
        );
        Command.Run(new CCompiler("cc").Link(project.Folder.Root, "both", [.. folders, .. sources, main])).Succeeds();
    }

    [SkippableFact]
    public void Two_schemas_with_Unity_have_one_runtime_and_share_a_file()
    {
        using var project = Create().Schema("a.json", "Unity=true").Schema("b.json", "Unity=true", "Prefix=b-");
        project.Folder.Write("common.json", "{ 'struct': 'Pip', 'data': {} }");
        project.Folder.Write("a.json", "{ 'include': 'common.json' }");
        project.Folder.Write("b.json", "{ 'include': 'common.json' } { 'struct': 'Berry', 'data': { 'p': 'Pip' } }");
        project.Schema("c.json", "Unity=true", "Prefix=c-").Folder.Write("c.json", "{ 'enum': 'Size', 'data': [] }");

        var sources = project.Items("Build", "QapiGeneratedSource").ConvertAll(item => item["FullPath"]);

        Assert.Equal(["b-qapi-unity.c", "c-qapi-unity.c", "qapi-unity.c"], sources.Select(Path.GetFileName).Order());
        var folders = project.Items("Build", "QapiIncludeDirectory").Select(item => "-I" + item["FullPath"]);
        var main = project.Folder.Write("main.c", "int main(void) { return 0; }\n");
        Command.Run(new CCompiler("cc").Link(project.Folder.Root, "all", [.. folders, .. sources, main])).Succeeds();
    }

    [Fact]
    public void An_external_runtime_gives_its_headers_only_and_QEMUs_gives_none()
    {
        using var project = WithSchema("Runtime=External");
        Assert.DoesNotContain("runtime.c", project.FileNames("Build", "QapiGeneratedSource"));
        Assert.Contains("qapi/qapi.h", project.Folder.Files(Output));

        project.Schema("qapi-schema.json", "Runtime=Qemu", "Builtins=true", "Tracing=true").Build().Generates();
        Assert.DoesNotContain("qapi/qapi.h", project.Folder.Files(Output));
        Assert.Contains("qapi-commands.trace-events", project.Folder.Files(Output));
        Assert.Contains("qemu/osdep.h", project.Folder.Read(Output + "/qapi-builtin-visit.c"));
    }

    [Theory]
    [InlineData("", "obj/Debug/net10.0-windows/qapi/qapi-schema")]
    [InlineData("shared", "shared")]
    public void Target_frameworks_build_in_parallel(string outputDir, string folder)
    {
        using var project = WithSchema("OutputDir=" + outputDir)
            .Property("TargetFramework", "")
            .Property("TargetFrameworks", "net10.0;net10.0-windows");
        project.Arguments.Add("-m:2");

        project.Build().Generates();
        Assert.Contains("qapi-types.h", project.Folder.Files(folder));
        project.Build().SkipsGeneration();

        project.Folder.Replace("qapi-schema.json", "'BARE'", "'BALD'");
        project.Target("QapiGenerate").Generates();
        Assert.Contains("bald", project.Folder.Read(folder + "/qapi-events.h"));
        project.Build().SkipsGeneration();

        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files(folder));
    }
}
