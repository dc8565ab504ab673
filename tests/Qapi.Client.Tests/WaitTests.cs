using static Qapi.Client.Tests.Peer;

namespace Qapi.Client.Tests;

/// <summary>Waits that are many, or whose predicates are slow.</summary>
public sealed class WaitTests : IDisposable
{
    private readonly Peer _peer = new();
    private readonly TaskCompletionSource _entered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<bool> _verdict = new();

    public void Dispose()
    {
        _verdict.TrySetResult(false);
        _peer.Dispose();
    }

    [Fact]
    public async Task A_wait_is_cancelled_while_its_predicate_is_stuck_and_takes_no_event()
    {
        await using var qmp = await _peer.QmpAsync();
        using var cancellation = new CancellationTokenSource();
        var stuck = qmp.WaitForEventAsync<TickEvent>(Stall, cancellation.Token);
        await _peer.EmitAsync(qmp, Tick(1));
        await _entered.Task;

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stuck.WaitAsync(Patience));
        _verdict.SetResult(true);
        Assert.Equal(1, (await qmp.WaitForEventAsync<TickEvent>().WaitAsync(Patience)).Number);
    }

    [Fact]
    public async Task A_cancelled_wait_leaves_the_other_earlier_events_unexamined()
    {
        await using var qmp = await _peer.QmpAsync();
        await _peer.EmitAsync(qmp, Ticks(100));
        using var cancellation = new CancellationTokenSource();
        var calls = 0;

        var wait = qmp.WaitForEventAsync<TickEvent>(
            _ =>
            {
                cancellation.Cancel();
                return ++calls < 0;
            },
            cancellation.Token
        );

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => wait);
        Assert.Equal(1, calls);
    }

    [Fact]
    public async Task A_stuck_predicate_holds_up_no_wait_for_a_later_event()
    {
        await using var qmp = await _peer.QmpAsync();
        var stuck = qmp.WaitForEventAsync<TickEvent>(Stall);
        await _peer.EmitAsync(qmp, Tick(1));
        await _entered.Task;

        var other = Task.Run(() => qmp.WaitForEventAsync<BareEvent>());
        await _peer.SendAsync("{'event': 'BARE'}");
        await other.WaitAsync(Patience);
        var same = qmp.WaitForEventAsync<TickEvent>(tick => tick.Number == 2);
        await _peer.SendAsync(Tick(2));

        Assert.Equal(2, (await same.WaitAsync(Patience)).Number);
        Assert.False(stuck.IsCompleted);
    }

    [Fact]
    public async Task A_stuck_predicate_holds_up_no_other_wait_that_the_same_event_wakes()
    {
        await using var qmp = await _peer.QmpAsync();
        var (stuck, other) = (qmp.WaitForEventAsync<TickEvent>(Stall), qmp.WaitForEventAsync<TickEvent>());

        await _peer.SendAsync(Tick(1));

        Assert.Equal(1, (await other.WaitAsync(Patience)).Number);
        Assert.False(stuck.IsCompleted);
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public async Task An_earlier_event_goes_to_a_new_wait_only_if_the_slow_one_before_it_declines(bool takes, int left)
    {
        await using var qmp = await _peer.QmpAsync();
        _ = qmp.WaitForEventAsync<TickEvent>(Stall);
        await _peer.EmitAsync(qmp, Tick(1) + Tick(2));
        await _entered.Task;

        var later = qmp.WaitForEventAsync<TickEvent>();
        _verdict.SetResult(takes);

        Assert.Equal(left, (await later.WaitAsync(Patience)).Number);
    }

    [Theory]
    [InlineData(70_000, 0)]
    [InlineData(40, 512 << 10)]
    public async Task A_wait_that_falls_too_far_behind_fails_rather_than_keep_every_event(int count, int padding)
    {
        await using var qmp = await _peer.QmpAsync(new() { MaxMessageSize = 1 << 20 });
        var stuck = qmp.WaitForEventAsync<TickEvent>(Stall);
        var tick = $"{{'event': 'TICK', 'data': {{'number': 0, 'note': '{new string('x', padding)}'}}}}";

        await _peer.EmitAsync(qmp, string.Concat(Enumerable.Repeat(tick, count)));

        var lost = await Assert.ThrowsAsync<QapiEventsLostException>(() => stuck.WaitAsync(Patience));
        Assert.InRange(lost.Count, count / 2, count);
    }

    [Fact]
    public async Task Many_waits_read_each_event_once_between_them()
    {
        const int Count = 300;
        await using var qmp = await _peer.QmpAsync();
        await _peer.EmitAsync(qmp, Ticks(Count));
        HashSet<TickEvent> read = new(ReferenceEqualityComparer.Instance);

        for (var number = Count - 1; number >= 0; number--)
        {
            var found = await qmp.WaitForEventAsync<TickEvent>(tick =>
            {
                read.Add(tick);
                return tick.Number == number;
            });
            Assert.Equal(number, found.Number);
        }

        Assert.Equal(Count, read.Count);
    }

    [Fact]
    public async Task Waits_that_begin_while_events_pour_in_each_get_their_own()
    {
        const int Count = 1000;
        await using var qmp = await _peer.QmpAsync();
        var waits = Enumerable
            .Range(0, Count)
            .Select(number => Task.Run(() => qmp.WaitForEventAsync<TickEvent>(tick => tick.Number == number)))
            .ToList();

        await _peer.SendAsync(Ticks(Count));

        var found = await Task.WhenAll(waits).WaitAsync(Patience);
        Assert.Equal(Enumerable.Range(0, Count), found.Select(tick => (int)tick.Number));
    }

    [Fact]
    public async Task A_predicate_runs_in_its_callers_context_and_its_exception_ends_the_wait()
    {
        await using var qmp = await _peer.QmpAsync();
        var local = new AsyncLocal<string> { Value = "mine" };
        var wait = qmp.WaitForEventAsync<TickEvent>(_ => throw new InvalidOperationException(local.Value));

        await _peer.EmitAsync(qmp, Tick(1));

        Assert.Equal("mine", (await Assert.ThrowsAsync<InvalidOperationException>(() => wait)).Message);
        Assert.Equal(1, (await qmp.WaitForEventAsync<TickEvent>()).Number);
    }

    private static string Ticks(int count) => string.Concat(Enumerable.Range(0, count).Select(Tick));

    private bool Stall(TickEvent tick)
    {
        _entered.TrySetResult();
        return _verdict.Task.Result;
    }
}
