using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class CSharpProjectTests
{
    [Fact]
    public void Generated_CSharp_compiles_in_the_first_build_with_every_analyzer_on()
    {
        using var project = WithSchema("Language=CSharp", "Access=Internal")
            .Schema(Repository.Lights, "Language=CSharp", "Namespace=Lights")
            .Package("Qapi.Client")
            .Property("OutputType", "Exe")
            .Property("Nullable", "enable")
            .Property("AnalysisMode", "All")
            .Property("GenerateDocumentationFile", "true")
            .Property("TreatWarningsAsErrors", "true");
        project.Folder.Write(
            "Program.cs",
            """
            System.Console.Write(new Lights.Lamp.Tinted { Name = "desk", Colour = Lights.NamedColour.Amber });
            System.Console.Write(new App.Circle { Radius = 2 });
            """
        );

        project.Build().Generates();

        Assert.Equal(
            """{"name":"desk","kind":"tinted","colour":"amber"}{"radius":2}""",
            Command.Run("dotnet", project.Folder["bin/Debug/net10.0/App.dll"]).Succeeds().Output
        );
    }

    [Fact]
    public void An_extension_that_a_connections_own_method_hides_gets_a_warning()
    {
        using var project = Create().Package("Qapi.Client");
        project.Folder.Write(
            "Own.cs",
            """
            using Qapi.Client;
            static class Own
            {
                public static void WithTimeout(this QmpConnection qemu, System.TimeSpan limit) { }
                public static void WithTimeout(this QmpConnection qemu, int seconds) { }
                public static void Subscribe<T>(this QmpConnection qemu, int capacity = 9) { }
                public static void Subscribe<T>(this QmpConnection qemu, System.Action<T> handler) { }
                public static void WithFiles(this QapiConnection qemu, Microsoft.Win32.SafeHandles.SafeFileHandle file) { }
            }
            """
        );

        var log = project.Build("-warnaserror").Succeeds().Output;

        Assert.Equal([4, 6, 8], Enumerable.Range(1, 9).Where(line => log.Contains($"Own.cs({line}): warning QAPI0013")));
    }

    [SkippableTheory]
    [InlineData(Packages.FirstRelease)]
    [InlineData("0.2.0")] // Today's code with that number, which is all that the check reads.
    public void A_client_that_was_left_at_an_earlier_release_gets_one_clear_error(string version)
    {
        using var project = WithSchema("Language=CSharp").Package("Qapi.Client", version);

        project.Build().FailsWith("error QAPI0009", "a later Qapi.Client than " + version);
    }

    [Fact]
    public void An_events_own_converter_takes_the_place_of_the_generated_one_while_its_file_is_there()
    {
        using var project = Create()
            .Schema("events.json", "Language=CSharp")
            .Package("Qapi.Client")
            .Property("OutputType", "Exe");
        project.Folder.Write("events.json", "{ 'event': 'RING' } { 'event': 'KNOCK' }");
        project.Folder.Write(
            "Program.cs",
            "System.Console.Write(System.Text.Json.JsonSerializer.Serialize(new object[] { new App.RingEvent(), new App.KnockEvent() }));"
        );
        project.Folder.Write(
            "Own.cs",
            """
            using System.Text.Json;
            using System.Text.Json.Serialization;
            namespace App;
            [JsonConverter(typeof(Own))] public partial record RingEvent;
            /* [JsonConverter(typeof(Own))] */ public partial record KnockEvent;
            class Own : JsonConverter<RingEvent>
            {
                public override RingEvent Read(ref Utf8JsonReader json, System.Type type, JsonSerializerOptions _) => new();
                public override void Write(Utf8JsonWriter json, RingEvent value, JsonSerializerOptions _) => json.WriteNumberValue(7);
            }
            """
        );
        string BuildAndRun()
        {
            project.Build().Succeeds();
            return Command.Run("dotnet", project.Folder["bin/Debug/net10.0/App.dll"]).Succeeds().Output;
        }

        Assert.Equal("""[7,{"event":"KNOCK"}]""", BuildAndRun());
        project.Folder.Replace("events.json", "{ 'event': 'RING' }", "{ 'event': 'RING' } { 'event': 'TAP' }");
        Assert.Equal("""[7,{"event":"KNOCK"}]""", BuildAndRun());
        File.Delete(project.Folder["Own.cs"]);
        Assert.Equal("""[{"event":"RING"},{"event":"KNOCK"}]""", BuildAndRun());
    }

    [Fact]
    public void The_client_forces_no_version_of_the_logging_abstractions()
    {
        using var project = Bare()
            .Package("Qapi.Client")
            .WithOutsideSources()
            .Item("PackageReference", "Microsoft.Extensions.Logging.Abstractions", "Version=6.0.0");
        project.Folder.Write("Use.cs", "record Use(Qapi.Client.QmpConnection Qemu);");

        project.Build("-warnaserror", "-p:NuGetAudit=false").Succeeds();
    }

    [SkippableFact]
    public void Generated_CSharp_and_the_whole_client_publish_natively_without_a_warning()
    {
        Tools.Require("clang");
        Tools.Require(File.Exists("/usr/include/zlib.h"), "zlib's headers are not installed");
        using var project = WithSchema("Language=CSharp")
            .Package("Qapi.Client")
            .WithOutsideSources()
            .Property("OutputType", "Exe")
            .Property("PublishAot", "true")
            .Property("TreatWarningsAsErrors", "true")
            .Item("TrimmerRootAssembly", "App")
            .Item("TrimmerRootAssembly", "Qapi.Client");
        project.Folder.Write(
            "Program.cs",
            """
            using Qapi.Client;

            var type = QapiType.ListOf(QapiType.Of<App.Circle>());
            System.Console.Write(QapiJson.Format(QapiJson.Parse(args[0], type), type));
            """
        );

        project.Dotnet("publish", "--output", "native").Succeeds();

        const string Circles = """[{"radius":2}]""";
        Assert.Equal(Circles, Command.Run(project.Folder["native/App"], Circles).Succeeds().Output);
    }

    [Fact]
    public void Without_the_client_package_the_build_says_which_to_add()
    {
        using var project = WithSchema("Language=CSharp");

        var build = project.Build();

        build.FailsWith("error QAPI0009", "dotnet add package Qapi.Client");
        Assert.DoesNotContain("error CS", build.Output);
    }

    [Fact]
    public void Files_in_the_source_tree_are_compiled_once_and_only_while_they_are_generated()
    {
        using var project = WithSchema("Language=CSharp", "OutputDir=Generated")
            .Package("Qapi.Client")
            .Property("TreatWarningsAsErrors", "true");
        project.Build().Generates();
        Assert.Contains(" 0 Warning(s)", project.Build().SkipsGeneration().Output);
        Assert.Single(project.FileNames("Build", "Compile"), name => name == "shapes.g.cs");
        project.Target("Rebuild").Generates();

        project.Schema("qapi-schema.json", "Language=CSharp", "OutputDir=Moved").Build().Generates();

        Assert.Contains("parts/shapes.g.cs", project.Folder.Files("Moved"));
        Assert.Empty(project.Folder.Files("Generated"));
    }

    [Fact]
    public void Two_schemas_with_one_type_need_different_namespaces()
    {
        using var project = Create().Schema("a.json", "Language=CSharp").Schema("b.json", "Language=CSharp");
        project.Folder.Write("a.json", "{ 'struct': 'Same', 'data': {} }");
        project.Folder.Write("b.json", "{ 'struct': 'Same', 'data': { 'other': 'int' } }");

        project.Build().FailsWith("error QAPI0008", "App.Same", "Namespace");
    }
}
