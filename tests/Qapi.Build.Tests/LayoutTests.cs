using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>Wherever files lie, and whatever they are called.</summary>
public sealed class LayoutTests
{
    [Fact]
    public void A_schema_outside_the_project_is_generated_inside_it()
    {
        using var project = Create().Schema(Repository.Lights);

        project.Build().Generates();

        Assert.Contains("qapi-types-colour.h", project.Folder.Files(Output));
    }

    [Fact]
    public void File_names_may_have_characters_that_are_special_to_MSBuild()
    {
        const string Name = "é ü%41@(x);#$(y)";
        const string Escaped = "é ü%2541%40(x)%3B#%24(y)";
        using var project = Create().Schema($"{Escaped}/{Escaped}.json", $"OutputDir=out {Escaped}");
        project.Folder.Write($"{Name}/{Name}.json", $"{{ 'include': '{Name}2.json' }}");
        project.Folder.Write($"{Name}/{Name}2.json", "{ 'enum': 'Odd', 'data': [] }");

        var sources = project.Items("Build", "QapiGeneratedSource").ConvertAll(item => item["FullPath"]);
        Assert.Contains(project.Folder[$"out {Name}/qapi-types-{Name}2.c"], sources);
        project.Build().SkipsGeneration();

        project.Folder.Replace($"{Name}/{Name}2.json", "Odd", "Even");
        project.Build().Generates();
        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files($"out {Name}"));
    }

    [SkippableFact]
    public void Make_reads_the_dependency_file_from_the_projects_folder()
    {
        var make = Tools.Require("make");
        using var project = WithSchema();
        project.Build().Generates();
        project.Folder.Write("Makefile", $"include {Output}.d\n{Output}/qapi-types.h: ; @echo stale");
        var ask = new Command(make, "--question", Output + "/qapi-types.h") { Folder = project.Folder.Root };

        ask.Run().Succeeds();
        File.SetLastWriteTimeUtc(project.Folder["parts/scalars.json"], DateTime.UtcNow.AddSeconds(1));
        Assert.Equal(1, ask.Run().Status);
    }

    [Fact]
    public void Artifacts_output_and_central_package_management_work()
    {
        Packages.Pack("Qapi.Build");
        using var project = Bare().Item("PackageReference", "Qapi.Build").Schema(Repository.Lights);
        project.Folder.Write(
            "Directory.Build.props",
            $"""
            <Project>
              <PropertyGroup><UseArtifactsOutput>true</UseArtifactsOutput></PropertyGroup>
            </Project>
            """
        );
        project.Folder.Write(
            "Directory.Packages.props",
            $"""
            <Project>
              <PropertyGroup><ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally></PropertyGroup>
              <ItemGroup><PackageVersion Include="Qapi.Build" Version="{Packages.Version}" /></ItemGroup>
            </Project>
            """
        );

        project.Build().Generates();

        Assert.Contains("qapi-types.h", project.Folder.Files("artifacts/obj/App/debug/qapi/qapi-schema"));
        Assert.False(Directory.Exists(project.Folder["obj"]));
    }

    [Fact]
    public void Outputs_are_the_same_from_any_place_culture_and_line_ending()
    {
        using var plain = WithSchema("Language=C;CSharp");
        using var other = WithSchema("Language=C;CSharp");
        other.Environment["LC_ALL"] = "tr_TR.UTF-8";
        foreach (var file in new[] { "qapi-schema.json", "parts/shapes.json", "parts/scalars.json" })
        {
            other.Folder.Replace(file, "\n", "\r\n");
        }

        plain.Target("QapiGenerate").Generates();
        other.Target("QapiGenerate").Generates();

        Assert.Equal(plain.Folder.Contents(Output), other.Folder.Contents(Output));
        Assert.Equal(plain.Folder.Read(Output + ".d"), other.Folder.Read(Output + ".d"));
    }

    [Fact]
    public void A_submodule_builds_its_task_on_first_use()
    {
        var imports = Page.Example("docs/csproj.md#from-a-clone-or-a-submodule", "xml").TrimEnd().Split('\n');
        using var project = Bare(OddFolder + "/App.csproj").Xml(imports[0]).Schema(Repository.Lights).Xml(imports[^1]);
        File.Delete(project.Folder["nuget.config"]);
        project.Environment.Remove("NUGET_PACKAGES");
        const string Clone = OddFolder + "/external/Qapi.Build/";
        project.Folder.CopyFromRepository("build", Clone + "build");
        project.Folder.CopyFromRepository("src", Clone + "src");
        foreach (var file in Directory.EnumerateFiles(Repository.Root, "Directory.*"))
        {
            project.Folder.Write(Clone + Path.GetFileName(file), File.ReadAllBytes(file));
        }

        project.Build().Generates();
        Assert.Contains("qapi-types.h", project.Folder.Files($"{OddFolder}/{Output}"));
        Assert.DoesNotContain("Exec", project.Build("-graph", "-isolate", "-v:d").SkipsGeneration().Output.Split('"'));
    }
}
