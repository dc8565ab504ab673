namespace Qapi.Client.Tests;

/// <summary>Against an agent that the test plays.</summary>
public sealed class GuestAgentTests : IDisposable
{
    private readonly Peer _peer = new();

    public void Dispose() => _peer.Dispose();

    [Fact]
    public async Task Connecting_retries_while_the_guest_boots_and_skips_stale_output()
    {
        var connecting = GuestAgentConnection.ConnectAsync(
            _peer.EndPoint,
            new() { SyncInterval = TimeSpan.FromMilliseconds(50) }
        );
        await _peer.AcceptAsync();
        var ignored = await _peer.ReceiveAsync();
        var next = await _peer.ReceiveAsync();
        await _peer.SendAsync(
            $"half': 1}}{{'return': {next["arguments"]!["id"]}}}\u00FF{{'return': {ignored["arguments"]!["id"]}}}\u00FF{{'a"
        );
        await _peer.ReceiveAsync();
        Assert.False(connecting.IsCompleted);

        while (await Task.WhenAny(connecting, _peer.SynchronizeAsync()) != connecting)
        {
            // Each attempt has its own number.
        }

        await (await connecting).DisposeAsync();
    }

    [Fact]
    public async Task A_request_has_no_id_which_old_agents_would_refuse()
    {
        await using var agent = await _peer.AgentAsync();
        var time = agent.GuestGetTimeAsync();

        Assert.Equal("""{"execute":"guest-get-time"}""", (await _peer.ReceiveAsync()).ToJsonString());
        await _peer.SendAsync("{'return': 5}\n");
        Assert.Equal(5, await time);
    }

    [Fact]
    public async Task After_a_cancellation_the_late_reply_is_not_taken_for_the_next()
    {
        await using var agent = await _peer.AgentAsync();
        using var cancellation = new CancellationTokenSource();
        var slow = agent.GuestGetTimeAsync(cancellation.Token);
        await _peer.ReceiveAsync();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => slow);

        await _peer.SendAsync("{'return': 1}\n");
        await AssertRecoversAsync(agent);
    }

    [Theory]
    [InlineData("garbage", 1)]
    [InlineData("{'return': nonsense}", 1)]
    [InlineData("{'unexpected': 1}", 1)]
    [InlineData("{'return': [", 100_000)]
    public async Task Whatever_the_guest_sends_fails_only_the_current_command(string reply, int times)
    {
        await using var agent = await _peer.AgentAsync(new() { MaxMessageSize = 10_000 });
        var call = agent.GuestGetTimeAsync();
        await _peer.ReceiveAsync();
        var sending = _peer.SendAsync(string.Concat(Enumerable.Repeat(reply, times)));

        await Assert.ThrowsAsync<QapiConnectionException>(() => call);

        await AssertRecoversAsync(agent, sending);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\u00FF{'return': 0}\n")]
    [InlineData(null)]
    public async Task A_silent_command_succeeds_by_silence_a_later_reply_or_the_guests_end(string? then)
    {
        var silence = then == "" ? TimeSpan.FromMilliseconds(100) : Timeout.InfiniteTimeSpan;
        await using var agent = await _peer.AgentAsync(new() { SilenceTimeout = silence });
        var call = agent.SilentAsync();
        await _peer.SynchronizeAsync();
        Assert.Equal("silent", (string?)(await _peer.ReceiveAsync())["execute"]);
        await _peer.ReceiveAsync();

        await (then is null ? Task.Run(_peer.HangUp) : _peer.SendAsync(then));

        await call.WaitAsync(Peer.Patience);
    }

    [Fact]
    public async Task A_silent_command_is_not_sent_to_an_agent_that_has_gone_silent()
    {
        await using var agent = await _peer.AgentAsync(new() { SilenceTimeout = TimeSpan.FromMilliseconds(10) });

        var call = agent.WithTimeout(TimeSpan.FromMilliseconds(500)).SilentAsync();

        Assert.Equal("guest-sync-delimited", (string?)(await _peer.ReceiveAsync())["execute"]);
        await Assert.ThrowsAsync<TimeoutException>(() => call);
    }

    [Fact]
    public async Task A_silent_command_succeeds_when_the_connection_is_reset()
    {
        await using var agent = await _peer.AgentAsync(new() { SilenceTimeout = Timeout.InfiniteTimeSpan });
        var call = agent.SilentAsync();
        await _peer.SynchronizeAsync();
        Assert.Equal("silent", (string?)(await _peer.ReceiveAsync())["execute"]);

        _peer.Reset();

        await call.WaitAsync(Peer.Patience);
    }

    private async Task AssertRecoversAsync(GuestAgentConnection agent, Task? stillSending = null)
    {
        var next = agent.GuestGetTimeAsync();
        await (stillSending ?? Task.CompletedTask);
        await _peer.SynchronizeAsync();
        await _peer.ReceiveAsync();
        await _peer.SendAsync("{'return': 2}\n");
        Assert.Equal(2, await next);
    }
}
