using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>Builds that work out beforehand which targets each project needs.</summary>
public sealed class GraphTests
{
    private const string CSharp = "Language=CSharp";

    [Fact]
    public void Plain_imports_rebuild_a_reference_before_they_ask_it()
    {
        using var project = Bare("App/App.csproj").Package("Qapi.Client").Schema("rooms.json", CSharp);
        var build = project.Unpack("package");
        project.Import(build + "Qapi.Build.targets").Item("ProjectReference", "../Base/Base.csproj");
        project.Library("Base", "net10.0", ["QapiSchema", "lamps.json", CSharp]);
        var library = System.Xml.Linq.XElement.Load(project.Folder["Base/Base.csproj"]);
        library.Descendants("PackageReference").First().Remove();
        library.Add(System.Xml.Linq.XElement.Parse($"""<Import Project="{build}Qapi.Build.targets" />"""));
        project.Folder.Write("Base/Base.csproj", library.ToString());
        WriteSources(project);

        project.Dotnet("restore").Succeeds();
        project.Target("Rebuild", "-graph", "-isolate").Generates();
    }

    [Fact]
    public void An_isolated_build_publishes_and_generates_through_two_references()
    {
        using var project = AmongLibraries()
            .Library("Base", "net10.0;net10.0-windows", ["QapiSchema", "lamps.json", CSharp])
            .Library("Middle", "net10.0", ["ProjectReference", "../Base/Base.csproj"])
            .Item("ProjectReference", "../Middle/Middle.csproj")
            .Schema("rooms.json", CSharp);
        WriteSources(project);
        project.Folder.Write("App/Program.cs", "return 0;");

        project.Dotnet("restore").Succeeds();
        project.Target("Publish", "-graph", "-isolate").Generates();
        Assert.Contains("Base.dll", project.Folder.Files("App/bin/Debug/net10.0/publish"));

        project.Target("QapiGenerate", "-graph", "-isolate").SkipsGeneration();
        project.Target("QapiClean", "../Base", "-graph", "-isolate").Succeeds();
        project.Target("QapiGenerate", "../Base", "-graph", "-isolate").Generates();
    }

    private static void WriteSources(TestProject project)
    {
        project.Folder.Write("Base/lamps.json", "{ 'struct': 'Lamp', 'data': {} }");
        project.Folder.Write(
            "App/rooms.json",
            "{ 'include': 'lamps.json' } { 'struct': 'Room', 'data': { 'a': 'Lamp' } }"
        );
        project.Folder.Write("App/Use.cs", "class Use { public Base.Lamp Of(App.Room room) => room.A; }");
    }
}
