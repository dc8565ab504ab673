using System.Text;
using System.Text.RegularExpressions;

namespace Qapi.Runtime.Tests;

public sealed partial class SampleTests
{
    [SkippableFact]
    public void The_sample_server_answers_and_sends_its_event_under_the_sanitizers()
    {
        using var folder = new TempFolder();
        var server = new Command(Daemon.BuildSample(CCompiler.Sanitizing("gcc"), folder.Root))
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

    [SkippableFact]
    public void The_sample_serves_TCP_and_standard_IO_on_Windows_as_Wine_has_it()
    {
        var (wine, wineServer) = (Tools.Require("wine"), Tools.Require("wineserver"));
        using var folder = new TempFolder();
        var environment = new Dictionary<string, string>
        {
            ["WINEPREFIX"] = folder["wine"],
            ["WINEDEBUG"] = "-all",
            ["WINEDLLOVERRIDES"] = "mscoree,mshtml=",
        };
        var program = Daemon.BuildSample(new CCompiler("x86_64-w64-mingw32-gcc"), folder.Root, "-lws2_32");
        var add = RawClient.Request("lamp-add", "'name':'desk','kind':'plain'");
        var flash = RawClient.Request("lamp-flash", "'name':'desk','milliseconds':300");
        var port = Daemon.FreePort();

        using (var daemon = new Daemon(new(wine, program, $"tcp:{port.Port}") { Environment = environment }, port))
        {
            using RawClient slow = RawClient.Of(daemon),
                other = RawClient.Of(daemon);
            slow.Send(add + flash);
            slow.Socket.Shutdown(System.Net.Sockets.SocketShutdown.Send);

            Assert.Equal(
                [true, false],
                new[] { other.Read(), other.Read() }.Select(each => (bool)each["data"]!["on"]!)
            );
            Assert.EndsWith("false}}\r\n{\"return\": {}}\r\n", slow.ReadToEnd());

            var input = Encoding.ASCII.GetBytes(RawClient.Request("qmp_capabilities") + add + flash);
            var piped = new Command(wine, program) { Environment = environment, Input = input }
                .Run()
                .Succeeds();
            Assert.EndsWith("false}}\r\n{\"return\": {}}\r\n", piped.Output);
        }

        new Command(wineServer, "--wait") { Environment = environment }.Run();
    }

    [Fact]
    public void The_guide_shows_the_samples_main_as_it_is() =>
        Assert.Equal(
            File.ReadAllText(Repository.PathOf("testassets/lights/server/main.c")),
            Page.Example("docs/c-daemon.md#a-daemon-in-c", "c")
        );

    [GeneratedRegex("""\{"seconds": \d+, "microseconds": \d+\}""")]
    private static partial Regex Timestamp();
}
