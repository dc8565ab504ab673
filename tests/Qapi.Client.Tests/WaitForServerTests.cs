using System.Net;
using System.Net.Sockets;
using Sample;

namespace Qapi.Client.Tests;

/// <summary>A first connection that is silent, or is hung up on.</summary>
public sealed class WaitForServerTests : IDisposable
{
    private static readonly QapiConnectionOptions Waiting = WatchedQemu.Waiting;
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(3);

    private readonly Peer _peer = new();

    public void Dispose() => _peer.Dispose();

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task A_try_that_fails_is_followed_by_another_and_leaves_no_event(bool greets, bool hangsUp)
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint, Waiting);
        using var first = await _peer.AcceptAsync();
        await _peer.SendAsync(Peer.Tick(1) + (greets ? "{'QMP': {}}" : ""));
        if (hangsUp)
        {
            _peer.HangUp();
        }

        await _peer.ServeUntilAsync(connecting, async () =>
        {
            await _peer.SendAsync(Peer.Tick(2));
            await _peer.GreetAsync();
        });

        await using var qmp = await connecting;
        Assert.Equal(2, (await qmp.WaitForEventAsync<TickEvent>()).Number);
    }

    [Fact]
    public async Task A_slow_server_that_takes_one_connection_is_waited_for()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var connecting = QmpConnection.ConnectAsync(listener.LocalEndpoint, Waiting);
        _peer.Use(new NetworkStream(listener.AcceptSocket(), ownsSocket: true));
        listener.Stop();

        await Task.Delay(Brief);
        await _peer.GreetAsync("'oob'");

        await using var qmp = await connecting;
        Assert.True(qmp.IsOutOfBandEnabled);
    }

    [Fact]
    public async Task Events_before_the_greeting_are_kept_within_the_capacity()
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint, new() { EventCapacity = 1 });
        await _peer.AcceptAsync();
        await _peer.SendAsync(Peer.Tick(1) + Peer.Tick(2) + Peer.Tick(3));
        await _peer.GreetAsync();

        await using var qmp = await connecting;

        Assert.Equal((3, 2), ((await qmp.WaitForEventAsync<TickEvent>()).Number, qmp.DroppedEvents));
    }

    [Fact]
    public async Task A_guest_agent_that_hangs_up_is_tried_again()
    {
        var connecting = GuestAgentConnection.ConnectAsync(
            _peer.EndPoint,
            Waiting with
            {
                SyncInterval = Peer.Patience,
            }
        );
        await _peer.AcceptAsync();
        _peer.HangUp();
        await _peer.AcceptAsync();
        await _peer.SynchronizeAsync();

        await using var agent = await connecting;
        var call = agent.ExecuteAsync("guest-ping");
        Assert.Equal("guest-ping", (string?)(await _peer.ReceiveAsync())["execute"]);
        await _peer.SendAsync("{'return': {}}");
        await call;
    }

    [Fact]
    public async Task A_hang_up_is_final_without_the_option_and_over_streams()
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint);
        await _peer.AcceptAsync();
        _peer.HangUp();

        await Assert.ThrowsAsync<QapiConnectionException>(() => connecting);
        await Assert.ThrowsAsync<QapiConnectionException>(() =>
            QmpConnection.ConnectAsync(new MemoryStream(), Waiting)
        );
    }

    [Theory]
    [InlineData("{'QMP': {}}", "The answer to the negotiation did not come within 3 s. The server has greeted.")]
    [InlineData("(qemu) \n", "The server's greeting did not come within 3 s. It sent this text: (qemu)")]
    public async Task A_server_that_has_spoken_is_not_called_busy(string words, string message)
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint, Waiting with { ConnectTimeout = Brief });
        await _peer.ServeUntilAsync(connecting, () => _peer.SendAsync(words));

        Assert.Equal(message, (await Assert.ThrowsAsync<TimeoutException>(() => connecting)).Message);
    }

    [Fact]
    public async Task A_server_that_hangs_up_and_is_gone_is_reported_as_both()
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint, Waiting with { ConnectTimeout = Brief });
        await _peer.AcceptAsync();
        _peer.Dispose();

        var error = await Assert.ThrowsAsync<TimeoutException>(() => connecting);

        Assert.Matches("An earlier try failed: .* Cannot connect to", error.Message);
    }

    [SkippableFact]
    public async Task A_busy_monitor_is_named_and_is_reached_once_it_is_free()
    {
        using var server = ServerProcess.OfQemu();
        await using var holder = await QmpConnection.ConnectAsync(server.EndPoint);

        // The clients that give up stay in QEMU's queue, until that is full.
        foreach (var waits in new[] { false, true, false, true })
        {
            var error = await Record.ExceptionAsync(() =>
                QmpConnection.ConnectAsync(server.EndPoint, new() { WaitForServer = waits, ConnectTimeout = Brief })
            );
            Assert.Contains("busy with another client", error.Message);
        }

        var connecting = QmpConnection.ConnectAsync(server.EndPoint, Waiting);
        await holder.DisposeAsync();
        await using var next = await connecting;
        Assert.True((await next.QueryStatusAsync()).Running);
    }
}
