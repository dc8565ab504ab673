using Sample;

namespace Qapi.Client.Tests;

/// <summary>The installed QEMU and guest agent, through small schemas of our own.</summary>
public sealed class RealQemuTests
{
    [SkippableFact]
    public async Task A_machine_is_stopped_continued_given_a_disk_and_quit()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        Assert.True((await qemu.QueryStatusAsync()).Running);

        await qemu.StopAsync();
        Assert.Equal(RunState.Paused, (await qemu.QueryStatusAsync()).Status);
        await qemu.ContAsync();

        var disk = new Disk.Raw
        {
            NodeName = "top",
            File = new Disk.Raw
            {
                File = new Disk.NullCo { NodeName = "low", Size = 4096 },
            },
        };
        await qemu.BlockdevAddAsync(disk);
        var low = Assert.Single(await qemu.QueryNamedBlockNodesAsync(), node => node.NodeName == "low");
        Assert.Equal(
            (Driver.NullCo, 4096),
            (low.Drv, low.AdditionalMembers["image"].GetProperty("virtual-size").GetInt32())
        );
        Assert.Equal(
            "GenericError",
            (await Assert.ThrowsAsync<QapiCommandException>(() => qemu.BlockdevAddAsync(disk))).ErrorClass
        );
        Assert.NotEqual(
            0,
            (await qemu.ExecuteAsync(new QapiCommand("query-yank") { OutOfBand = true })).GetArrayLength()
        );

        await Sample.QapiCommands.QuitAsync(qemu);
        await qemu.Completion;
        Assert.True(server.Exits());
        Assert.True(
            await Sample.QapiCommands.ReadEventsAsync(qemu).ToListAsync()
                is [StopEvent, ResumeEvent, { EventName: "SHUTDOWN" }]
        );
    }

    [SkippableFact]
    public void The_sample_runs()
    {
        using var server = ServerProcess.OfQemu();

        var sample = Command.Run("dotnet", typeof(StatusInfo).Assembly.Location, server.SocketPath);

        Assert.Equal("True\nSTOP\n2\n", sample.Succeeds().Output);
    }

    [SkippableFact]
    public async Task The_guest_agent_answers_refuses_and_answers_again()
    {
        using var server = ServerProcess.OfAgent("guest-sync-delimited", "guest-info", "guest-get-time");
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);

        Assert.Matches(@"^\d+\.\d+", (await agent.GuestInfoAsync()).Version);
        Assert.Equal(
            "CommandNotFound",
            (await Assert.ThrowsAsync<QapiCommandException>(() => agent.GuestPingAsync())).ErrorClass
        );
        await Assert.ThrowsAsync<QapiCommandException>(() =>
            agent.ExecuteAsync(new QapiCommand("guest-ping") { HasSuccessResponse = false })
        );
        Assert.InRange(await agent.GuestGetTimeAsync() / 1e9 - DateTimeOffset.UtcNow.ToUnixTimeSeconds(), -100, 100);
    }
}
