namespace Qapi.Client.Tests;

/// <summary>What the readers of events see of a connection's gaps.</summary>
public sealed class GapTests : IDisposable
{
    private readonly FlakyServer _fake = new();

    public void Dispose() => _fake.Dispose();

    [Fact]
    public async Task A_subscription_has_each_gap_in_its_place_and_adjacent_ones_as_one()
    {
        await using var qmp = await _fake.ConnectAsync();
        using var ticks = qmp.Subscribe<TickEvent>();

        _fake.Tick(1);
        await _fake.CutAndReturnAsync();
        await _fake.CutAndReturnAsync();
        using var late = qmp.Subscribe<TickEvent>();
        _fake.Tick(2, 3);
        await _fake.CutAsync();
        await qmp.DisposeAsync();

        Assert.Equal("1 gap 2 3", await StoryAsync(ticks));
        Assert.Equal("2 3", await StoryAsync(late));
    }

    [Fact]
    public async Task A_subscription_is_told_while_the_gap_lasts_even_if_it_was_made_in_it()
    {
        await using var qmp = await _fake.ConnectAsync();
        using var before = qmp.Subscribe<TickEvent>();
        var reading = before.NextAsync();

        await _fake.CutAsync();
        using var during = qmp.Subscribe<TickEvent>();

        await AssertGapAsync(reading);
        await AssertGapAsync(during.NextAsync());
        await _fake.ReturnAsync();
        _fake.Tick(1);
        Assert.Equal((1, 1), ((await before.NextAsync()).Number, (await during.NextAsync()).Number));
    }

    [Fact]
    public async Task An_overflow_does_not_swallow_a_gap()
    {
        await using var qmp = await _fake.ConnectAsync(capacity: 1);
        using var ticks = qmp.Subscribe<TickEvent>();

        _fake.Tick(1);
        await _fake.CutAndReturnAsync();
        _fake.Tick(2, 3);
        await qmp.PingAsync();

        var loss = await Assert.ThrowsAsync<QapiEventsLostException>(ticks.NextAsync);
        Assert.Equal((2, QmpDisconnectionCause.Lost), (loss.Count, loss.Gap?.Cause));
        Assert.Equal(3, (await ticks.NextAsync()).Number);
    }

    [Fact]
    public async Task A_wait_gets_its_event_from_before_the_cut_or_else_the_gap()
    {
        await using var qmp = await _fake.ConnectAsync();
        var (lucky, unlucky) = (qmp.WaitForEventAsync<TickEvent>(), qmp.WaitForEventAsync<BareEvent>());

        _fake.Tick(1);
        await _fake.CutAsync();

        Assert.Equal(1, (await lucky).Number);
        await AssertGapAsync(unlucky);
        await AssertGapAsync(qmp.WaitForEventAsync<BareEvent>());
    }

    [Fact]
    public async Task A_slow_wait_takes_no_event_of_the_next_link_and_holds_none_up()
    {
        await using var qmp = await _fake.ConnectAsync();
        var resume = new TaskCompletionSource<bool>();
        var slow = qmp.WaitForEventAsync<TickEvent>(tick => resume.Task.Result && tick.Number == 2);
        _fake.Tick(1);
        await _fake.CutAndReturnAsync();
        _fake.Tick(2);
        await qmp.PingAsync();

        Assert.Equal(2, (await qmp.WaitForEventAsync<TickEvent>().WaitAsync(Peer.Patience)).Number);
        resume.SetResult(true);

        await AssertGapAsync(slow);
    }

    [Fact]
    public async Task A_wait_for_the_result_of_a_command_before_a_gap_is_told_once()
    {
        _fake.Server.On("query-status").Returns();
        await using var qmp = await _fake.ConnectAsync();
        await qmp.PingAsync();
        _fake.Tick(1);
        await _fake.CutAndReturnAsync();
        await qmp.ExecuteAsync("query-status");

        await AssertGapAsync(qmp.WaitForEventAsync<TickEvent>());
        await AssertGapAsync(qmp.WaitForEventAsync<BareEvent>());
        var next = qmp.WaitForEventAsync<TickEvent>();
        _fake.Tick(2);

        Assert.Equal(2, (await next).Number);
    }

