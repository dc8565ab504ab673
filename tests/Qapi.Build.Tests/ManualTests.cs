using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class ManualTests
{
    [Fact]
    public void The_manual_is_built_incrementally_beside_the_code_and_cleaned()
    {
        using var project = Create()
            .Schema("qapi-schema.json")
            .Schema("qapi-schema.json", "Language=Html", "OutputDir=manual", "Title=Tea");
        project.Folder.Write("qapi-schema.json", "{ 'command': 'brew' } { 'command': 'pour' } { 'event': 'DRY' }");
        project.Folder.Write("manual/CNAME", "mine");
        project.Build().Generates();
        project.Build().SkipsGeneration();
        var written = File.GetLastWriteTimeUtc(project.Folder["manual/commands/brew.html"]);
        Assert.Contains("<title>brew · Tea</title>", project.Folder.Read("manual/commands/brew.html"));

        project.Folder.Replace("qapi-schema.json", "pour", "serve");
        project.Build().Generates();
        Assert.Equal(["brew.html", "serve.html"], project.Folder.Files("manual/commands"));
        Assert.Equal(written, File.GetLastWriteTimeUtc(project.Folder["manual/commands/brew.html"]));

        project.Target("Clean").Succeeds();
        Assert.Equal(["CNAME"], project.Folder.Files("manual"));
    }
}
