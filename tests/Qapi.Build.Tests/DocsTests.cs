using System.IO.Compression;
using System.Xml.Linq;

namespace Qapi.Build.Tests;

/// <summary>The examples in the docs that need MSBuild.</summary>
public sealed class DocsTests : IDisposable
{
    private const string Packaging = "README.md#packages-and-templates";
    private const string Lamps = "{ 'struct': 'Lamp', 'data': { 'name': 'str' } }\n";

    private static readonly string Version = XElement
        .Load(Repository.PathOf("Directory.Build.props"))
        .Descendants("VersionPrefix")
        .Single()
        .Value;

    // Only for its folder, feed and environment.
    private readonly TestProject _host = TestProject.Create().Package("Qapi.Client");
    private readonly XElement _solution = new("Solution");

    private TempFolder Folder => _host.Folder;

    public void Dispose() => _host.Dispose();

    [SkippableFact]
    public void The_first_command_generates_C_in_a_fresh_clone_and_reports_a_slip()
    {
        const string Start = "README.md#start";
        const string Schema = "testassets/lights/schema/qapi-schema.json";
        using var clone = new TempFolder();
        Array.ForEach(["build", "src", "testassets"], folder => clone.CopyFromRepository(folder, folder));
        foreach (var file in new DirectoryInfo(Repository.Root).GetFiles().Where(file => file.Name != ".git"))
        {
            file.CopyTo(clone[file.Name]);
        }

        Build().Succeeds();

        var headers = string.Concat(
            from kind in (string[])["types", "commands"]
            select clone.Read($"testassets/lights/server/generated/qapi-{kind}.h")
        );
        Assert.All(Page.Example(Start, "qapi").Split('\n'), line => Assert.Contains(line, clone.Read(Schema)));
        Assert.All(Page.Example(Start, "c").Split("\n\n"), code => Assert.Contains(code, headers));

        clone.Replace(Schema, "'uint8'", "'unit8'");
        Build().FailsWith(Page.Example(Start, "text").TrimEnd());

        Outcome Build() =>
            Command.Script(Page.Example(Start, "sh"), clone.Root, new() { ["MSBUILDDISABLENODEREUSE"] = "1" });
    }

    [SkippableFact]
    public void A_newcomer_gets_from_a_clone_to_a_client_and_a_server()
    {
        Tools.Require("cc");
        Packages.Pack("Qapi.Templates");
        _host.Environment["DOTNET_CLI_HOME"] = Folder["home"];
        _host.Environment["DOTNET_NOLOGO"] = "1";
        Folder.Write("nuget.config", "<configuration><packageSources><clear /></packageSources></configuration>");
        var start = Page.Example(Packaging, "sh");
        var templates = Page.Examples("docs/templates.md", "sh");

        // The tests' feed stands for what the first line packs.
        Assert.StartsWith("dotnet pack\n", start);
        Directory.CreateDirectory(Folder["clone/artifacts"]);
        Directory.CreateSymbolicLink(Folder["clone/artifacts/packages"], Packages.Feed);

        Assert.EndsWith(Page.Example(Packaging, "text"), Run(start["dotnet pack\n".Length..], "clone"));
        Run(templates[0], ".");
        Assert.Contains("paused", Run(templates[1], "Server"));
    }

    [SkippableFact]
    public void The_sample_server_is_tried_as_the_readme_says()
    {
        Tools.Require("cc");
        ZipFile.ExtractToDirectory(Packages.Pack("Qapi.Build"), Folder.Root);
        Folder.CopyFromRepository("testassets/lights", "testassets/lights");

        Assert.EndsWith(
            """{"return": [{"name": "desk", "kind": "plain", "on": true}]}""",
            Run(Page.Example("README.md#a-server-in-c", "sh"), ".").TrimEnd()
        );
    }

    [SkippableFact]
    public void The_projects_that_are_shown_build()
    {
        Tools.Require("cc");
        var first = Xml("docs/csproj.md#using-a-schema-in-a-csproj");
        var generator = Xml(Packaging).Split('\n')[0];
        var packages = generator + Xml("docs/csproj.md#c").Split('\n')[0];
        var (library, user) = Pair("docs/csharp.md");
        var (shared, sharer) = Pair("docs/sharing.md");

        DocsServer.Write(Folder, "C");
        Project("C/C.csproj", first + Xml("docs/csproj.md#compiling-the-c"));
        Project("Readme/Readme.csproj", Items(Xml(Packaging)), ("qapi-schema.json", Lamps));
        Project(
            "Typed/Typed.csproj",
            Items(generator + Xml("docs/csproj.md#c")),
            ("qapi-schema.json", Lamps),
            ("Use.cs", "record Use(Typed.Lamp Lamp);")
        );
        Folder.Write("Only/qapi-schema.json", Lamps);
        Add("Only/Only.csproj", Xml("docs/csproj.md#a-project-that-only-generates"));
        Project("Qmp/Qmp.csproj", Items(library), ("qapi/qapi-schema.json", Lamps));
        Project("User/User.csproj", Items(user), ("Use.cs", "record Use(Qmp.Lamp Lamp);"));
        Project("Shared/Shared.csproj", Items(packages + shared), ("lamps.json", Lamps));
        Project(
            "App/App.csproj",
            Items(packages + sharer),
            ("app.json", "{ 'include': 'lamps.json' } { 'struct': 'Room', 'data': { 'lamp': 'Lamp' } }"),
            ("Use.cs", "class Use { Shared.Lamp Of(App.Room room) => room.Lamp; }")
        );

        Folder.Write("All.slnx", _solution.ToString());

        Run("dotnet build -warnaserror All.slnx", ".");

        Assert.Contains("RANG", DocsServer.Ring(Folder["C/bin/Debug/net10.0/server"]));
        Assert.Contains("qapi-types.h", Folder.Files("Readme/" + TestProject.Output));
        Assert.Contains("qapi-types.h", Folder.Files("Only/generated"));
    }

    /// <summary>An example that names another version than the repository's then fails to restore.</summary>
    private static string Xml(string address) => Page.Example(address, "xml").Replace(Version, Packages.Version);

    /// <summary>The items of a library and of its user, which an empty line divides.</summary>
    private static (string Library, string User) Pair(string address) =>
        Xml(address).Split("\n\n") is [var library, var user] ? (library, user) : throw new FormatException(address);

    private static string Items(string items) => $"<ItemGroup>{items}</ItemGroup>";

    private void Project(string path, string content, params (string Name, string Text)[] files)
    {
        const string Framework = "<PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>";
        Add(path, $"""<Project Sdk="Microsoft.NET.Sdk">{Framework}{content}</Project>""");
        Array.ForEach(files, file => Folder.Write(Path.Combine(Path.GetDirectoryName(path)!, file.Name), file.Text));
    }

    private void Add(string path, string project)
    {
        Folder.Write(path, project);
        _solution.Add(new XElement("Project", new XAttribute("Path", path)));
    }

    private string Run(string lines, string folder) =>
        Command
            .Script(lines, Folder[folder], new(_host.Environment) { ["MSBUILDDISABLENODEREUSE"] = "1" })
            .Succeeds()
            .Output;
}