    [Fact]
    public async Task After_a_command_on_the_new_link_readers_see_neither_the_gap_nor_the_old_events()
    {
        await using var qmp = await _fake.ConnectAsync();
        _fake.Tick(1);
        await _fake.CutAndReturnAsync();
        _fake.Tick(2, 3);
        await qmp.PingAsync();

        Assert.Equal(2, (await qmp.WaitForEventAsync<TickEvent>()).Number);
        Assert.Equal(3, (await qmp.ReadEventsAsync<TickEvent>().FirstAsync()).Number);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stream_ends_at_the_gap_and_the_next_one_goes_on_after_it(bool isReadLate)
    {
        await using var qmp = await _fake.ConnectAsync();
        await using var stream = qmp.ReadEventsAsync<TickEvent>().GetAsyncEnumerator();
        _fake.Tick(1);
        await _fake.CutAsync();
        await AssertGapAsync(isReadLate ? qmp.ReadRawEventsAsync().FirstAsync().AsTask() : ReadToGapAsync());

        await _fake.ReturnAsync();
        _fake.Tick(2);

        Assert.Equal(2, (await qmp.ReadEventsAsync<TickEvent>().FirstAsync()).Number);
        if (isReadLate)
        {
            await AssertGapAsync(ReadToGapAsync());
        }

        async Task ReadToGapAsync()
        {
            Assert.True(await stream.MoveNextAsync());
            Assert.Equal(1, stream.Current.Number);
            await stream.MoveNextAsync();
        }
    }

    [Fact]
    public async Task Reading_across_gaps_catches_up_when_the_link_is_back_and_again_if_that_is_cut_short()
    {
        _fake.Server.On("query-status").Disconnects();
        _fake.Server.On("query-status").Returns().SendsEvent("TICK", """{"number": 2}""");
        await using var qmp = await _fake.ConnectAsync();
        using var ticks = qmp.Subscribe<TickEvent>();
        var reading = ticks
            .AcrossGaps((_, token) => qmp.ExecuteAsync("query-status", null, token))
            .Take(2)
            .ToListAsync();

        _fake.Tick(1);
        await _fake.CutAsync();
        _fake.Server.IsListening = true;

        Assert.Equal([1, 2], (await reading.AsTask().WaitAsync(Peer.Patience)).Select(tick => tick.Number));
        Assert.Equal(2, _fake.Server.Requests.Count(request => request.Command == "query-status"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Reading_across_a_gap_ends_with_the_subscription_or_the_connection(bool disposesConnection)
    {
        await using var qmp = await _fake.ConnectAsync();
        using var ticks = qmp.Subscribe<TickEvent>();
        await _fake.CutAsync();
        var reading = ticks.AcrossGaps((_, token) => qmp.PingAsync(cancellationToken: token)).ToListAsync().AsTask();

        if (disposesConnection)
        {
            await qmp.DisposeAsync();
        }
        else
        {
            ticks.Dispose();
        }

        Assert.Empty(await reading.WaitAsync(Peer.Patience));
    }

    [Theory]
    [InlineData(4096, "gap 1 2")]
    [InlineData(1, "gap 2")]
    public async Task A_gap_that_ends_the_connection_is_not_caught_up_with_but_an_earlier_one_is(
        int capacity,
        string story
    )
    {
        await using var qmp = await _fake.ConnectAsync(capacity: capacity);
        using var ticks = qmp.Subscribe<TickEvent>();
        await _fake.CutAndReturnAsync();
        _fake.Tick(1, 2);
        await qmp.PingAsync();
        await _fake.CutAsync();

        await qmp.DisposeAsync();

        Assert.Equal(story, await StoryAsync(ticks));
    }

    [Fact]
    public async Task A_failure_to_catch_up_ends_the_reading()
    {
        await using var qmp = await _fake.ConnectAsync();
        using var ticks = qmp.Subscribe<TickEvent>();
        await _fake.CutAndReturnAsync();

        var reading = ticks.AcrossGaps((_, token) => qmp.ExecuteAsync("unknown", null, token)).ToListAsync().AsTask();

        await Assert.ThrowsAsync<QapiCommandException>(() => reading);
    }

    private static async Task AssertGapAsync(Task reading)
    {
        var loss = await Assert.ThrowsAsync<QapiEventsLostException>(() => reading.WaitAsync(Peer.Patience));
        Assert.Equal((0, QmpDisconnectionCause.Lost), (loss.Count, loss.Gap?.Cause));
    }

    private static async Task<string> StoryAsync(QapiSubscription<TickEvent> ticks)
    {
        List<string> story = [];
        await foreach (var tick in ticks.AcrossGaps(NoteAsync))
        {
            story.Add($"{tick.Number}");
        }

        return string.Join(' ', story);

        Task NoteAsync(QapiEventsLostException loss, CancellationToken cancellation)
        {
            story.Add(loss.Gap is null ? "overflow" : "gap");
            return Task.CompletedTask;
        }
    }
}
