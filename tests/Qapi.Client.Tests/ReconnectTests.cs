using System.Net.Sockets;
using Qapi.Client.Testing;
using static Qapi.Client.QmpConnectionStatus;

namespace Qapi.Client.Tests;

/// <summary>Commands and states of a connection that reconnects, against stand-ins.</summary>
public sealed class ReconnectTests : IDisposable
{
    private readonly Peer _peer = new();
    private readonly FlakyServer _fake = new();

    public void Dispose()
    {
        _peer.Dispose();
        _fake.Dispose();
    }

    [Fact]
    public async Task No_command_is_repeated_and_each_says_whether_it_was_sent()
    {
        await using var qmp = await _peer.QmpAsync(FlakyServer.Reconnecting(), "'oob'");
        var view = qmp.WithTimeout(Peer.Patience);
        var calls = Enumerable.Range(0, 9).Select(i => qmp.AddAsync(i)).ToList();
        for (var sent = 0; sent < 7; sent++)
        {
            await _peer.ReceiveAsync();
        }

        _peer.HangUp();
        var errors = await Task.WhenAll(calls.Select(call => Assert.ThrowsAsync<QapiConnectionException>(() => call)));
        Assert.Equal(Reconnecting, qmp.State.Status);
        var inGap = await Assert.ThrowsAsync<QapiConnectionException>(() => view.ExecuteAsync("quit"));
        await _peer.ServeUntilAsync(qmp.WhenConnected(), () => _peer.GreetAsync());

        Assert.Equal([.. Enumerable.Repeat(false, 7), true, true], errors.Select(error => error.IsCommandUnsent));
        Assert.True(inGap.IsCommandUnsent);
        var next = view.AddAsync(50);
        var request = await _peer.ReceiveAsync();
        await _peer.ReplyAsync(request, $"{request["arguments"]!["a"]}");
        Assert.Equal(50, await next);
    }

    [Fact]
    public async Task Each_link_has_its_own_greeting_and_capabilities()
    {
        await using var qmp = await _peer.QmpAsync(FlakyServer.Reconnecting(), "'oob'");
        var back = qmp.WatchStates().FirstAsync(state => state.Reconnections == 1).AsTask();

        await _peer.SendAsync("not JSON");
        await _peer.ServeUntilAsync(back, () => _peer.GreetAsync("'novel'"));

        Assert.Equal(QmpDisconnectionCause.ProtocolError, (await back).Disconnection!.Cause);
        Assert.All([qmp.Greeting, (await back).Greeting], greeting => Assert.Contains("novel", $"{greeting}"));
        Assert.False(qmp.IsOutOfBandEnabled);
        await Assert.ThrowsAsync<InvalidOperationException>(() => qmp.PingAsync(outOfBand: true));
    }

    [Fact]
    public async Task A_watcher_hears_of_every_change_however_late_it_reads()
    {
        await using var qmp = await _fake.ConnectAsync();
        var states = qmp.WatchStates();

        await _fake.CutAndReturnAsync();
        await _fake.CutAndReturnAsync();
        Assert.False(qmp.Completion.IsCompleted);
        await qmp.DisposeAsync();

        Assert.Equal(
            [
                "0 Connected",
                "0 Reconnecting after Lost",
                "1 Connected",
                "1 Reconnecting after Lost",
                "2 Connected",
                "2 Closed after Disposed",
            ],
            await states.Select(state => $"{state.Reconnections} {state}").ToListAsync()
        );
    }

