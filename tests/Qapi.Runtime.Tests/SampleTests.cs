using System.Text;
using System.Text.RegularExpressions;

namespace Qapi.Runtime.Tests;

public sealed partial class SampleTests
{
    [SkippableFact]
    public void The_sample_server_answers_and_sends_its_event_under_the_sanitizers()
    {
        using var folder = new TempFolder();
        var compiler = CCompiler.Sanitizing("gcc");
        var sources = CCompiler
            .Generate(Repository.Lights, folder.Root)
            .Concat(Directory.GetFiles(Repository.PathOf("testassets/lights/server"), "*.c"));
        var server = new Command(compiler.Link(folder.Root, "server", compiler.Compile(folder.Root, sources)))
        {
            Input = Encoding.UTF8.GetBytes(
                """
                {"execute": "qmp_capabilities"}
                {"execute": "lamp-add", "arguments": {"name": "desk", "kind": "tinted", "colour": "amber"}}
                {"execute": "lamp-add", "arguments": {"name": "hall", "kind": "tinted", "colour": {"red": 1, "green": 2}}}
                {"execute": "lamp-switch", "arguments": {"name": "desk", "on": true}, "id": 1}
                {"execute": "lamp-switch", "arguments": {"name": "hall", "on": true}}
                {"execute": "query-lamps"}
                """
            ),
        };

        var lines = Timestamp().Replace(server.Run().Succeeds().Output, "TIME").Split("\r\n");

        Assert.StartsWith("""{"QMP": {"version": """, lines[0]);
        Assert.Equal(
            [
                """{"return": {}}""",
                """{"return": {}}""",
                """{"error": {"class": "GenericError", "desc": "Parameter 'colour.blue' must be given"}}""",
                """{"event": "LAMP_SWITCHED", "timestamp": TIME, "data": {"name": "desk", "on": true}}""",
                """{"return": {}, "id": 1}""",
                """{"error": {"class": "DeviceNotFound", "desc": "There is no lamp 'hall'"}}""",
                """{"return": [{"name": "desk", "kind": "tinted", "on": true, "colour": "amber"}]}""",
                "",
            ],
            lines[1..]
        );
    }

    [Fact]
    public void The_guide_shows_the_samples_main_as_it_is() =>
        Assert.Contains(
            File.ReadAllText(Repository.PathOf("testassets/lights/server/main.c")),
            File.ReadAllText(Repository.PathOf("docs/c-server.md"))
        );

    [GeneratedRegex("""\{"seconds": \d+, "microseconds": \d+\}""")]
    private static partial Regex Timestamp();
}
