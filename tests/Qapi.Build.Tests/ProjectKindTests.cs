using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>.NET projects other than a plain csproj.</summary>
public sealed class ProjectKindTests
{
    [Fact]
    public void A_file_based_program_sees_an_edit_to_the_schema()
    {
        Packages.Pack("Qapi.Build");
        Packages.Pack("Qapi.Client");
        using var project = Empty("unused.xml");
        project.Folder.Write("qapi-schema.json", "{ 'enum': 'Tea', 'data': [ 'green' ] }");
        project.Folder.Write(
            "Directory.Build.targets",
            """<Project><ItemGroup><QapiSchema Include="qapi-schema.json" Language="CSharp" Namespace="Teas" /></ItemGroup></Project>"""
        );
        project.Folder.Write(
            "app.cs",
            $"""
            #:package Qapi.Build@{Packages.Version}
            #:package Qapi.Client@{Packages.Version}
            #:property PublishAot=false
            Console.Write(string.Join(" ", typeof(Teas.Tea).GetMembers().Select(member => member.Name)));
            """
        );
        project.Environment["XDG_DATA_HOME"] = Directory.CreateDirectory(project.Folder[".cache"]).FullName;
        Assert.Contains("Green", project.Dotnet("run", "app.cs").Succeeds().Output);

        project.Folder.Replace("qapi-schema.json", "green", "black");

        Assert.Contains("Black", project.Dotnet("run", "app.cs").Succeeds().Output);
    }

    [Fact]
    public void A_web_project_publishes_its_settings_and_only_the_schema_files_that_it_asks_for()
    {
        using var project = WithSchema()
            .Sdk("Microsoft.NET.Sdk.Web")
            .Xml("""<ItemGroup><Content Update="parts/shapes.json" CopyToOutputDirectory="Always" /></ItemGroup>""");
        project.Folder.Write("Program.cs", "return;");
        project.Folder.Write("appsettings.json", "{}");

        project.Build().Generates();
        project.Dotnet("publish", "--no-build", "-c", "Debug", "-o", "out").Succeeds();

        Assert.All(["bin/Debug/net10.0", "out"], folder =>
            Assert.Equal(
                ["appsettings.json", "parts/shapes.json"],
                project
                    .Folder.Files(folder)
                    .Where(file => file.EndsWith(".json", StringComparison.Ordinal) && file[0] != 'A')
            )
        );
    }

    [Fact]
    public void CSharp_in_another_language_gives_a_warning()
    {
        using var project = Bare("App.vbproj").Package("Qapi.Build").Schema(Repository.Lights, "Language=CSharp");

        Assert.Contains("warning QAPI0012: this VB project", project.Build().Generates().Output);
    }

    [Fact]
    public void On_a_framework_that_the_client_lacks_the_error_names_the_framework()
    {
        using var project = WithSchema("Language=CSharp")
            .Property("TargetFramework", "netstandard2.0")
            .Property("DisableImplicitFrameworkReferences", "true");

        var build = project.Build();

        build.FailsWith("error QAPI0009", "needs .NET 10 or later, and this project is for .NETStandard,Version=v2.0");
        Assert.DoesNotContain("dotnet add package", build.Output);
    }

    [Fact]
    public void An_old_style_project_leaves_the_up_to_date_check_to_MSBuild()
    {
        Packages.Pack("Qapi.Build");
        using var project = Empty("App.csproj")
            .Xml($"""<Sdk Name="Qapi.Build" Version="{Packages.Version}" />""")
            .Import("$(MSBuildExtensionsPath)/$(MSBuildToolsVersion)/Microsoft.Common.props")
            .Property("OutputPath", "bin")
            .Schema(Repository.Lights)
            .Import("$(MSBuildToolsPath)/Microsoft.CSharp.targets");

        var asked = project.Dotnet("msbuild", "-t:QapiGenerate", "-getProperty:DisableFastUpToDateCheck");

        Assert.Equal("true", asked.Succeeds().Output.Trim());
        Assert.Contains("qapi-types.h", project.Folder.Files("obj/Debug/qapi/qapi-schema"));
    }
}
