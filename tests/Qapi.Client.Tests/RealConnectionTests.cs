using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Sample;

namespace Qapi.Client.Tests;

/// <summary>Ways to connect, limits, descriptors and the log, against the installed QEMU and guest agent.</summary>
public sealed class RealConnectionTests : IDisposable
{
    private static readonly QapiConnectionOptions Waiting = new() { WaitForServer = true };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("later")]
    [InlineData("unix")]
    [InlineData("tcp")]
    [InlineData("pipe")]
    [InlineData("stdio")]
    public async Task QEMU_is_reached(string way)
    {
        var path = _folder["qmp"];
        var socket = new UnixDomainSocketEndPoint(path);
        using var listener =
            way == "unix" ? new QapiListener(socket)
            : way == "tcp" ? new QapiListener(new IPEndPoint(IPAddress.Loopback, 0))
            : null;
        Command.Run(Tools.Require("mkfifo"), path + ".in", path + ".out").Succeeds();
        var (launch, connecting) = way switch
        {
            "later" => (
                Qemu.WithMonitor($"unix:{path},server=on,wait=on"),
                QmpConnection.ConnectAsync(socket, Waiting)
            ),
            "pipe" => (Qemu.WithMonitor("pipe:" + path), QmpConnection.ConnectToPipeAsync(path, Waiting)),
            "stdio" => (Qemu.WithMonitor("stdio", "-serial", "pty"), null),
            _ => (Qemu.WithMonitor($"{way}:{listener!.EndPoint}"), listener.AcceptQmpAsync()),
        };
        using var process = launch.Start();
        try
        {
            await using var qemu = await (
                connecting
                ?? QmpConnection.ConnectAsync(process.StandardOutput.BaseStream, process.StandardInput.BaseStream)
            );

            Assert.True((await qemu.QueryStatusAsync()).Running);
            await qemu.ExecuteAsync("quit");
            await qemu.Completion.WaitAsync(Peer.Patience);
        }
        finally
        {
            process.Kill();
        }
    }

    [Fact]
    public async Task Waiting_for_a_server_in_vain_says_why()
    {
        var error = await Assert.ThrowsAsync<TimeoutException>(() =>
            QmpConnection.ConnectAsync(
                new UnixDomainSocketEndPoint(_folder["absent"]),
                Waiting with
                {
                    ConnectTimeout = TimeSpan.FromSeconds(1),
                }
            )
        );

        Assert.EndsWith("absent: there is no such socket", error.Message);
    }

    [SkippableFact]
    public async Task A_background_reader_takes_nothing_from_a_wait()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        var background = qemu.ReadRawEventsAsync().CountAsync().AsTask();

        for (var round = 0; round < 40; round++)
        {
            await qemu.StopAsync();
            await qemu.QueryStatusAsync();
            Assert.Equal(2 * round, (await qemu.WaitForEventAsync<StopEvent>().WaitAsync(Peer.Patience)).EventNumber);
            await qemu.ContAsync();
        }

        await qemu.ExecuteAsync("quit");
        Assert.Equal(81, await background);
    }

    [SkippableFact]
    public async Task An_out_of_band_command_passes_a_stuck_main_loop()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        Command.Run(Tools.Require("mkfifo"), _folder["fifo"]).Succeeds();

        // QEMU's open() blocks until the FIFO has a reader.
        var stuck = qemu.ExecuteAsync(
            "pmemsave",
            new()
            {
                ["val"] = 0,
                ["size"] = 0,
                ["filename"] = _folder["fifo"],
            }
        );
        var behind = Enumerable.Range(0, 20).Select(_ => qemu.QueryStatusAsync()).ToList();
        await qemu.WithTimeout(Peer.Patience).ExecuteAsync(new QapiCommand("query-yank") { OutOfBand = true });

        Assert.False(stuck.IsCompleted);
        Command.Run("cat", _folder["fifo"]).Succeeds();
        Assert.All(await Task.WhenAll(behind), status => Assert.True(status.Running));
    }

    [SkippableFact]
    public async Task What_the_parser_would_refuse_is_not_sent_and_the_rest_is()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        Task Send(JsonNode value) => qemu.ExecuteAsync("stop", new() { ["x"] = value });
        static JsonNode Nested(int depth) => depth == 0 ? 0 : new JsonArray(Nested(depth - 1));
        var twice = new QapiCommand("stop", json => Array.ForEach([1, 2], x => json.Extra(new() { ["x"] = x })));
        var many = new QapiCommand("stop", json =>
            json.Required("x", QapiType.ListOf(QapiType.Int32), new int[1 << 20])
        );

        await Assert.AllAsync(
            [
                Send("\uFFFF"),
                Send("\uFDD0"),
                Send("\U0001FFFE"),
                Send(Nested(1023)),
                qemu.ExecuteAsync(twice),
                qemu.ExecuteAsync(many),
            ],
            call => Assert.ThrowsAsync<ArgumentException>(() => call)
        );
        await Assert.AllAsync([Send("é'<+\0\u007F\uFFFD\U0001F600"), Send(Nested(1022))], async call =>
            Assert.Contains("'x'", (await Assert.ThrowsAsync<QapiCommandException>(() => call)).Description)
        );
    }

    [SkippableFact]
    public async Task Concurrent_commands_each_pass_their_own_file()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);

        var sizes = Enumerable
            .Range(1, 12)
            .Select(async number =>
            {
                using var file = File.OpenHandle(_folder.Write($"{number}", new byte[number * 512]));
                await qemu.WithFiles(file)
                    .WithTimeout(Peer.Patience)
                    .ExecuteAsync("add-fd", new() { ["fdset-id"] = number });
                await qemu.ExecuteAsync(
                    "blockdev-add",
                    new()
                    {
                        ["driver"] = "file",
                        ["node-name"] = $"n{number}",
                        ["filename"] = $"/dev/fdset/{number}",
                        ["read-only"] = true,
                    }
                );
                var node = Assert.Single(await qemu.QueryNamedBlockNodesAsync(), node => node.NodeName == $"n{number}");
                return node.AdditionalMembers["image"].GetProperty("virtual-size").GetInt32() / 512;
            });

        Assert.Equal(Enumerable.Range(1, 12), await Task.WhenAll(sizes));
        var closed = File.OpenHandle(_folder["1"]);
        var view = qemu.WithFiles(closed);
        closed.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => view.ExecuteAsync("add-fd"));
        using var open = File.OpenHandle(_folder["1"]);
        await qemu.WithFiles(open).ExecuteAsync("getfd", new() { ["fdname"] = "one" });
        await qemu.ExecuteAsync("closefd", new() { ["fdname"] = "one" });
    }

    [SkippableTheory]
    [InlineData("add-fd")]
    [InlineData("getfd")]
    public async Task A_command_that_takes_one_file_is_not_sent_with_two(string command)
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        using var one = File.OpenHandle(_folder.Write("one", "1"));
        using var other = File.OpenHandle(_folder.Write("other", "2"));

        var error = await Assert.ThrowsAsync<ArgumentException>(() =>
            qemu.WithFiles(one, other).ExecuteAsync(command, command == "getfd" ? new() { ["fdname"] = "f" } : null)
        );

        Assert.StartsWith($"'{command}' takes one file descriptor", error.Message);
        Assert.Equal(0, (await qemu.ExecuteAsync("query-fdsets")).GetArrayLength());
        await Assert.ThrowsAsync<QapiCommandException>(() => qemu.ExecuteAsync("closefd", new() { ["fdname"] = "f" }));
    }

    [SkippableFact]
    public async Task The_log_has_the_traffic_without_its_secrets()
    {
        using var server = ServerProcess.OfQemu();
        var log = new Recorder();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint, new() { Logger = log });
        (string Name, string Arguments)[] commands =
        [
            ("object-add", "{'qom-type': 'secret', 'id': 's', 'data': 'hunter2'}"),
            ("qom-get", "{'path': '/objects/s', 'property': 'data'}"),
            ("qom-set", "{'path': '/objects/s', 'property': 'data', 'value': 'hunter2'}"),
            ("set_password", "{'protocol': 'vnc', 'password': 'hunter2'}"),
            ("human-monitor-command", "{'command-line': 'set_password vnc hunter2'}"),
            ("stop", "{'url': ['x://me:hunter2@host']}"),
            ("stop", $"{{'long': '{new string('x', 10_000)}'}}"),
            ("stop", "{}"),
        ];

        foreach (var (name, arguments) in commands)
        {
            Task call = qemu.ExecuteAsync(name, JsonNode.Parse(arguments.Replace('\'', '"'))!.AsObject());
            await call.ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
        }

        Assert.DoesNotContain(log, line => line.Contains("hunter2") || line.Length > 5000);
        Assert.Contains(log, line =>
            line.Contains("""-> {"execute":"set_password","arguments":{"protocol":"vnc","password":"***"}""")
        );
        Assert.Contains(log, line => line.StartsWith("<- ", StringComparison.Ordinal) && line.Contains("\"STOP\""));
    }

    [SkippableFact]
    public async Task The_agent_gets_base64_that_would_be_too_long_with_its_plus_signs_escaped()
    {
        using var server = ServerProcess.OfAgent("guest-sync-delimited");
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);

        var blocked = await Assert.ThrowsAsync<QapiCommandException>(() =>
            agent.ExecuteAsync("guest-file-write", new() { ["handle"] = 1, ["buf-b64"] = new string('+', 11 << 20) })
        );

        Assert.Equal("CommandNotFound", blocked.ErrorClass);
    }
}
