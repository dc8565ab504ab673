using static Qapi.Client.Tests.Peer;

namespace Qapi.Client.Tests;

public sealed class SubscriptionTests : IDisposable
{
    private readonly Peer _peer = new();

    public void Dispose() => _peer.Dispose();

    [Fact]
    public async Task A_subscription_has_what_follows_it_whatever_others_read()
    {
        await using var qmp = await _peer.QmpAsync();
        await _peer.EmitAsync(qmp, Tick(1));
        using var ticks = qmp.Subscribe<TickEvent>();
        using var named = qmp.Subscribe("BARE", "NOVEL");
        using var all = qmp.Subscribe();

        await _peer.EmitAsync(qmp, Tick(2) + "{'event': 'BARE'}" + Tick(3) + Tick(4));
        _peer.HangUp();

        Assert.Equal(5, await qmp.ReadRawEventsAsync().CountAsync());
        Assert.Equal([1, 2, 3, 4], await all.Select(next => next.EventNumber).ToListAsync());
        Assert.Equal("BARE", Assert.Single(await named.ToListAsync()).EventName);
        Assert.Equal(3, (await ticks.NextAsync(tick => tick.Number > 2)).Number);
        Assert.Equal(4, (await ticks.NextAsync()).Number);
        Assert.Contains("'TICK'", (await Assert.ThrowsAsync<QapiConnectionException>(ticks.NextAsync)).Message);
        using var late = qmp.Subscribe();
        Assert.Empty(await late.ToListAsync());
    }

    [Fact]
    public async Task A_full_subscription_says_what_it_lost_and_other_events_take_no_room()
    {
        await using var qmp = await _peer.QmpAsync(new() { EventCapacity = 2 });
        using var ticks = qmp.Subscribe<TickEvent>();
        using var rare = qmp.Subscribe<BareEvent>();

        await _peer.EmitAsync(qmp, "{'event': 'BARE'}" + string.Concat(Enumerable.Range(0, 10).Select(Tick)));

        Assert.Equal(8, (await Assert.ThrowsAsync<QapiEventsLostException>(ticks.NextAsync)).Count);
        Assert.Equal(8, (await ticks.NextAsync()).Number);
        Assert.Equal(0, (await rare.NextAsync()).EventNumber);
    }

    [Fact]
    public async Task An_event_counts_as_dropped_once_no_reader_has_had_it_and_none_can()
    {
        await using var qmp = await _peer.QmpAsync(new() { EventCapacity = 2 });
        using var idle = qmp.Subscribe<TickEvent>();
        using var rare = qmp.Subscribe<BareEvent>();

        await _peer.EmitAsync(
            qmp,
            "{'event': 'BARE'}{'event': 'BARE'}" + string.Concat(Enumerable.Range(0, 10).Select(Tick))
        );
        Assert.Equal(8, qmp.DroppedEvents);

        await rare.NextAsync();
        rare.Dispose();
        rare.Dispose();
        Assert.Equal(9, qmp.DroppedEvents);
    }

    [Fact]
    public async Task Cancelling_takes_no_event_and_disposing_ends_a_wait()
    {
        await using var qmp = await _peer.QmpAsync();
        var ticks = qmp.Subscribe<TickEvent>();
        using var cancellation = new CancellationTokenSource();
        var cancelled = ticks.NextAsync(cancellation.Token);
        await cancellation.CancelAsync();
        await _peer.EmitAsync(qmp, Tick(1));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.Equal(1, (await ticks.NextAsync()).Number);

        var waiting = ticks.NextAsync();
        ticks.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => waiting);
    }
}
