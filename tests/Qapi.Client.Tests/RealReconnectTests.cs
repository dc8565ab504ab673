using System.Net;
using Sample;

namespace Qapi.Client.Tests;

/// <summary>A connection that reconnects, against the installed QEMU.</summary>
public sealed class RealReconnectTests : IDisposable
{
    private static readonly QapiConnectionOptions Options = FlakyServer.Reconnecting() with { WaitForServer = true };

    private readonly WatchedQemu _server = new();

    public void Dispose() => _server.Dispose();

    [SkippableTheory]
    [InlineData("socket", "KILL", QmpDisconnectionCause.Lost)]
    [InlineData("socket", "TERM", QmpDisconnectionCause.Signal)]
    [InlineData("pipe", "KILL", QmpDisconnectionCause.Lost)]
    [InlineData("listener", "KILL", QmpDisconnectionCause.Lost)]
    public async Task A_connection_and_its_subscription_follow_a_restart(
        string way,
        string signal,
        QmpDisconnectionCause cause
    )
    {
        using var listener = new QapiListener(new IPEndPoint(IPAddress.Loopback, 0));
        Command.Run(Tools.Require("mkfifo"), _server.Path + ".in", _server.Path + ".out").Succeeds();
        var (monitor, connecting) = way switch
        {
            "socket" => (
                $"unix:{_server.Path},server=on,wait=off",
                QmpConnection.ConnectAsync(_server.EndPoint, Options)
            ),
            "pipe" => ("pipe:" + _server.Path, QmpConnection.ConnectToPipeAsync(_server.Path, Options)),
            _ => ($"tcp:{listener.EndPoint}", listener.AcceptQmpAsync(Options)),
        };
        _server.StartWith(monitor, "-name", "first");
        await using var qemu = await connecting;
        using var stops = qemu.Subscribe<StopEvent>();

        _server.Signal(signal);
        var loss = await Assert.ThrowsAsync<QapiEventsLostException>(stops.NextAsync);
        _server.StartWith(monitor, "-name", "second");
        await qemu.WhenConnected().WaitAsync(Peer.Patience);
        await qemu.StopAsync();

        Assert.Equal(cause, loss.Gap!.Cause);
        await stops.NextAsync().WaitAsync(Peer.Patience);
        Assert.Equal("second", (await qemu.ExecuteAsync("query-name")).GetProperty("name").GetString());
        await qemu.ExecuteAsync("quit");
        await qemu.Completion.WaitAsync(Peer.Patience);
    }

    [SkippableFact]
    public async Task What_happens_in_a_gap_is_found_by_catching_up_and_a_view_still_passes_its_file()
    {
        _server.Start();
        using var held = new SemaphoreSlim(0);
        await using var qemu = await QmpConnection.ConnectAsync(
            _server.EndPoint,
            Options with
            {
                Reconnect = new() { When = _ => held.Wait(Peer.Patience) },
            }
        );
        await using var second = await _server.SecondMonitorAsync();
        using var file = File.OpenHandle(typeof(Peer).Assembly.Location);
        var view = qemu.WithFiles(file);
        using var events = qemu.Subscribe("STOP", "RESUME");
        bool? wasRunning = null;

        await WatchedQemu.CutAsync(second);
        await second.StopAsync();
        held.Release();
        var next = await events.AcrossGaps(CatchUpAsync).FirstAsync().AsTask().WaitAsync(Peer.Patience);

        Assert.Equal((false, "RESUME"), (wasRunning, next.EventName));
        Assert.Equal(
            4,
            (await view.ExecuteAsync("add-fd", new() { ["fdset-id"] = 4 })).GetProperty("fdset-id").GetInt32()
        );

        async Task CatchUpAsync(QapiEventsLostException loss, CancellationToken cancellation)
        {
            wasRunning = (await qemu.QueryStatusAsync(cancellation)).Running;
            await second.ContAsync(cancellation);
        }
    }

