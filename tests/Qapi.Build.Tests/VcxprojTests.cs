using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Qapi.Build.Tests;

/// <summary>The sample vcxproj, on the stand-in for Microsoft's C++ targets.</summary>
public sealed partial class VcxprojTests
{
    private const string Schema = @"..\schema\qapi-schema.json";
    private const string Intermediate = "windows/obj/Debug";

    [SkippableFact]
    public void The_sample_builds_answers_and_is_cleaned()
    {
        using var project = TestProject.Cpp();
        project.Build().Generates();

        var server = new Command(project.Folder["windows/bin/Debug/Server"])
        {
            Input = """{"execute":"qmp_capabilities"}{"execute":"query-lamps"}"""u8.ToArray(),
        };
        Assert.EndsWith("{\"return\": []}\r\n", server.Run().Succeeds().Output);
        Assert.Empty(Compiled(project.Build().SkipsGeneration()));

        project.Target("Clean").Succeeds();
        Assert.Empty(project.Folder.Files(Intermediate));
    }

    [SkippableFact]
    public void An_edit_recompiles_only_what_uses_its_module()
    {
        using var project = TestProject.Cpp();
        project.Build().Generates();

        project.Folder.Replace("schema/colour.json", "candle light", "lamp light");
        Assert.Empty(Compiled(project.Build().Generates()));

        project.Folder.Replace("schema/qapi-schema.json", "'percent': 'uint8'", "'percent': 'uint8', '*fade': 'int'");
        Assert.Equal(
            [
                "handlers.c",
                "qapi-commands.c",
                "qapi-events.c",
                "qapi-init-commands.c",
                "qapi-introspect.c",
                "qapi-types.c",
                "qapi-visit.c",
            ],
            Compiled(project.Build().Generates())
        );
    }

    [SkippableFact]
    public void Each_step_of_a_build_can_run_alone()
    {
        using var project = TestProject.Cpp();

        var sources = project.Items("GetClCommandLines", "ClCompile", "-p:DesignTimeBuild=true");
        var (own, generated) = (sources[0], sources.Single(item => item["Filename"] == "runtime"));
        Assert.Contains(project.Folder[Intermediate + "/qapi/qapi-schema"], own["AdditionalIncludeDirectories"]);
        Assert.Equal(("NotUsing", "CompileAsC"), (generated["PrecompiledHeader"], generated["CompileAs"]));
        Assert.Equal("false", generated.GetValueOrDefault("IncludeInUnityFile"));
        Assert.DoesNotContain("IncludeInUnityFile", own.Keys);

        var oneFile = project.Target("PrepareForBuild;ClCompile", "-p:SelectedFiles=../server/main.c").Succeeds();
        Assert.Equal(["main.c", "pch.cpp"], Compiled(oneFile));
        project.Target("PrepareForBuild;BuildCompile").Succeeds();
        project.Target("BuildLink").Succeeds();
        Assert.True(File.Exists(project.Folder["windows/bin/Debug/Server"]));
    }

    [SkippableFact]
    public void The_target_that_a_save_runs_brings_the_headers_up_to_date()
    {
        using var project = TestProject.Cpp();
        var target = Assert.Single(project.Items("QapiGenerate", "QapiSchema"))["GeneratorTarget"];
        project.Folder.Replace("schema/qapi-schema.json", "'percent': 'uint8'", "'percent': 'uint8', '*fade': 'int'");

        Assert.Empty(Compiled(project.Target(target, "-p:DesignTimeBuild=true").Succeeds()));

        Assert.Contains("has_fade", project.Folder.Read(Intermediate + "/qapi/qapi-schema/qapi-types.h"));
    }

    [SkippableFact]
    public void The_one_runtime_has_the_sockets_that_a_later_schema_asks_for()
    {
        using var project = TestProject.Cpp().Remove("QapiSchema", Schema);
        project.Schema(project.Folder.Write("first.json", "{ 'enum': 'First', 'data': [] }"), "Prefix=first-");
        project.Schema(Schema, "Sockets=true");

        project.Target("QapiGenerate").Generates();

        var runtime = Assert.Single(project.Folder.Files(Intermediate), file => Path.GetFileName(file) == "runtime.c");
        Assert.Contains("qapi_server_new", project.Folder.Read($"{Intermediate}/{runtime}"));
    }

