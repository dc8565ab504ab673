using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class WildcardTests
{
    [Fact]
    public void A_file_that_another_item_includes_counts_once_unless_it_asks_for_more()
    {
        using var project = Create().Schema("schema/**/*.json");
        project.Folder.CopyFromRepository("testassets/everything", "schema");

        var headers = project.FileNames("QapiGenerate", "QapiGeneratedHeader");
        Assert.Single(headers, name => name == "qapi-types.h");
        Assert.Contains("qapi-types-scalars.h", headers);

        project.Schema("schema/parts/scalars.json", "Language=CSharp");
        Assert.Equal(["scalars.g.cs"], project.FileNames("QapiGenerate", "QapiGeneratedCSharp"));
    }

    [Fact]
    public void An_included_item_keeps_what_it_asks_for_but_not_what_all_items_have()
    {
        using var project = Create()
            .Property("QapiUnmask", "true")
            .Schema("api/*.json", "Baseline=v1/main.json", "OutputDir=out")
            .Xml("""<ItemGroup><QapiSchema Update="api/main.json" Unmask="false" Title="All" /></ItemGroup>""");
        project.Folder.Write("api/main.json", "{ 'include': 'part.json' } { 'command': 'go' }");
        project.Folder.Write("api/part.json", "{ 'command': 'brew' }");
        project.Folder.Write("v1/main.json", "{ 'command': 'go' }");
        project.Folder.Write("v1/part.json", "{ 'command': 'pour' }");
        var alone = project.FileNames("QapiGenerate", "QapiGeneratedSource");
        Assert.Single(alone, "qapi-init-commands.c");

        // A check of its own needs no code of its own.
        Update("""Baseline="v1/part.json" """).Target("QapiGenerate").FailsWith("command 'pour' was removed");
        project.Folder.Write("v1/part.json", "{ 'command': 'brew' }");
        Assert.Equal(alone, project.FileNames("QapiGenerate", "QapiGeneratedSource"));

        Update("""Client="true" Server="false" Prefix="p-" OutputDir="own" """).Target("QapiGenerate").Generates();
        Assert.Contains("p-qapi-client.h", project.Folder.Files("own"));

        TestProject Update(string metadata) =>
            project.Xml($"""<ItemGroup><QapiSchema Update="api/part.json" {metadata}/></ItemGroup>""");
    }

    [Fact]
    public void Metadata_that_a_wildcard_makes_from_each_files_name_asks_for_nothing()
    {
        using var project = Create().Schema("api/*.json", "OutputDir=gen/%(Filename)", "Prefix=%(Filename)-");
        project.Folder.Write("api/main.json", "{ 'include': 'n.json' } { 'command': 'go' }");
        project.Folder.Write("api/n.json", "{ 'event': 'LIT' }");

        project.Target("QapiGenerate").Generates();
        Assert.All(project.Folder.Files("gen"), file => Assert.StartsWith("main/", file));

        project
            .Remove("QapiSchema", "api/*.json")
            .Schema("api/main.json", "OutputDir=gen/main", "Prefix=main-")
            .Schema("api/n.json", "OutputDir=gen/n", "Prefix=n-");
        project.Target("QapiGenerate").Generates();
        Assert.Contains("n/n-qapi-events.h", project.Folder.Files("gen"));
    }

    [Fact]
    public void Each_file_of_ordinary_JSON_gets_one_error()
    {
        using var project = WithSchema().Schema("**/*.json");
        project.Dotnet("restore").Succeeds();

        project.Build().FailsWith("project.assets.json(1,1,1,2): error QAPI0114", " 2 Error(s)");
    }

    [Fact]
    public void A_file_that_appears_earlier_on_the_search_path_takes_over()
    {
        using var project = Create().Schema("schema/qapi-schema.json", @"SearchPath=first;lib\second", "Only=Cup*");
        project.Folder.Write("schema/qapi-schema.json", "{ 'include': 'cups.json' } { 'enum': 'Mug', 'data': [] }");
        project.Folder.Write("lib/second/cups.json", "{ 'enum': 'CupTwo', 'data': [] }");
        project.Target("QapiGenerate").Generates();
        project.Target("QapiGenerate").SkipsGeneration();
        Assert.DoesNotContain("Mug", project.Folder.Read(Output + "/qapi-types.h"));

        project.Folder.Write("first/cups.json", "{ 'enum': 'CupOne', 'data': [] }");
        project.Target("QapiGenerate").Generates();

        Assert.Contains("CupOne", project.Folder.Read(Output + "/qapi-types-cups.h"));
    }
}
