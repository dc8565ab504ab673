namespace Qapi.Build.Tests;

/// <summary>C++ projects that are not one plain program, on the stand-in for Microsoft's C++ targets.</summary>
public sealed class VcxprojKindTests
{
    private const string Schema = @"..\schema\qapi-schema.json";

    [SkippableFact]
    public void A_program_uses_the_headers_and_code_of_the_static_library_that_it_references()
    {
        using var project = TestProject
            .Cpp()
            .CppNeighbour("Protocol", "StaticLibrary", ["QapiSchema", Schema, "Sockets=true"])
            .Remove("QapiSchema", Schema)
            .Item("ProjectReference", "../Protocol/Protocol.vcxproj");
        var generated = project.Folder["Protocol/obj/Debug/qapi/qapi-schema"];

        var sources = project.Items("GetClCommandLines", "ClCompile", "-p:DesignTimeBuild=true");
        Assert.All(sources, source => Assert.Contains(generated, source["AdditionalIncludeDirectories"]));
        Assert.True(File.Exists(generated + "/qapi-commands.h"));

        project.Build().Succeeds();
        var server = new Command(project.Folder["windows/bin/Debug/Server"])
        {
            Input = """{"execute":"qmp_capabilities"}{"execute":"query-lamps"}"""u8.ToArray(),
        };
        Assert.EndsWith("{\"return\": []}\r\n", server.Run().Succeeds().Output);

        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files("Protocol/obj"));
    }

    [SkippableFact]
    public void Generated_folders_follow_the_users_own_public_ones()
    {
        using var project = TestProject.Cpp().Property("PublicIncludeDirectories", "include");

        var folders = project.Items("GetPublicIncludeDirectories", "PublicIncludeDirectories");

        Assert.Equal(
            [project.Folder["windows/include"], project.Folder["windows/obj/Debug/qapi/qapi-schema"]],
            folders.Select(folder => folder["Identity"].TrimEnd('/'))
        );
    }

    [SkippableFact]
    public void Linking_alone_finds_the_generated_objects_in_a_project_without_sources()
    {
        using var project = TestProject.Cpp().CppNeighbour("Bare", "Application", ["QapiSchema", Schema]);
        project.Folder.Replace("Bare/Bare.vcxproj", "</Project>", """<Target Name="Link" /></Project>""");

        var inputs = project.Dotnet("msbuild", "../Bare/Bare.vcxproj", "-t:BuildLink", "-getItem:Link").Succeeds();

        Assert.Contains("qapi-commands.o", inputs.Output);
    }

    [SkippableTheory]
    [InlineData("Utility")]
    [InlineData("Makefile")]
    public void A_project_that_compiles_nothing_generates_and_is_cleaned(string kind)
    {
        using var project = TestProject.Cpp().Kind(kind).Schema(Schema, "OutputDir=generated");
        project.Property("NMakeBuildCommandLine", "test -f generated/qapi-commands.c");

        Assert.DoesNotContain("compiling", project.Build().Generates().Output);
        Assert.Contains("qapi-commands.c", project.Folder.Files("windows/generated"));

        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files("windows/generated"));
    }
}