    [SkippableFact]
    public void Sources_of_one_name_get_different_objects()
    {
        using var project = TestProject.Cpp();
        project.Folder.Write("schema/sub/colour.json", "{ 'enum': 'Other', 'data': [] }");
        project.Folder.Replace("schema/qapi-schema.json", "# A protocol", "{ 'include': 'sub/colour.json' } #");

        var objects = project
            .Items("ComputeCLOutputs", "ClCompile")
            .Where(item => item["Filename"] == "qapi-types-colour")
            .Select(item => item["Object"]);

        Assert.Equal(2, objects.Distinct().Count());
    }

    [SkippableFact]
    public void Tracking_logs_list_the_inputs_and_outputs()
    {
        using var project = TestProject.Cpp();
        project.Target("QapiGenerate").Generates();
        var logs = project.Folder[Intermediate + "/Server.tlog/Qapi."];

        Assert.Equal([0xFF, 0xFE, (byte)'^', 0], File.ReadAllBytes(logs + "read.1u.tlog")[..4]);
        Assert.Equal("^" + project.Folder["schema/qapi-schema.json"], File.ReadAllLines(logs + "read.1u.tlog")[0]);
        Assert.Contains(project.Folder["schema/colour.json"], File.ReadAllLines(logs + "read.1u.tlog"));
        Assert.Equal(
            project.Folder.Files(Intermediate + "/qapi").Where(file => file != "Server.state"),
            File.ReadAllLines(logs + "write.1u.tlog")
                .Where(line => line[0] != '^')
                .Select(line => Path.GetRelativePath(project.Folder[Intermediate + "/qapi"], line))
                .Order(StringComparer.Ordinal)
        );
    }

    [SkippableFact]
    public void An_excluded_schema_gives_no_sources()
    {
        using var project = TestProject.Cpp();
        project.Target("QapiGenerate").Generates();

        project.Schema(Schema, "ExcludedFromBuild=true");

        Assert.Equal(
            ["handlers.c", "main.c", "console-title.cpp", "pch.cpp"],
            project.FileNames("GetClCommandLines", "ClCompile")
        );
        Assert.Empty(project.Folder.Files(Intermediate + "/qapi"));
    }

    [SkippableFact]
    public void The_property_page_shows_all_the_metadata()
    {
        using var project = TestProject.Cpp();
        var page = XElement.Load(Assert.Single(project.Items("PrepareForBuild", "PropertyPageSchema"))["FullPath"]);
        var defined = XElement
            .Load(project.Folder["package/build/Qapi.Build.props"])
            .Descendants("QapiSchema")
            .Elements()
            .Select(element => element.Name.LocalName);
        var documented = Directory
            .GetFiles(project.Folder["package/docs"])
            .SelectMany(file => MetadataTable().Matches(File.ReadAllText(file)))
            .SelectMany(table => table.Groups["name"].Captures.Select(name => name.Value));

        // Visual Studio shows ExcludedFromBuild itself.
        Assert.Equal(
            defined.Union(documented).Except(["Generator", "ExcludedFromBuild"]).Order(),
            page.Descendants()
                .Where(element => element.Name.LocalName.EndsWith("Property", StringComparison.Ordinal))
                .Select(element => (string)element.Attribute("Name")!)
                .Order()
        );
    }

    private static List<string> Compiled(Outcome build) =>
        [.. Compiling().Matches(build.Output).Select(match => match.Groups[1].Value).Order(StringComparer.Ordinal)];

    [GeneratedRegex(@"^\s*compiling (\S+)\s*$", RegexOptions.Multiline)]
    private static partial Regex Compiling();

    [GeneratedRegex(@"^\| Metadata \| Default .*\n.*\n(\| `(?<name>\w+)` .*\n)+", RegexOptions.Multiline)]
    private static partial Regex MetadataTable();
}
