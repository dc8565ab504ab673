using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Qapi.Compiler;

namespace Qapi.Runtime.Tests;

/// <summary>The C client against the installed QEMU and guest agent.</summary>
public sealed partial class RealPeerClientTests : IDisposable
{
    private static readonly CompilerOptions OneSource = ClientTests.ClientOnly with { Unity = true };
    private static readonly CompilerOptions ForAgent = OneSource with { Prefix = "ga-", Runtime = CRuntime.External };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void A_CPlusPlus_program_drives_QEMU_and_its_agent()
    {
        var sources = CCompiler
            .Generate(ClientTests.PathOf("monitor.json"), _folder.Root, OneSource)
            .Concat(CCompiler.Generate(ClientTests.PathOf("agent.json"), _folder["ga"], ForAgent));
        var objects = CCompiler.Sanitizing("gcc").Compile(_folder.Root, sources);
        string[] flags = ["-std=c++11", "-Wall", "-Wextra", "-pedantic", "-Werror", "-fsanitize=address,undefined"];
        string[] inputs = ["-I", _folder.Root, "-I", _folder["ga"], ClientTests.PathOf("real-peers.cpp"), .. objects];
        Command.Run(Tools.Require("g++"), [.. flags, .. inputs, "-o", _folder["peers"]]).Succeeds();
        using var qemu = ServerProcess.OfQemu();
        using var agent = ServerProcess.OfAgent("guest-sync-delimited", "guest-ping", "guest-info");

        var outcome = Command.Run(
            _folder["peers"],
            "unix:" + qemu.SocketPath,
            "unix:" + agent.SocketPath,
            "unix:" + _folder["nobody"]
        );

        Assert.Empty(outcome.Succeeds().Text);
        Assert.True(qemu.Exits());
    }

    [SkippableTheory]
    [InlineData("7.2")]
    [InlineData("10.2")]
    public void A_releases_client_reads_every_query_without_arguments_and_pings_the_agent(string release)
    {
        var agentSchema = Path.Combine(Tools.QemuSchemas(), release, "qga/qapi-schema.json");
        var sources = CCompiler
            .Generate(Tools.QemuSchema(release), _folder.Root, OneSource with { Only = ["query-*"] })
            .Concat(CCompiler.Generate(agentSchema, _folder["ga"], ForAgent with { Only = ["guest-ping"] }));
        var headers = string.Concat(Directory.GetFiles(_folder.Root, "*.h").Select(File.ReadAllText));
        var queries = Query().Matches(headers);
        var calls = queries.Select(query => $"    ASK({query.Groups["type"]}, {query.Groups["name"]});\n");
        var main = _folder.Write(
            "main.c",
            $$"""
            #include <stdio.h>
            #include "qapi-client.h"
            #include "ga/ga-qapi-client.h"

            #define ASK(type, name) \
                qapi_free_##type(name(qemu, &err)); \
                printf("%d %s %s\n", (int)qapi_client_status(qemu), #name, err ? error_get_pretty(err) : ""); \
                error_free(err), err = NULL

            int main(int argc, char **argv)
            {
                QapiClient *qemu = qapi_client_connect(argv[argc - 2], &error_abort);
                QapiClientOptions options = { .guest_agent = true };
                QapiClient *agent = qapi_client_connect_with(argv[argc - 1], &options, &error_abort);
                Error *err = NULL;

            {{string.Concat(calls)}}
                qmp_call_guest_ping(agent, &error_abort);
                qapi_client_free(agent);
                qapi_client_free(qemu);
            }
            """
        );
        var everyCondition = Condition().Matches(headers).Select(match => "-D" + match.Groups[1].Value).Distinct();
        var compiler = new CCompiler("gcc", ["-fsanitize=address", .. everyCondition]);
        var program = compiler.Link(_folder.Root, "survey", compiler.Compile(_folder.Root, sources.Append(main)));
        using var qemu = ServerProcess.OfQemu(
            "-blockdev",
            "null-co,node-name=disk",
            "-drive",
            "if=none,driver=null-co"
        );
        using var agent = ServerProcess.OfAgent("guest-sync-delimited", "guest-ping");

        var outcome = Command.Run(program, "unix:" + qemu.SocketPath, "unix:" + agent.SocketPath).Succeeds();

        // 0 is a result, and 1 is the server's own error, as for a command that it lacks.
        var lines = outcome.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(queries.Count, lines.Length);
        Assert.All(lines, line => Assert.Matches("^[01] ", line));
        Assert.InRange(lines.Count(line => line[0] == '0'), 40, lines.Length);
        Assert.Equal(release == "10.2", outcome.Error.Contains("'[].inserted.active'", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void The_sample_runs_under_Wine_over_TCP()
    {
        var (wine, wineServer) = (Tools.Require("wine"), Tools.Require("wineserver"));
        var environment = new Dictionary<string, string>
        {
            ["WINEPREFIX"] = _folder["wine"],
            ["WINEDEBUG"] = "-all",
            ["WINEDLLOVERRIDES"] = "mscoree,mshtml=",
        };
        var schema = Repository.PathOf("testassets/qemu-client/qapi-schema.json");
        var sources = CCompiler.Generate(schema, _folder.Root, OneSource);
        string[] inputs = [.. sources, Repository.PathOf("testassets/c-client/main.c"), "-lws2_32"];
        var program = new CCompiler("x86_64-w64-mingw32-gcc", "-static").Link(_folder.Root, "client.exe", inputs);
        var address = $"tcp:127.0.0.1:{FreePort()}";
        using var qemu = ServerProcess.OfQemu("-qmp", address + ",server=on,wait=off");

        var outcome = new Command(wine, program, address) { Environment = environment }.Run();
        new Command(wineServer, "--wait") { Environment = environment }.Run();

        Assert.Equal("QEMU is running\r\ndisk is a null-co\r\nQEMU is paused\r\n", outcome.Succeeds().Output);
        Assert.True(qemu.Exits());
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    [GeneratedRegex(@"(?<type>\w+) \*(?<name>qmp_call_query_\w+)\(QapiClient \*q_client, Error \*\*errp\)")]
    private static partial Regex Query();

    [GeneratedRegex(@"defined\(((?:CONFIG|TARGET|HAVE)_\w+)\)")]
    private static partial Regex Condition();
}
