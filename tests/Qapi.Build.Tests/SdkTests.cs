using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>The package as an MSBuild SDK.</summary>
public sealed class SdkTests
{
    private const string Ours = "Qapi.Build/" + Packages.Version;
    private const string OurElement = $"""<Sdk Name="Qapi.Build" Version="{Packages.Version}" />""";

    public SdkTests() => Packages.Pack("Qapi.Build");

    [Theory]
    [InlineData("Schema.csproj", Ours)]
    [InlineData("Schema.proj", null)]
    public void Alone_it_only_generates(string file, string? sdk)
    {
        using var project = Empty(file).Sdk(sdk).Schema(Repository.Lights, "OutputDir=generated", "Language=C;CSharp");
        if (sdk is null)
        {
            project.Xml(OurElement);
        }

        project.Folder.Write("Ignored.cs", "not C#");

        Assert.Contains(" 0 Warning(s)", project.Build().Generates().Output);
        Assert.Contains("qapi-schema.g.cs", project.Folder.Files("generated"));
        Assert.Empty(project.Folder.Files("bin"));
        project.Build().SkipsGeneration();

        project.Dotnet("clean").Succeeds();
        Assert.False(Directory.Exists(project.Folder["generated"]));
    }

    [Fact]
    public void A_program_may_reference_such_a_project()
    {
        using var project = Bare("app/App.csproj")
            .Property("OutputType", "Exe")
            .Item("ProjectReference", "../schema/Schema.csproj");
        project.Folder.Write("app/Program.cs", "System.Console.Write(42);");
        project.Folder.Write("schema/schema.json", "{ 'enum': 'Tea', 'data': [] }");
        project.Folder.Write(
            "schema/Schema.csproj",
            $"""<Project Sdk="{Ours}"><ItemGroup><QapiSchema Include="schema.json" /></ItemGroup></Project>"""
        );

        Assert.Equal("42", project.Dotnet("run").Succeeds().Output);
        Assert.Contains("qapi-types.h", project.Folder.Files("schema/obj/Debug/qapi/schema"));
        project.Dotnet("publish").Succeeds();
    }

    [Theory]
    [InlineData("Microsoft.NET.Sdk", OurElement)]
    [InlineData(Ours + ";Microsoft.NET.Sdk", "<PropertyGroup />")]
    [InlineData(Ours, """<Sdk Name="Microsoft.NET.Sdk" />""")]
    public void Beside_another_SDK_in_any_order_it_acts_as_the_package(string attribute, string element)
    {
        using var project = Bare()
            .Sdk(attribute)
            .Xml(element)
            .Package("Qapi.Client")
            .Schema(Repository.Lights, "Language=CSharp");
        project.Folder.Write("Use.cs", "namespace App; class Use { public Lamp Lamp => null; }");

        Assert.Contains(" 0 Warning(s)", project.Build().Generates().Output);
        Assert.Contains("App.dll", project.Folder.Files("bin/Debug/net10.0"));
    }
}
