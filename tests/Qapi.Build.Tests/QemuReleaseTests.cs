using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class QemuReleaseTests
{
    private const string Header = "include/qapi/qapi-type-info.h";
    private const string Leaf = "{ 'enum': 'Leaf', 'data': [] }";

    [Fact]
    public void A_build_follows_the_tree_unless_the_release_is_given()
    {
        using var project = Create().Schema("qapi/qapi-schema.json", "Runtime=Qemu");
        project.Folder.Write("qapi/qapi-schema.json", Leaf);
        Assert.False(WritesInfos());

        project.Folder.Write(Header, "");
        Assert.True(WritesInfos());
        project.Build().SkipsGeneration();

        File.Delete(project.Folder[Header]);
        Assert.False(WritesInfos());
        Assert.True(WritesInfos("-p:QapiQemu=11.2"));

        bool WritesInfos(params string[] arguments)
        {
            project.Build(arguments).Generates();
            return project.Folder.Files(Output).Contains("qapi-type-infos.c");
        }
    }

    [SkippableFact]
    public void CMake_passes_the_release_on()
    {
        using var project = new CMakeProject("ninja");
        project.Write("s.json", Leaf);

        project.Configure("add_library(a)\nqapi_add_schema(a s.json RUNTIME qemu QEMU_RELEASE 11.2)").Succeeds();

        Assert.Contains("qapi-type-infos.c", project.Files("b/qapi/a/s"));
    }
}
