using System.Text.Json.Nodes;

namespace Qapi.Client.Tests;

/// <summary>The C# and the C of one schema, talking over a process's streams or a socket.</summary>
public sealed class OwnServerTests
{
    [SkippableFact]
    public async Task Values_events_errors_and_quit_pass_through_our_server()
    {
        using var server = new Command(TestServer.Program).Start();
        await using var qmp = await QmpConnection.ConnectAsync(
            server.StandardOutput.BaseStream,
            server.StandardInput.BaseStream
        );

        foreach (var bundle in ValueTests.Bundles.Cast<string>().Select(ValueTests.Parse<Bundle>))
        {
            Assert.True(
                JsonNode.DeepEquals(JsonNode.Parse($"{bundle}"), JsonNode.Parse($"{await qmp.EchoAsync(bundle)}")),
                $"{bundle}"
            );
        }

        var shape = new Shape.Solid
        {
            Label = "vase",
            Value = new Solid.Glass { Tint = Mood.Calm },
        };
        Assert.Equal(shape, await qmp.EchoShapeAsync(shape));
        Assert.Equal(shape, (await qmp.WaitForEventAsync<DrawnEvent>()).Data);
        Assert.Equal("Odd", (await Assert.ThrowsAsync<QapiCommandException>(() => qmp.FailAsync("Odd"))).ErrorClass);
        await Assert.ThrowsAsync<QapiCommandException>(() => qmp.SilentAsync(fail: true));
        await qmp.SilentAsync();
        await qmp.PingAsync(outOfBand: true);
        Assert.Equal(3, (await qmp.ExecuteAsync("add", new() { ["a"] = 2 })).GetInt32());

        await qmp.QuitAsync();
        await qmp.Completion;
        await server.WaitForExitAsync();
        Assert.Equal(0, server.ExitCode);
    }

    [SkippableFact]
    public async Task The_sample_daemon_serves_one_client_while_another_waits()
    {
        using var folder = new TempFolder();
        var program = Daemon.BuildSample(new CCompiler("gcc"), folder.Root);
        var address = new System.Net.Sockets.UnixDomainSocketEndPoint(folder["qmp"]);
        using var daemon = new Daemon(new Command(program, "unix:" + folder["qmp"]), address);
        daemon.Connect().Dispose();
        await using var slow = await QmpConnection.ConnectAsync(address);
        await using var other = await QmpConnection.ConnectAsync(address);

        await slow.ExecuteAsync("lamp-add", new() { ["name"] = "desk", ["kind"] = "plain" });
        var flash = slow.ExecuteAsync("lamp-flash", new() { ["name"] = "desk", ["milliseconds"] = 2000 });
        while (!await IsOnAsync())
        {
            Assert.False(flash.IsCompleted);
        }

        await flash;
        Assert.False(await IsOnAsync());
        daemon.Terminate();

        async Task<bool> IsOnAsync() =>
            (await other.ExecuteAsync("query-lamps"))[0].TryGetProperty("on", out var on) && on.GetBoolean();
    }

    [SkippableFact]
    public async Task The_agent_mode_of_both_sides_fits()
    {
        using var server = new Command(TestServer.Program, "agent").Start();
        await using var agent = await GuestAgentConnection.ConnectAsync(
            server.StandardOutput.BaseStream,
            server.StandardInput.BaseStream
        );

        await Assert.ThrowsAsync<QapiCommandException>(() => agent.SilentAsync(fail: true));
        await agent.SilentAsync();

        var sums = await Task.WhenAll(agent.AddAsync(1), agent.AddAsync(2), agent.AddAsync(3));
        Assert.Equal([2, 3, 4], sums);
    }
}
