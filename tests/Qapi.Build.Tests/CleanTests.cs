using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>Nothing of ours is left behind, and nothing of the user's is touched.</summary>
public sealed class CleanTests
{
    [Theory]
    [InlineData("Clean")]
    [InlineData("QapiClean")]
    public void Clean_removes_everything(string target)
    {
        using var project = WithSchema();
        project.Build().Generates();
        project.Build().SkipsGeneration();

        project.Target(target).Succeeds();

        Assert.False(Directory.Exists(project.Folder[Intermediate]));
    }

    [Fact]
    public void Clean_and_Rebuild_spare_the_users_files_in_an_output_folder()
    {
        using var project = WithSchema("OutputDir=src");
        project.Folder.Write("src/main.c", "mine");
        project.Folder.Write("src/qapi/notes.txt", "mine");
        project.Build().Generates();
        var built = project.Folder.Contents("src");

        project.Target("Rebuild").Generates();
        Assert.Equal(built, project.Folder.Contents("src"));

        project.Folder.Write("src/qapi-events.c", "mine now");
        project.Target("Clean").Succeeds();
        Assert.Equal(["main.c", "qapi-events.c", "qapi/notes.txt"], project.Folder.Files("src"));
    }

    [Fact]
    public void A_file_of_the_users_is_never_overwritten()
    {
        using var project = WithSchema("OutputDir=src");
        project.Folder.Write("src/qapi/error.h", "mine");

        project.Build().FailsWith("error QAPI0007", "error.h");
        project.Build().FailsWith("error QAPI0007");
        project.Target("Clean").Succeeds();

        Assert.Equal(new() { ["qapi/error.h"] = "mine" }, project.Folder.Contents("src"));
    }

    [Fact]
    public void Outputs_of_an_old_prefix_folder_or_item_go_at_the_next_build()
    {
        using var project = WithSchema("OutputDir=one", "Prefix=old-");
        project.Build().Generates();
        Assert.Contains("old-qapi-types.h", project.Folder.Files("one"));

        project.Schema("qapi-schema.json", "OutputDir=one").Build().Generates();
        var files = project.Folder.Files("one");
        Assert.DoesNotContain(files, file => file.Contains("old-", StringComparison.Ordinal));

        project.Schema("qapi-schema.json", "OutputDir=two/").Build().Generates();
        Assert.False(Directory.Exists(project.Folder["one"]));
        Assert.Equal(files, project.Folder.Files("two"));

        project.Remove("QapiSchema", "qapi-schema.json").Build().Succeeds();
        Assert.False(Directory.Exists(project.Folder["two"]));
        Assert.False(Directory.Exists(project.Folder[Intermediate]));
    }

    [Fact]
    public void Cleaning_a_copy_of_a_built_project_spares_the_original()
    {
        using var original = WithSchema("OutputDir=src");
        using var copy = WithSchema("OutputDir=src");
        original.Build().Generates();
        var built = original.Folder.Contents("src");
        copy.Folder.Write(Intermediate + "/App.state", File.ReadAllBytes(original.Folder[Intermediate + "/App.state"]));

        copy.Target("Clean").Succeeds();

        Assert.Equal(built, original.Folder.Contents("src"));
    }
}
