using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class BaselineTests
{
    private const string Both = "{ 'command': 'brew' } { 'command': 'pour' }";
    private const string Line = "command 'pour' was removed";

    [Fact]
    public void A_build_follows_the_baseline_and_the_accepted_breaks_and_Clean_removes_the_report()
    {
        using var project = Create()
            .Schema("qapi-schema.json", @"Baseline=v1\main.json", "ChangeReport=notes/changes.md");
        project.Folder.Write("qapi-schema.json", "{ 'command': 'brew' }");
        project.Folder.Write("v1/main.json", "{ 'include': 'part.json' }");
        project.Folder.Write("v1/part.json", "{ 'command': 'brew' }");
        project.Build().Generates();
        project.Build().SkipsGeneration();

        project.Folder.Write("v1/part.json", Both);
        project
            .Build()
            .FailsWith("qapi-schema.json(1,14,1,20): error QAPI0701: " + Line, "part.json(1,36): in the baseline");

        project.Folder.Write("qapi-schema.accepted.txt", Line);
        project.Build().Generates();
        Assert.Contains("Command `pour` was removed", project.Folder.Read("notes/changes.md"));

        project.Folder.Write("qapi-schema.json", Both);
        Assert.Contains("qapi-schema.accepted.txt(1,1,1,27): warning QAPI0710", project.Build().Succeeds().Output);

        project.Target("Clean").Succeeds();
        Assert.False(File.Exists(project.Folder["notes/changes.md"]));
    }

    [Fact]
    public void A_wrong_example_is_a_warning_of_the_build()
    {
        using var project = Create().Schema("qapi-schema.json");
        project.Folder.Write("qapi-schema.json", "##\n# -> { 'execute': 'bew' }\n##\n" + Both);

        Assert.DoesNotContain("QAPI0803", project.Build().Succeeds().Output);
        Assert.Contains("(2,19,2,24): warning QAPI0803", project.Build("-p:QapiCheckExamples=true").Succeeds().Output);
    }

    [SkippableFact]
    public void CMake_follows_the_baseline_and_checks_examples()
    {
        using var project = new CMakeProject("ninja");
        project.Write("s.json", "##\n# -> { 'execute': 'bew' }\n##\n{ 'command': 'brew' }");
        project.Write("v1.json", "{ 'command': 'brew' }");

        var configured = project.Configure("add_library(a)\nqapi_add_schema(a s.json BASELINE v1.json CHECK_EXAMPLES)");
        project.Write("v1.json", Both);

        Assert.Contains("warning QAPI0803", configured.Succeeds().Text);
        Assert.Contains("error QAPI0701", project.Build().Fails().Text);
    }
}
