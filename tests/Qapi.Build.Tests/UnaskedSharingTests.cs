using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>Projects that were written when each had its own copy of a common file's code.</summary>
public sealed class UnaskedSharingTests
{
    private const string CSharp = "Language=CSharp";
    private const string Include = "{ 'include': '../common.json' }\n";
    private const string Room = "{ 'struct': 'Room', 'data': { 'lamp': 'Lamp' } }\n";

    private const string Common = """
        { 'struct': 'Lamp', 'data': { 'name': 'str' } }
        { 'struct': 'Size', 'data': { 'width': 'int' } }
        { 'enum': 'Mode', 'data': [ 'dim' ] }
        { 'event': 'LIT' }

        """;

    [Fact]
    public void A_name_that_the_code_has_from_elsewhere_keeps_its_meaning()
    {
        using var project = BesideBase(CSharp).Schema("rooms.json", CSharp);
        project.Folder.Write("App/Mode.cs", "namespace App.Settings; enum Mode { Bright }");
        project.Folder.Write(
            "App/Program.cs",
            """
            using System.Drawing;
            using App.Settings;
            System.Console.Write($"{typeof(Mode)} {typeof(Size)}");
            """
        );

        Assert.Equal("App.Settings.Mode System.Drawing.Size", Run(project));
    }

    [Fact]
    public void A_third_project_finds_a_type_through_the_borrowers_namespace_or_is_told_the_cure()
    {
        using var project = AmongLibraries()
            .Library("Base", "net10.0", ["QapiSchema", "../common.json", CSharp])
            .Library(
                "Middle",
                "net10.0",
                ["QapiSchema", "rooms.json", CSharp],
                ["ProjectReference", "../Base/Base.csproj"]
            )
            .Item("ProjectReference", "../Middle/Middle.csproj");
        project.Folder.Write("common.json", Common);
        project.Folder.Write("Middle/rooms.json", Include + Room);
        project.Folder.Write(
            "App/Program.cs",
            """using Middle; System.Console.Write(new Room { Lamp = new Lamp { Name = "desk" } });"""
        );
        Assert.Equal("""{"lamp":{"name":"desk"}}""", Run(project));

        project.Folder.Replace("App/Program.cs", "new Lamp", "new Middle.Lamp");
        project.Build().FailsWith("warning QAPI0024: 'Middle.Lamp' does not exist", "use 'Base.Lamp'");

        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files("App/" + Intermediate));
    }

    [Fact]
    public void Advice_is_an_error_only_for_a_project_that_names_it()
    {
        using var project = BesideBase(CSharp).Property("TreatWarningsAsErrors", "true").Schema("rooms.json", CSharp);
        project.Folder.Write("App/common.json", Common + "{ 'enum': 'Rare', 'data': [], 'if': 'RARE' }");
        project.Folder.Write(
            "App/rooms.json",
            "{ 'include': 'common.json' } { 'event': 'R', 'data': { 'r': 'Rare' } }"
        );
        project.Folder.Write("App/Program.cs", "_ = 1;");

        var log = project.Build().Succeeds().Output;
        Assert.Contains("warning QAPI0021", log);
        Assert.Contains("warning QAPI0414", log);
        Assert.Contains("warning QAPI0021", project.Build("-warnaserror").Succeeds().Output);
        project.Build("-warnaserror:QAPI0021").FailsWith("error QAPI0021");
        project.Build("-p:WarningsAsErrors=QAPI0414").FailsWith("error QAPI0414");
    }

    [Fact]
    public void C_that_sharing_changes_gets_a_warning_until_the_project_chooses()
    {
        using var project = BesideBase("Prefix=base-").Schema("rooms.json", "OutputDir=generated");
        project.Folder.Write("App/Program.cs", "_ = 1;");

        var log = project.Build().Succeeds().Output;
        Assert.Contains("warning QAPI0025: the C in OutputDir does not link alone", log);
        Assert.Contains("warning QAPI0026: the shared event 'LIT' goes to base_qapi_event_emit()", log);
        Assert.DoesNotContain("qapi/runtime.c", project.Folder.Files("App/generated"));

        project.Schema("rooms.json", "OutputDir=generated", "Share=true");
        Assert.DoesNotContain("QAPI002", project.Build().Succeeds().Output);

        project.Schema("rooms.json", "OutputDir=generated", "Share=false");
        Assert.DoesNotContain("QAPI002", project.Build().Succeeds().Output);
        Assert.Contains("qapi/runtime.c", project.Folder.Files("App/generated"));
    }

    [SkippableFact]
    public void A_new_checkout_loses_the_first_releases_copy_of_what_is_now_shared()
    {
        const string Both = "Language=C;CSharp";
        using var project = BesideBase(Both)
            .Package("Qapi.Build", Packages.FirstRelease)
            .Schema("rooms.json", Both, "OutputDir=Generated");
        project.Folder.Write(
            "App/Program.cs",
            "System.Console.Write(typeof(App.Room).GetProperty(\"Lamp\")!.PropertyType);"
        );
        project.Target("QapiGenerate").Generates();
        var stranger = project.Folder.Read("App/Generated/rooms.g.cs").Split('\n')[0].Replace("rooms", "halls");
        project.Folder.Write("App/Generated/halls.g.cs", stranger);
        string[] old = ["__/common.g.cs", "qapi/runtime.c", "qapi/buffer.h"];
        Assert.Empty(old.Except(project.Folder.Files("App/Generated")));
        Directory.Delete(project.Folder["App/obj"], recursive: true);

        Assert.Equal("Base.Lamp", Run(project.Package("Qapi.Build")));

        Assert.Empty(old.Intersect(project.Folder.Files("App/Generated")));
        project.Target("Clean").Succeeds();
        Assert.Equal(["halls.g.cs"], project.Folder.Files("App/Generated"));
    }

    [Fact]
    public void Pack_says_which_schema_files_it_ships_until_the_project_chooses()
    {
        using var project = Create().Schema("rooms.json");
        project.Folder.Write("rooms.json", "{ 'include': 'common.json' }" + Room);
        project.Folder.Write("common.json", Common);

        var (log, schemas) = Pack();
        Assert.Matches("warning QAPI0027: .*rooms.json, common.json; set the property QapiPack to false", log);
        Assert.Equal(2, schemas);

        (log, schemas) = Pack("-p:QapiPack=true");
        Assert.DoesNotContain("QAPI0027", log);
        Assert.Contains("Packing the schema file common.json", log);
        Assert.Equal(2, schemas);

        (log, schemas) = Pack("-p:QapiPack=false");
        Assert.DoesNotContain("QAPI0027", log);
        Assert.Equal(0, schemas);

        (string, int) Pack(params string[] arguments)
        {
            var folder = project.Folder["out"];
            var output = project.Dotnet(["pack", "-o", folder, .. arguments]).Succeeds().Output;
            using var package = System.IO.Compression.ZipFile.OpenRead(Directory.GetFiles(folder).Single());
            return (output, package.Entries.Count(entry => Path.GetExtension(entry.Name) == ".json"));
        }
    }

    private static TestProject BesideBase(string metadata)
    {
        var project = AmongLibraries()
            .Library("Base", "net10.0", ["QapiSchema", "../common.json", metadata])
            .Item("ProjectReference", "../Base/Base.csproj");
        project.Folder.Write("common.json", Common);
        project.Folder.Write("App/rooms.json", Include + Room);
        return project;
    }

    private static string Run(TestProject project)
    {
        project.Build("-warnaserror").Succeeds();
        return Command.Run("dotnet", project.Folder["App/bin/Debug/net10.0/App.dll"]).Succeeds().Output;
    }
}
