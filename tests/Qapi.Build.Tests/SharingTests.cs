using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class SharingTests
{
    private const string Both = "Language=C;CSharp";
    private const string Lamps = "{ 'struct': 'Lamp', 'data': { 'name': 'str' } }\n";
    private const string Rooms = "{ 'include': 'lamps.json' } { 'struct': 'Room', 'data': { 'lamps': [ 'Lamp' ] } }\n";

    private const string Program = """
        using App;
        Base.Lamp lamp = new Lamp { Name = "desk" };
        System.Console.Write(new Room { Lamps = [lamp] });
        """;

    private const string Main = """
        #include <stdio.h>
        #include "qapi-visit.h"
        int main(void)
        {
            Lamp lamp = { (char *)"desk" };
            LampList list = { NULL, &lamp };
            Room room = { &list }, *copy = QAPI_CLONE(Room, &room);
            printf("%s", copy->lamps->value->name);
            qapi_free_Room(copy);
            return 0;
        }
        """;

    [SkippableFact]
    public void A_project_shares_with_a_multi_targeted_reference_of_its_reference()
    {
        using var project = AmongLibraries()
            .Library("Base", "net10.0;net10.0-windows", ["QapiSchema", "schema/lamps.json", Both])
            .Library("Middle", "net10.0", ["ProjectReference", "../Base/Base.csproj"])
            .Item("ProjectReference", "../Middle/Middle.csproj")
            .Schema("rooms.json", Both);
        project.Folder.Write("Base/schema/lamps.json", Lamps);
        WriteApp(project);

        // An IDE asks before anything was built.
        project.Dotnet("restore").Succeeds();
        var early = project.FileNames("Compile", "Compile", "-p:DesignTimeBuild=true", "-p:SkipCompilerExecution=true");
        Assert.Contains("qapi-shared-names.g.cs", early);

        AssertBothLanguagesRun(project);
        project.Build().SkipsGeneration();
        project.Build("-graph", "-isolate").Succeeds();

        project.Folder.Replace("Base/schema/lamps.json", "'str'", "'str', '*watts': 'int'");
        project.Build().Generates();
        Assert.Contains(
            project.Folder.Files("App/" + Intermediate),
            file => file.Contains("qapi-shared/") && project.Folder.Read($"App/{Intermediate}/{file}").Contains("watts")
        );
        project.Build("-p:QapiShare=false").FailsWith("'App.Lamp' to 'Base.Lamp'");

        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files("App/" + Intermediate));
    }

    [Fact]
    public void Code_that_needs_its_own_copy_keeps_it_for_as_long_as_it_does()
    {
        using var project = AmongLibraries()
            .Library("Base", "net10.0", ["QapiSchema", "lamps.json", "Language=CSharp"])
            .Item("ProjectReference", "../Base/Base.csproj")
            .Property("TreatWarningsAsErrors", "true")
            .Schema("rooms.json", "Language=CSharp", "OutputDir=Generated");
        project.Folder.Write("Base/lamps.json", Lamps);
        project.Folder.Write("App/rooms.json", Rooms);

        Assert.Contains("Program.cs needs its own App.Lamp", Build("_ = typeof(global::App.Lamp);").Generates().Output);
        Build("_ = 1; namespace App { partial record Lamp { int Length => Name.Length; } }").Generates();

        const string Shared = """
            using Lamp = Base.Lamp; // Not App.Lamp
            _ = new App.Room { Lamps = [new Lamp { Name = "desk" }] }; /* nor App.Lamp */
            """;
        Assert.DoesNotContain("needs its own", Build(Shared).Generates().Output);
        Build(Shared.Replace("desk", "floor")).SkipsGeneration();

        Outcome Build(string code)
        {
            project.Folder.Write("App/Program.cs", code);
            return project.Build();
        }
    }

    [SkippableFact]
    public void A_package_carries_its_schema_and_its_C()
    {
        var id = $"Lamps{Guid.NewGuid():N}";
        using var project = AmongLibraries()
            .Library(
                "Base",
                "net10.0;net10.0-windows",
                ["QapiSchema", "schema/all.json", Both],
                ["QapiSchema", "secret.json", "Language=CSharp", "Access=Internal"]
            )
            .Item("PackageReference", id, "Version=1.0.0")
            .Schema("rooms.json", Both);
        project.Folder.Write("Base/schema/all.json", "{ 'include': 'lamps.json' }");
        project.Folder.Write("Base/schema/lamps.json", "{ 'include': '../parts/lamp.json' }");
        project.Folder.Write("Base/parts/lamp.json", Lamps);
        project.Folder.Write("Base/secret.json", "{ 'struct': 'Secret', 'data': {} }");
        WriteApp(project);

        project.Dotnet("pack", "../Base", "-warnaserror", "-p:PackageId=" + id, "-o", Packages.Feed).Succeeds();
        Directory.Delete(project.Folder["Base"], recursive: true);
        project.Dotnet("restore").Succeeds();

        AssertBothLanguagesRun(project);
        project.Build().SkipsGeneration();
        var unpacked = Path.Combine(Packages.Cache, id.ToLowerInvariant());
        Assert.Empty(Directory.GetFiles(unpacked, "secret*", SearchOption.AllDirectories));
    }

    [SkippableFact]
    public void A_vcxproj_links_with_the_static_libraries_that_generated_its_files()
    {
        using var project = Cpp()
            .CppNeighbour("Base", "StaticLibrary", ["QapiSchema", "lamps.json"])
            .CppNeighbour(
                "Middle",
                "StaticLibrary",
                ["QapiSchema", "rooms.json"],
                ["ProjectReference", "../Base/Base.vcxproj"]
            )
            .CppNeighbour(
                "App",
                "Application",
                ["QapiSchema", "app.json"],
                ["ClCompile", "main.c"],
                ["ProjectReference", "../Middle/Middle.vcxproj"]
            );
        project.Folder.Write("Base/lamps.json", Lamps);
        project.Folder.Write("Middle/rooms.json", Rooms);
        project.Folder.Write(
            "App/app.json",
            "{ 'include': 'rooms.json' } { 'struct': 'Hall', 'base': 'Room', 'data': {} }"
        );
        project.Folder.Write("App/main.c", Main);

        var log = project.Build("../App/App.vcxproj").Generates().Output;
        Assert.Equal("desk", Command.Run(project.Folder["App/bin/Debug/App"]).Succeeds().Output);
        Assert.Single(log.Split('\n'), line => line.Trim() == "compiling runtime.c");
        Assert.DoesNotContain("q_type_Room =", project.Folder.Read("App/obj/Debug/qapi/app/qapi-types-rooms.c"));
        project.Build("../App/App.vcxproj").SkipsGeneration();
    }

    [SkippableFact]
    public void Two_schemas_of_one_project_share_a_file_unless_their_namespaces_differ()
    {
        using var project = AmongLibraries()
            .Schema("shelves.json", Both, "Prefix=shelf-")
            .Schema("rooms.json", Both)
            .Schema("old.json", "Language=CSharp", "Namespace=Old");
        WriteApp(project);
        project.Folder.Write("App/lamps.json", Lamps);
        project.Folder.Write("App/shelves.json", Rooms.Replace("Room", "Shelf"));
        project.Folder.Write("App/old.json", Rooms);
        project.Folder.Replace("App/Program.cs", "Base.Lamp", "_ = new Old.Lamp { Name = \"\" }; App.Lamp");

        AssertBothLanguagesRun(project);
    }

    private static void WriteApp(TestProject project)
    {
        project.Folder.Write("App/rooms.json", Rooms);
        project.Folder.Write("App/Program.cs", Program);
    }

    /// <summary>The C is compiled as a user's own target would, from the items alone.</summary>
    private static void AssertBothLanguagesRun(TestProject project)
    {
        var sources = project.Items("Build", "QapiGeneratedSource").ConvertAll(item => item["FullPath"]);
        var output = Command.Run("dotnet", project.Folder["App/bin/Debug/net10.0/App.dll"]).Succeeds().Output;
        Assert.Equal("""{"lamps":[{"name":"desk"}]}""", output);

        var folders = Directory.GetDirectories(project.Folder["App/" + Intermediate]).Select(folder => "-I" + folder);
        var program = new CCompiler("cc").Link(
            project.Folder[$"App/{Intermediate}/rooms"],
            project.Folder["program"],
            [.. folders, .. sources, project.Folder.Write("main.c", Main)]
        );
        Assert.Equal("desk", Command.Run(program).Succeeds().Output);
    }
}
