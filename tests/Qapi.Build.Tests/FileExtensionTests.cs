using System.Text.Json;
using System.Xml.Linq;
using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class FileExtensionTests
{
    // The last two have the names of files that the build keeps beside the schemas' folders.
    private static readonly string[] MainFiles =
    [
        "tea.qapi",
        "tea",
        "tea.JSON",
        "tea.v1.2.config",
        "tea.d.qapi",
        "App.state.qapi",
    ];

    [Fact]
    public void A_web_project_builds_schemas_of_any_extension_and_copies_none()
    {
        using var project = Create()
            .Sdk("Microsoft.NET.Sdk.Web")
            .Property("OutputType", "Library")
            .Package("Qapi.Client");
        foreach (var (number, name) in MainFiles.Index())
        {
            project.Schema(name, "Language=C;CSharp", $"Prefix=p{number}-");
            project.Folder.Write(name, Enum($"Kind{number}"));
        }

        var uses = MainFiles.Select((_, number) => $"App.Kind{number}.One");
        project.Folder.Write("User.cs", $"class User {{ public object[] All = [{string.Join(", ", uses)}]; }}");

        project.Build().Generates();
        project.Build().SkipsGeneration();
        Assert.Empty(project.Folder.Files("bin/Debug/net10.0").Intersect(MainFiles));

        project.Folder.Replace("tea", "'one'", "'two'");
        project.Build().FailsWith("Kind1", "CS0117");

        project.Remove("QapiSchema", "tea.JSON").Remove("QapiSchema", "tea");
        File.Delete(project.Folder["tea.JSON"]);
        File.Delete(project.Folder["User.cs"]);
        File.Delete(project.Folder["bin/Debug/net10.0/App.dll"]);
        project.Build().Generates();
        Assert.Empty(project.Folder.Files("bin/Debug/net10.0").Intersect(MainFiles));
    }

    [Fact]
    public void A_package_carries_files_of_any_extension()
    {
        string[] parts = ["leaf.qapi", "cup", "pot.v2.JSON", "sub.d/lid"];
        var id = $"Tea{Guid.NewGuid():N}";
        using var project = AmongLibraries()
            .Library("Base", "net10.0", ["QapiSchema", "schema/tea", "Language=C;CSharp"])
            .Item("PackageReference", id, "Version=1.0.0")
            .Schema("shop.qapi", "Language=C;CSharp");
        project.Folder.Write("Base/schema/tea", string.Concat(parts.Select(part => $"{{ 'include': '{part}' }}")));
        foreach (var (number, part) in parts.Index())
        {
            project.Folder.Write("Base/schema/" + part, Enum($"Kind{number}"));
        }

        project.Folder.Write("App/shop.qapi", "{ 'include': 'tea' } { 'struct': 'Shop', 'data': { 'cup': 'Kind1' } }");
        project.Folder.Write("App/Program.cs", "_ = new App.Shop { Cup = Base.Kind1.One };");

        project.Dotnet("pack", "../Base", "-warnaserror", "-p:PackageId=" + id, "-o", Packages.Feed).Succeeds();
        Directory.Delete(project.Folder["Base"], recursive: true);
        project.Dotnet("restore").Succeeds();

        project.Build("-warnaserror").Generates();
    }

    [SkippableFact]
    public void CMake_builds_and_follows_files_of_any_extension()
    {
        using var project = new CMakeProject("ninja");
        project.Write("tea", "{ 'include': 'leaf.v2.QAPI' } { 'include': 'cup' }");
        project.Write("leaf.v2.QAPI", Enum("Leaf"));
        project.Write("cup", Enum("Cup"));
        project.Write("tea.qapi", Enum("Pot"));
        project
            .Configure(
                """
                add_library(types)
                qapi_add_schema(types tea NO_SERVER)
                qapi_add_schema(types tea.qapi NO_SERVER PREFIX other-)
                """
            )
            .Succeeds();

        Assert.Superset(
            new HashSet<string> { "qapi-types-leaf.v2.c", "other-qapi-types.c" },
            CMakeProject.Compiled(project.Build()).ToHashSet()
        );

        project.Replace("cup", "one", "two");
        Assert.Equal(["qapi-types-cup.c", "qapi-visit-cup.c"], CMakeProject.Compiled(project.Build()));
    }

    [Fact]
    public void The_property_page_claims_only_our_own_extension()
    {
        var page = XElement.Load(Repository.PathOf("build/Qapi.Build.xml"));

        var claim = Assert.Single(page.Elements(page.Name.Namespace + "FileExtension"));

        Assert.Equal(".qapi", (string?)claim.Attribute("Name"));
        Assert.Equal(
            (string?)page.Element(page.Name.Namespace + "ContentType")!.Attribute("Name"),
            (string?)claim.Attribute("ContentType")
        );
    }

    [Theory]
    [InlineData("qapi-client")]
    [InlineData("qapi-server")]
    public void A_new_project_tells_VS_Code_that_its_schema_is_not_JSON(string template)
    {
        using var project = new TemplateProject(template);

        var settings = JsonElement.Parse(
            File.ReadAllText(project[".vscode/settings.json"]),
            new() { CommentHandling = JsonCommentHandling.Skip }
        );

        Assert.Equal("plaintext", settings.GetProperty("files.associations").GetProperty("**/qapi/*.json").GetString());
        Assert.NotEmpty(Directory.GetFiles(project["qapi"], "*.json"));
    }

    private static string Enum(string name) => $"{{ 'enum': '{name}', 'data': [ 'one' ] }}";
}
