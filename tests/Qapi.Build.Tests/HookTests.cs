using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>The user's own targets may fetch schemas and add items.</summary>
public sealed class HookTests
{
    /// <summary>Directory.Build.targets follows our targets, so its hooks run after ours.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void What_a_hook_adds_copies_or_changes_counts_in_the_same_build(bool followsOurTargets)
    {
        const string Hook = """
            <Target Name="Fetch" BeforeTargets="QapiGenerate">
              <Copy SourceFiles="upstream.txt" DestinationFiles="part.json" SkipUnchangedFiles="true" />
              <ItemGroup><QapiSchema Include="qapi-schema.json" Prefix="$(Start)" /></ItemGroup>
            </Target>
            """;
        using var project = followsOurTargets ? Create() : Create().Xml(Hook);
        project.Folder.Write("Directory.Build.targets", $"<Project>{(followsOurTargets ? Hook : "")}</Project>");
        project.Folder.Write("qapi-schema.json", "{ 'include': 'part.json' }");
        project.Folder.Write("upstream.txt", "{ 'enum': 'First', 'data': [] }");
        project.Build().Generates();

        project.Folder.Replace("upstream.txt", "First", "Second");
        File.SetLastWriteTimeUtc(project.Folder["upstream.txt"], DateTime.UtcNow.AddDays(-1));
        Assert.Single(project.FileNames("Build", "QapiGeneratedHeader"), name => name == "qapi-types-part.h");
        Assert.Contains("Second", project.Folder.Read(Output + "/qapi-types-part.h"));
        Assert.DoesNotContain("Generating ", project.Build().Succeeds().Output);

        Assert.Contains("new-qapi-types.h", project.FileNames("Build", "QapiGeneratedHeader", "-p:Start=new-"));
    }

    [Fact]
    public void A_hook_that_follows_ours_may_replace_a_schema_with_an_older_file()
    {
        using var project = WithSchema();
        project.Build().Generates();
        project.Folder.Write("upstream.txt", "{ 'enum': 'Fetched', 'data': [] }");
        File.SetLastWriteTimeUtc(project.Folder["upstream.txt"], DateTime.UtcNow.AddDays(-1));
        project.Folder.Write(
            "Directory.Build.targets",
            """
            <Project>
              <Target Name="Fetch" BeforeTargets="QapiGenerate">
                <Copy SourceFiles="upstream.txt" DestinationFiles="qapi-schema.json" />
              </Target>
            </Project>
            """
        );

        var headers = project.FileNames("Build", "QapiGeneratedHeader");

        Assert.Contains("Fetched", project.Folder.Read(Output + "/qapi-types.h"));
        Assert.Equal(headers.Distinct(), headers);
        Assert.DoesNotContain("qapi-types-shapes.h", headers);
    }

    [Fact]
    public void An_item_that_comes_too_late_gives_a_warning()
    {
        using var project = Create()
            .Xml(
                """<Target Name="Late" AfterTargets="Compile"><ItemGroup><QapiSchema Include="a.json" /></ItemGroup></Target>"""
            );

        Assert.Contains("warning QAPI0011", project.Build().Succeeds().Output);
    }
}