    [Fact]
    public async Task Disposing_in_a_gap_ends_everything_and_keeps_the_cause()
    {
        var qmp = await _fake.ConnectAsync();
        await _fake.CutAsync();
        var returning = qmp.WhenConnected();

        await qmp.DisposeAsync();

        await qmp.Completion;
        Assert.Equal("Closed after Lost", $"{qmp.State}");
        await Assert.ThrowsAsync<QapiConnectionException>(() => returning);
        await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.WaitForEventAsync<TickEvent>());
        Assert.Equal(
            "'ping' was not sent. The connection is closed.",
            (await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.PingAsync())).Message
        );
    }

    [Fact]
    public async Task Disposing_hangs_up_on_a_try_that_is_under_way()
    {
        var qmp = await _peer.QmpAsync(FlakyServer.Reconnecting());
        _peer.HangUp();
        using var silent = await _peer.AcceptAsync();

        await qmp.DisposeAsync();

        Assert.Equal(0, await silent.ReadAsync(new byte[1]).AsTask().WaitAsync(Peer.Patience));
    }

    [Fact]
    public async Task Giving_up_fails_the_completion_and_the_readers_with_the_last_reason()
    {
        await using var qmp = await _fake.ConnectAsync(policy => policy with { GiveUpAfter = TimeSpan.FromSeconds(3) });
        using var ticks = qmp.Subscribe<TickEvent>();

        await _fake.CutAsync();

        var error = await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.Completion);
        Assert.EndsWith("within 3 s. The last try failed: The fake server is not listening.", error.Message);
        await Assert.ThrowsAsync<QapiEventsLostException>(ticks.NextAsync);
        await Assert.AllAsync([ticks.NextAsync(), qmp.WhenConnected(), qmp.PingAsync()], async call =>
            Assert.EndsWith(error.Message, (await Assert.ThrowsAsync<QapiConnectionException>(() => call)).Message)
        );
    }

    [Fact]
    public async Task Its_own_quit_ends_the_connection_with_no_gap()
    {
        _fake.Server.On("quit").Returns().Disconnects();
        await using var qmp = await _fake.ConnectAsync();
        using var events = qmp.Subscribe();

        await qmp.QuitAsync();

        await qmp.Completion.WaitAsync(Peer.Patience);
        Assert.Empty(await events.ToListAsync());
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("", true)]
    [InlineData("{'event': 'SHUTDOWN', 'data': {'reason': 'host-qmp-system-reset'}}", false)]
    public async Task A_quit_that_the_server_may_not_have_had_fails_and_reconnecting_goes_on(string before, bool resets)
    {
        await using var qmp = await _peer.QmpAsync(FlakyServer.Reconnecting());
        using var events = qmp.Subscribe();
        await _peer.SendAsync(before + Peer.Tick(1));
        await events.NextAsync(next => next.EventName == "TICK", CancellationToken.None);
        var quit = qmp.QuitAsync();
        await _peer.ReceiveAsync();

        (resets ? (Action)_peer.Reset : _peer.HangUp)();

        var error = await Assert.ThrowsAsync<QapiConnectionException>(() => quit);
        var end = qmp.State.Disconnection!;
        Assert.Equal(
            (false, Reconnecting, QmpDisconnectionCause.Unknown, true),
            (error.IsCommandUnsent, qmp.State.Status, end.Cause, end.WasQuitSent)
        );
    }

    [Theory]
    [InlineData("{'event': 'SHUTDOWN', 'data': {'reason': 'host-qmp-quit'}}")]
    [InlineData("{'event': 'SHUTDOWN'}")]
    public async Task A_quit_that_is_announced_needs_no_answer(string words)
    {
        await using var qmp = await _peer.QmpAsync(FlakyServer.Reconnecting());
        var quit = qmp.QuitAsync();
        await _peer.ReceiveAsync();

        await _peer.SendAsync(words);
        _peer.HangUp();

        await quit;
        await qmp.Completion.WaitAsync(Peer.Patience);
        Assert.Equal(Closed, qmp.State.Status);
    }

    [Fact]
    public async Task The_program_decides_which_ends_are_final()
    {
        _fake.Server.On("quit").Returns().Disconnects();
        await using var qmp = await _fake.ConnectAsync(policy => policy with { When = end => end.WasQuitSent });
        var states = qmp.WatchStates();

        await qmp.QuitAsync();
        await states.FirstAsync(state => state.Reconnections == 1);
        _fake.Server.Disconnect();

        await qmp.Completion.WaitAsync(Peer.Patience);
        Assert.Equal("Closed after Lost", $"{qmp.State}");
    }

    [Fact]
    public async Task A_decision_that_throws_ends_the_connection()
    {
        _fake.Server.On("add").Disconnects();
        await using var qmp = await _fake.ConnectAsync(policy =>
            policy with
            {
                When = _ => throw new FormatException(),
            }
        );

        await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.AddAsync(1));

        Assert.Equal(Closed, qmp.State.Status);
        var error = await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.Completion);
        Assert.IsType<FormatException>(error.InnerException);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Tries_grow_rarer_even_if_each_gets_a_link_for_a_moment(bool negotiates)
    {
        var policy = new QmpReconnectOptions
        {
            FirstDelay = TimeSpan.FromMilliseconds(20),
            LongestDelay = TimeSpan.FromDays(1),
        };
        await using var qmp = await _peer.QmpAsync(new() { Reconnect = policy });
        var watch = System.Diagnostics.Stopwatch.StartNew();

        for (var tries = 0; tries < 6; tries++)
        {
            _peer.HangUp();
            await _peer.AcceptAsync();
            await (negotiates ? Record.ExceptionAsync(() => _peer.GreetAsync()) : Task.CompletedTask);
        }

        // The pauses add up to 63 times the first, and a loaded machine only lengthens them.
        Assert.True(watch.Elapsed > policy.FirstDelay * 50);
    }

    [Fact]
    public async Task A_silent_server_is_tried_again_without_waiting_for_the_timeout()
    {
        await using var qmp = await _peer.QmpAsync(
            FlakyServer.Reconnecting() with
            {
                ConnectTimeout = Timeout.InfiniteTimeSpan,
            }
        );
        var back = qmp.WatchStates().FirstAsync(state => state.Reconnections == 1).AsTask();

        _peer.HangUp();
        using var silent = await _peer.AcceptAsync();
        await _peer.ServeUntilAsync(back, () => _peer.GreetAsync());

        Assert.Equal(Connected, (await back).Status);
    }

    [Fact]
    public async Task A_link_that_can_only_be_read_is_replaced()
    {
        using var folder = new TempFolder();
        var address = new UnixDomainSocketEndPoint(folder["qmp"]);
        using var listener = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        listener.Bind(address);
        listener.Listen();
        var connecting = QmpConnection.ConnectAsync(address, FlakyServer.Reconnecting());
        using var deaf = await listener.AcceptAsync();
        _peer.Use(new NetworkStream(deaf));
        await _peer.GreetAsync();
        await using var qmp = await connecting;

        deaf.Shutdown(SocketShutdown.Receive);

        var error = await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.PingAsync());
        Assert.Equal((false, Reconnecting), (error.IsCommandUnsent, qmp.State.Status));
    }

    [Fact]
    public async Task A_disposed_fake_is_not_reached_again()
    {
        using var fake = new FakeQmpServer();
        await using var qmp = await fake.ConnectAsync(
            FlakyServer.Reconnecting(policy => policy with { GiveUpAfter = TimeSpan.FromSeconds(1) })
        );

        fake.Dispose();

        await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.Completion.WaitAsync(Peer.Patience));
    }

    [Fact]
    public async Task Settings_that_cannot_work_are_refused()
    {
        await Assert.ThrowsAsync<ArgumentException>(() =>
            QmpConnection.ConnectAsync(new MemoryStream(), FlakyServer.Reconnecting())
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => new QmpReconnectOptions { FirstDelay = TimeSpan.Zero });
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new QmpReconnectOptions { LongestDelay = Timeout.InfiniteTimeSpan }
        );
        Assert.Throws<ArgumentNullException>(() => new QmpReconnectOptions { When = null! });
    }
}
