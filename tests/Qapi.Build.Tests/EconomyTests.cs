using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>A build does no more than it must.</summary>
public sealed class EconomyTests
{
    [Fact]
    public void A_second_build_writes_nothing()
    {
        using var project = WithSchema();
        project.Build().Generates();
        var times = project.Folder.Times(Intermediate);

        project.Build().SkipsGeneration();

        Assert.Equal(times, project.Folder.Times(Intermediate));
    }

    [Fact]
    public void A_comment_edit_changes_no_output()
    {
        using var project = WithSchema();
        project.Build().Generates();
        var times = project.Folder.Times(Output);

        project.Folder.Replace("parts/scalars.json", "# Names", "# Some more names");
        project.Build().Generates();

        Assert.Equal(times, project.Folder.Times(Output));
        project.Build().SkipsGeneration();
    }

    [Fact]
    public void Later_targets_get_the_same_items_whether_or_not_generation_ran()
    {
        using var project = WithSchema();
        var fresh = project.FileNames("QapiGenerate", "QapiGeneratedSource");

        Assert.Equal(fresh, project.FileNames("QapiGenerate", "QapiGeneratedSource"));
        Assert.Contains("qapi-types-shapes.c", fresh);
        Assert.Contains("runtime.c", fresh);
        Assert.Contains("qapi-commands-shapes.h", project.FileNames("QapiGenerate", "QapiGeneratedHeader"));
        Assert.Equal(
            project.Folder[Output],
            Assert.Single(project.Items("QapiGenerate", "QapiIncludeDirectory"))["FullPath"]
        );

        // That module has no commands, so its source has no code.
        Assert.Contains("parts/qapi-commands-shapes.c", project.Folder.Files(Output));
        Assert.DoesNotContain("qapi-commands-shapes.c", fresh);
    }

    [Fact]
    public void A_project_without_schemas_gets_no_files()
    {
        using var project = Create();

        project.Build().Succeeds();

        Assert.False(Directory.Exists(project.Folder[Intermediate]));
    }
}
