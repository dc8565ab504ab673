using static Qapi.Client.Tests.Peer;

namespace Qapi.Client.Tests;

public sealed class EventTests : IDisposable
{
    private readonly Peer _peer = new();

    public void Dispose() => _peer.Dispose();

    [Fact]
    public async Task Events_come_typed_even_from_before_the_greeting()
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint);
        await _peer.AcceptAsync();
        await _peer.SendAsync("{'event': 'BARE', 'timestamp': {'seconds': -1, 'microseconds': -1}}");
        await _peer.GreetAsync();
        await using var qmp = await connecting;
        await _peer.SendAsync(
            """
            {'event': 'TICK', 'data': {'number': 4, 'new': 1}, 'timestamp': {'seconds': 10, 'microseconds': 5}}
            {'event': 'DRAWN', 'data': {'form': 'dot'}} {'event': 'NOVEL', 'data': [1]}
            """
        );
        _peer.HangUp();

        var events = await qmp.ReadEventsAsync().ToListAsync();

        Assert.True(
            events
                is [
                    BareEvent { EventTime: null },
                    TickEvent { Number: 4, AdditionalMembers.Count: 1 },
                    DrawnEvent { Data: Shape.Dot },
                    _,
                ]
        );
        Assert.Equal(DateTimeOffset.UnixEpoch.AddMicroseconds(10_000_005), events[1].EventTime);
        Assert.Equal((typeof(QapiEvent), "NOVEL [1]", 3), (events[3].GetType(), $"{events[3]}", events[3].EventNumber));
    }

    [Fact]
    public async Task An_event_before_its_commands_reply_is_neither_lost_nor_given_twice()
    {
        await using var qmp = await _peer.QmpAsync();
        await _peer.EmitAsync(qmp, Tick(1) + "{'event': 'BARE'}" + Tick(2) + Tick(3));

        Assert.Equal(2, (await qmp.WaitForEventAsync<TickEvent>(tick => tick.Number == 2)).Number);
        Assert.Equal(1, (await qmp.WaitForEventAsync<TickEvent>()).Number);
        Assert.Equal(3, (await qmp.WaitForEventAsync<TickEvent>()).Number);
        Assert.Equal("BARE", (await qmp.ReadRawEventsAsync().FirstAsync()).EventName);

        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            qmp.WaitForEventAsync<TickEvent>(cancellation.Token)
        );
        _peer.HangUp();
        await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.WaitForEventAsync<TickEvent>());
    }

    [Fact]
    public async Task Since_the_latest_command_an_open_stream_hides_nothing_and_a_finished_one_only_from_streams()
    {
        await using var qmp = await _peer.QmpAsync();
        await using var background = qmp.ReadEventsAsync().GetAsyncEnumerator();
        await _peer.EmitAsync(qmp, Tick(1) + Tick(2));
        Assert.True(await background.MoveNextAsync() && await background.MoveNextAsync());
        _peer.HangUp();

        Assert.Equal(1, (await qmp.ReadEventsAsync<TickEvent>().FirstAsync()).Number);
        Assert.Equal(2, (await qmp.ReadEventsAsync<TickEvent>().FirstAsync()).Number);
        Assert.Equal(1, (await qmp.WaitForEventAsync<TickEvent>(default)).Number);
        Assert.Equal(2, (await qmp.WaitForEventAsync<TickEvent>(null, CancellationToken.None)).Number);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_event_that_was_logged_with_no_command_before_it_is_old_news(bool asStream)
    {
        await using var qmp = await _peer.QmpAsync();
        await using var logger = qmp.ReadEventsAsync().GetAsyncEnumerator();
        await _peer.SendAsync(Tick(1));
        Assert.True(await logger.MoveNextAsync());

        var next = asStream
            ? qmp.ReadEventsAsync<TickEvent>().FirstAsync().AsTask()
            : qmp.WaitForEventAsync<TickEvent>();
        await _peer.SendAsync(Tick(2));

        Assert.Equal(2, (await next).Number);
    }

    [Fact]
    public async Task A_command_makes_old_news_of_what_was_logged_and_not_of_what_nobody_had()
    {
        await using var qmp = await _peer.QmpAsync();
        await using var logger = qmp.ReadEventsAsync<TickEvent>().GetAsyncEnumerator();
        await _peer.EmitAsync(qmp, Tick(1) + "{'event': 'BARE'}");
        await _peer.EmitAsync(qmp, Tick(2));
        Assert.True(await logger.MoveNextAsync() && await logger.MoveNextAsync());
        _peer.HangUp();

        Assert.Equal(2, (await qmp.WaitForEventAsync<TickEvent>()).Number);
        Assert.Equal(1, (await qmp.WaitForEventAsync<BareEvent>()).EventNumber);
        await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.WaitForEventAsync<TickEvent>());
    }

    [Fact]
    public async Task A_query_makes_old_news_of_all_but_what_came_during_the_command_before_it()
    {
        await using var qmp = await _peer.QmpAsync();
        await using var logger = qmp.ReadEventsAsync().GetAsyncEnumerator();
        await _peer.EmitAsync(qmp, Tick(1));
        await _peer.SendAsync(Tick(2));
        Assert.True(await logger.MoveNextAsync() && await logger.MoveNextAsync());
        var query = qmp.ExecuteAsync("query-status");
        await _peer.ReplyAsync(await _peer.ReceiveAsync());
        await query;
        _peer.HangUp();

        Assert.Equal(1, (await qmp.WaitForEventAsync<TickEvent>()).Number);
        await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.WaitForEventAsync<TickEvent>());
    }

    [Fact]
    public async Task The_polls_of_a_migration_do_not_count_as_the_programs_commands()
    {
        await using var qmp = await _peer.QmpAsync();
        await using var logger = qmp.ReadEventsAsync().GetAsyncEnumerator();
        var migration = qmp.RunMigrationToEndAsync(token => qmp.ExecuteAsync("migrate", null, token));
        await _peer.ReplyAsync(await _peer.ReceiveAsync());
        var start = await _peer.ReceiveAsync();
        await _peer.SendAsync(Tick(1));
        await _peer.ReplyAsync(start);
        await _peer.ReplyAsync(await _peer.ReceiveAsync(), "{'status': 'completed'}");
        await migration;
        Assert.True(await logger.MoveNextAsync());
        _peer.HangUp();

        Assert.Equal(1, (await qmp.WaitForEventAsync<TickEvent>()).Number);
    }

    [Fact]
    public async Task Pending_waits_share_an_event_even_in_a_burst_that_overflows()
    {
        await using var qmp = await _peer.QmpAsync(new() { EventCapacity = 2 });
        var (one, other) = (qmp.WaitForEventAsync<TickEvent>(), qmp.WaitForEventAsync<TickEvent>());

        await _peer.EmitAsync(qmp, string.Concat(Enumerable.Range(0, 100).Select(Tick)));

        Assert.Equal((0, 0), ((await one).Number, (await other).Number));
    }

    [Fact]
    public async Task Every_open_stream_gets_every_event()
    {
        await using var qmp = await _peer.QmpAsync();
        var (one, other) = (qmp.ReadEventsAsync<TickEvent>(), qmp.ReadEventsAsync<TickEvent>());

        await _peer.EmitAsync(qmp, Tick(1) + Tick(2));
        _peer.HangUp();

        Assert.Equal([1, 2], await one.Select(tick => tick.Number).ToListAsync());
        Assert.Equal([1, 2], await other.Select(tick => tick.Number).ToListAsync());
    }

    [Theory]
    [InlineData(3, 1 << 20)]
    [InlineData(4096, 150)]
    public async Task A_slow_reader_blocks_no_reply_and_finds_the_latest_events(int capacity, int bytes)
    {
        await using var qmp = await _peer.QmpAsync(new() { EventCapacity = capacity, MaxMessageSize = bytes });
        var slow = qmp.ReadEventsAsync<TickEvent>();

        await _peer.EmitAsync(qmp, string.Concat(Enumerable.Range(0, 1000).Select(Tick)));
        _peer.HangUp();

        Assert.Equal([997, 998, 999], await slow.Select(tick => tick.Number).ToListAsync());
        Assert.Equal(997, qmp.DroppedEvents);
    }

    [Theory]
    [InlineData("unread", 4)]
    [InlineData("slow", 3)]
    [InlineData("slow twice", 3)]
    [InlineData("raw", 4)]
    [InlineData("finished", 0)]
    public async Task An_event_that_an_open_stream_has_lost_counts_once_though_a_subscription_had_it(
        string reader,
        int dropped
    )
    {
        await using var qmp = await _peer.QmpAsync(new() { EventCapacity = 2 });
        using var quick = qmp.Subscribe();
        IAsyncEnumerable<QapiEvent> stream =
            reader == "raw" ? qmp.ReadRawEventsAsync() : qmp.ReadEventsAsync<TickEvent>();
        await using var slow = stream.GetAsyncEnumerator();
        await using var twin = stream.GetAsyncEnumerator();
        await PassAsync(Tick(0));
        Assert.True(reader == "unread" || await slow.MoveNextAsync());
        Assert.True(reader != "slow twice" || await twin.MoveNextAsync());
        await (reader == "finished" ? slow.DisposeAsync() : default);

        await PassAsync(Tick(1), "{'event': 'BARE'}", Tick(2), Tick(3), Tick(4), Tick(5));
        await _peer.EmitAsync(qmp, "");

        Assert.Equal(dropped, qmp.DroppedEvents);
        Assert.Equal(
            reader == "finished" ? null : 5,
            await slow.MoveNextAsync() ? slow.Current.EventNumber : (long?)null
        );

        async Task PassAsync(params string[] events)
        {
            foreach (var next in events)
            {
                await _peer.SendAsync(next);
                await quick.NextAsync();
            }
        }
    }

    [Fact]
    public async Task An_event_of_the_wrong_type_fails_one_read()
    {
        await using var qmp = await _peer.QmpAsync();
        await _peer.EmitAsync(qmp, "{'event': 'TICK', 'data': {'number': 'one'}}" + Tick(2));

        var error = await Assert.ThrowsAsync<QapiFormatException>(() => qmp.WaitForEventAsync<TickEvent>());

        Assert.StartsWith("In the event 'TICK', 'number' is a string", error.Message);
        Assert.Equal(2, (await qmp.WaitForEventAsync<TickEvent>()).Number);
    }
}
