using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>
/// What an IDE and dotnet watch ask of a project. Visual Studio's own targets are stood in for by empty ones.
/// </summary>
public sealed class IdeTests
{
    private static readonly string[] DesignTime =
    [
        "-p:DesignTimeBuild=true",
        "-p:SkipCompilerExecution=true",
        "-p:ProvideCommandLineArgs=true",
    ];

    [Fact]
    public void A_design_time_build_generates_and_survives_a_broken_schema()
    {
        using var project = WithSchema("Language=CSharp").Package("Qapi.Client");
        Assert.Contains("qapi-schema.g.cs", project.FileNames("Compile", "Compile", DesignTime));

        project.Folder.Replace("parts/shapes.json", "'uint16'", "'uint17'");
        Assert.Contains("warning QAPI0401", project.Target("Compile", DesignTime).Succeeds().Output);
        Assert.Contains("qapi-schema.g.cs", project.FileNames("Compile", "Compile", DesignTime));
        project.Build().FailsWith("error QAPI0401");
    }

    [Fact]
    public void The_up_to_date_check_compares_the_schemas_with_a_stamp_that_only_a_real_build_writes()
    {
        const string Inputs = "CollectUpToDateCheckInputDesignTime",
            Outputs = "CollectUpToDateCheckOutputDesignTime";
        using var project = WithSchema().EmptyTarget(Inputs).EmptyTarget(Outputs);
        project.Build().Generates();
        project.Folder.Replace("parts/scalars.json", "# Names", "# More names");
        project.Build().Generates();

        var inputs = project
            .Items(Inputs, "UpToDateCheckInput", DesignTime)
            .FindAll(IsOurs)
            .ConvertAll(item => item["FullPath"]);
        var outputs = project.Items(Outputs, "UpToDateCheckOutput", DesignTime);
        var stamp = Assert.Single(outputs, IsOurs)["FullPath"];

        Assert.Contains(project.Folder["parts/scalars.json"], inputs);
        Assert.All(inputs, input => Assert.EndsWith(".json", input));
        Assert.Contains(outputs, item => item["FullPath"] == project.Folder[Output + "/qapi-types.h"]);
        Assert.All(inputs, input =>
            Assert.True(File.GetLastWriteTimeUtc(input) <= File.GetLastWriteTimeUtc(stamp), input)
        );

        project.Folder.Replace("parts/scalars.json", "'calm'", "'tame'");
        project.Target("Compile", DesignTime).Generates();
        Assert.False(File.Exists(stamp));
        Assert.DoesNotContain("Generating ", project.Build().Succeeds().Output);
        Assert.True(File.Exists(stamp));

        static bool IsOurs(Dictionary<string, string> item) => item.GetValueOrDefault("Set") == "Qapi";
    }

    [Theory]
    [InlineData("TargetFramework", "net10.0")]
    [InlineData("TargetFrameworks", "net10.0;net10.0-windows")]
    public void Dotnet_watch_lists_included_files(string property, string frameworks)
    {
        using var project = WithSchema().Property("TargetFramework", "").Property(property, frameworks);

        var listed = project.Dotnet("watch", "--list").Succeeds().Output;

        Assert.Contains(project.Folder["qapi-schema.json"], listed);
        Assert.Contains(project.Folder["parts/scalars.json"], listed);
    }
}