    [SkippableFact]
    public async Task Under_repeated_cuts_QEMU_has_what_succeeded_and_nothing_that_was_unsent()
    {
        _server.Start();
        await using var qemu = await QmpConnection.ConnectAsync(_server.EndPoint, Options);
        await using var second = await _server.SecondMonitorAsync();
        const int Cuts = 15;
        var writers = Enumerable.Range(0, 10).Select(writer => Task.Run(() => AddObjectsAsync(writer))).ToList();

        for (var cut = 1; cut <= Cuts; cut++)
        {
            var states = qemu.WatchStates();
            await WatchedQemu.CutAsync(second);
            await states.FirstAsync(state => state.Reconnections == cut).AsTask().WaitAsync(Peer.Patience);
        }

        var outcomes = (await Task.WhenAll(writers)).SelectMany(outcome => outcome).ToList();
        var objects = await second.ExecuteAsync("qom-list", new() { ["path"] = "/objects" });
        var present = objects.EnumerateArray().Select(entry => entry.GetProperty("name").GetString()).ToHashSet();
        Assert.All(outcomes, outcome => Assert.Equal(outcome.IsAdded, present.Contains(outcome.Id)));
        Assert.Contains(outcomes, outcome => outcome.IsAdded);

        // A command that was repeated would fail here, as its id is taken.
        async Task<List<(string Id, bool IsAdded)>> AddObjectsAsync(int writer)
        {
            List<(string, bool)> known = [];
            for (var (number, isLast) = (0, false); !isLast; number++)
            {
                isLast = qemu.State.Reconnections == Cuts;
                var id = $"o{writer}-{number}";
                try
                {
                    await qemu.ExecuteAsync(
                        "object-add",
                        new()
                        {
                            ["qom-type"] = "secret",
                            ["id"] = id,
                            ["data"] = "",
                        }
                    );
                    known.Add((id, true));
                }
                catch (QapiConnectionException e)
                {
                    known.AddRange(e.IsCommandUnsent ? [(id, false)] : []);
                    await qemu.WhenConnected();
                }
            }

            return known;
        }
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_monitor_that_another_client_has_taken_is_named_while_the_try_lasts(bool givesUp)
    {
        _server.Start();
        using var held = new SemaphoreSlim(0);
        var policy = Options.Reconnect! with
        {
            When = _ => held.Wait(Peer.Patience),
            GiveUpAfter = givesUp ? TimeSpan.FromSeconds(3) : Timeout.InfiniteTimeSpan,
        };
        await using var qemu = await QmpConnection.ConnectAsync(
            _server.EndPoint,
            Options with
            {
                ConnectTimeout = TimeSpan.FromDays(1),
                Reconnect = policy,
            }
        );
        await using var second = await _server.SecondMonitorAsync();
        await WatchedQemu.CutAsync(second);
        await using var other = await QmpConnection.ConnectAsync(_server.EndPoint, WatchedQemu.Waiting);

        held.Release();

        using var patience = new CancellationTokenSource(Peer.Patience);
        var error = await Assert.ThrowsAsync<QapiConnectionException>(FailAsync);
        while (!givesUp && !error.Message.Contains("The last try", StringComparison.Ordinal))
        {
            await Task.Delay(50, patience.Token);
            error = await Assert.ThrowsAsync<QapiConnectionException>(FailAsync);
        }

        Assert.Contains("busy with another client", error.Message);

        async Task FailAsync()
        {
            await qemu.WatchStates(patience.Token).FirstAsync(state => state.Status != QmpConnectionStatus.Connected);
            await (givesUp ? qemu.Completion.WaitAsync(patience.Token) : qemu.StopAsync());
        }
    }

    [SkippableFact]
    public async Task A_connection_ends_in_its_gap_when_its_listener_is_disposed()
    {
        using var listener = new QapiListener(_server.EndPoint);
        _server.StartWith("unix:" + _server.Path);
        await using var qemu = await listener.AcceptQmpAsync(Options);
        var states = qemu.WatchStates();
        _server.Kill();
        await states.FirstAsync(state => state.Status == QmpConnectionStatus.Reconnecting);

        listener.Dispose();

        var error = await Assert.ThrowsAsync<QapiConnectionException>(() => qemu.Completion.WaitAsync(Peer.Patience));
        Assert.EndsWith("its listener is disposed.", error.Message);
    }
}
