using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>
/// The package and the project in folders with the characters that MSBuild escapes. The tests of the templates, of a
/// submodule and of CMake run in such folders too.
/// </summary>
public sealed class EscapingTests
{
    private const string Both = "Language=C;CSharp";

    [Fact]
    public void A_package_reference_builds_packs_and_cleans_for_several_frameworks()
    {
        using var project = Empty(OddFolder + "/Lib.csproj")
            .Sdk("Microsoft.NET.Sdk")
            .Property("TargetFrameworks", "net10.0;net10.0-windows")
            .Package("Qapi.Build")
            .Package("Qapi.Client")
            .Schema("s.json", Both, "OutputDir=out")
            .WithOddPackageFolder();
        project.Folder.Write(OddFolder + "/s.json", "{ 'include': 'p.json' } { 'command': 'go' }");
        project.Folder.Write(OddFolder + "/p.json", "{ 'enum': 'Tea', 'data': [ 'green' ] }");
        project.Folder.Write(OddFolder + "/Use.cs", "class Use { public Lib.Tea Tea => default; }");

        Assert.Contains(" 0 Warning(s)", project.Build().Generates().Output);
        project.Dotnet("pack", "--no-restore", "-c", "Debug", "-v:n").SkipsGeneration();
        using (
            var package = System.IO.Compression.ZipFile.OpenRead(
                project.Folder[OddFolder + "/bin/Debug/Lib.1.0.0.nupkg"]
            )
        )
        {
            Assert.NotNull(package.GetEntry("qapi/net10.0/s/schema/p.json"));
        }

        project.Target("Clean").Succeeds();
        Assert.DoesNotContain(project.Folder.Files(OddFolder), file => file.Contains("qapi"));
    }

    /// <summary>The stand-in compiles with Make, which cannot take such a project's paths.</summary>
    [SkippableFact]
    public void A_vcxproj_gets_its_sources_and_cleans()
    {
        const string Package = OddFolder + " *?%41@(c)";
        using var project = Cpp(OddFolder, Package);
        var home = project.Folder[OddFolder + "/windows/obj/Debug/qapi/"];

        var runtime = project.Items("GetClCommandLines", "ClCompile").Single(item => item["Filename"] == "runtime");

        Assert.True(File.Exists(runtime["FullPath"]));
        Assert.StartsWith(home + "qapi-schema;", runtime["AdditionalIncludeDirectories"]);
        Assert.StartsWith(home + "objects-", runtime["ObjectFileName"]);
        project.Target("QapiGenerate").SkipsGeneration();

        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files(OddFolder + "/windows/obj"));
    }

    [Fact]
    public void A_plain_import_may_lie_under_what_the_SDK_does_not_survive()
    {
        using var project = Bare("App/App.csproj").Schema(Repository.Lights);
        project.Import(project.Unpack(OddFolder + " *?%41@(c)") + "Qapi.Build.targets");

        Assert.Contains(" 0 Warning(s)", project.Build().Generates().Output);
    }
}
