using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// The latest events of a connection, for streams and waits, and the source of its subscriptions' events. No reader
/// ever holds up the connection.
/// </summary>
internal sealed class EventLog(QapiConnectionOptions options)
{
    private readonly Dictionary<long, LoggedEvent> _entries = [];
    private readonly Signal _changed = new();
    private readonly List<EventQueue> _subscribers = [];
    private readonly EventWaits _waits = new(options);
    private readonly OpenStreams _streams = new();
    private readonly Gaps _gaps = new();
    private readonly StrongBox<long> _dropped = new();
    private long _first;
    private long _next;
    private long _bytes;
    private CommandMark _mark = CommandMark.None;
    private Task _actionReply = Task.CompletedTask;
    private bool _isClosed;
    private QapiConnectionException? _failure;

    public long Dropped => Interlocked.Read(ref _dropped.Value);

    public void CountDropped(long count) => Interlocked.Add(ref _dropped.Value, count);

    public QapiEvent Add(JsonElement message, string name)
    {
        lock (_entries)
        {
            var entry = new LoggedEvent(
                new QapiEvent().Fill(message, name, _next, options.Strict),
                JsonMarshal.GetRawUtf8Value(message).Length,
                _gaps.Latest,
                _dropped
            );
            _subscribers.ForEach(queue => queue.Offer(entry));
            _waits.Offer(entry);
            _entries.Add(_next++, entry);
            _bytes += entry.Size;
            _mark = _actionReply.IsCompleted ? _mark : _mark with { ActionEnd = _next };
            while (options.AreTooMany(_entries.Count, _bytes) && _entries.Remove(_first++, out var oldest))
            {
                _bytes -= oldest.Size;
                if (_streams.AnyWants(oldest))
                {
                    oldest.CountAsDropped();
                }

                oldest.LetGo();
            }

            _changed.Raise();
            return entry.Event;
        }
    }

    /// <summary>Notes that the program is about to send a command, which later events may be the result of.</summary>
    public void MarkCommand(QapiCommand command, Task reply)
    {
        lock (_entries)
        {
            if (CommandMark.IsQuery(command))
            {
                _mark = _mark with { Next = _next };
            }
            else
            {
                (_mark, _actionReply) = (new(_next, _next, _next), reply);
                _gaps.MakeOldNews();
            }
        }
    }

    /// <summary>
    /// The link has ended, and another may follow. Each reader hears of that after the link's last event.
    /// </summary>
    public void BeginGap(QmpDisconnection gap)
    {
        lock (_entries)
        {
            _gaps.Begin(gap);
            (_mark, _actionReply) = (CommandMark.None, Task.CompletedTask);
            _subscribers.ForEach(queue => queue.BeginGap(gap));
            _waits.End(_ => QapiEventsLostException.OfGap(gap));
            _changed.Raise();
        }
    }

    public void EndGap()
    {
        lock (_entries)
        {
            _gaps.End();
        }
    }

    public void Close(QapiConnectionException? failure)
    {
        lock (_entries)
        {
            (_isClosed, _failure) = (true, failure);
            if (_gaps.IsOpen)
            {
                // A new reader has the end to hear of, which says more.
                _gaps.End();
                _gaps.MakeOldNews();
            }

            _subscribers.ForEach(queue => queue.Close(failure));
            _waits.End(EndBefore);
            _changed.Raise();
        }
    }

    public EventQueue Subscribe(string[] names)
    {
        lock (_entries)
        {
            var queue = new EventQueue(names, options, _gaps.Latest, _gaps.IsOpen);
            _subscribers.Add(queue);
            if (_isClosed)
            {
                queue.Close(_failure);
            }

            return queue;
        }
    }

    public void Unsubscribe(EventQueue queue)
    {
        lock (_entries)
        {
            _subscribers.Remove(queue);
        }

        queue.Discard();
    }

    /// <summary>
    /// The earlier events that are not old news and that no finished stream has had, and all that come after this call.
    /// <paramref name="select"/> gives null for those that this reader leaves to others. It is the program's code
    /// and cannot be asked what a stream would have taken, so <paramref name="name"/> says that, with null for all.
    /// </summary>
    public IAsyncEnumerable<T> Read<T>(string? name, Func<QapiEvent, T?> select, CancellationToken cancellation)
        where T : QapiEvent
    {
        lock (_entries)
        {
            var unread = _streams.Add(new(new(_next, _mark, _gaps.Latest), name));
            return ReadAsync(select, unread, _gaps.IsNewsTo(null), cancellation);
        }
    }

    /// <summary>The first event that matches, of the earlier ones that are not old news and the later ones.</summary>
    public async Task<QapiEvent> WaitAsync(string name, Func<LoggedEvent, bool> match, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return await BeginWait(name, match).RunAsync(cancellation).ConfigureAwait(false);
        }
        catch (QapiEventsLostException e) when (e.Gap is { } gap)
        {
            throw Tell(name, gap);
        }
    }

    /// <summary>An event that does not fit its type is taken too, or every new stream would fail on it.</summary>
    private static T? Offer<T>(LoggedEvent entry, Func<QapiEvent, T?> select, StrongBox<bool> stream)
        where T : QapiEvent
    {
        try
        {
            var selected = select(entry.Event);
            if (selected is not null)
            {
                entry.GiveToStream(stream);
            }

            return selected;
        }
        catch (QapiFormatException)
        {
            entry.GiveToStream(stream);
            throw;
        }
    }

    private EventWait BeginWait(string name, Func<LoggedEvent, bool> match)
    {
        lock (_entries)
        {
            if (_gaps.IsNewsTo(name))
            {
                throw QapiEventsLostException.OfGap(_gaps.Latest!);
            }

            var start = new ReaderStart(_next, _mark, _gaps.Latest);
            Queue<LoggedEvent> earlier = [];
            for (var place = _first; place < _next; place++)
            {
                if (_entries[place] is var entry && entry.Event.EventName == name && !start.IsOldNews(entry))
                {
                    earlier.Enqueue(entry);
                }
            }

            var wait = new EventWait(_waits, name, start, earlier, match);
            if (_isClosed)
            {
                wait.End(EndBefore(name));
            }

            return wait;
        }
    }

    private QapiEventsLostException Tell(string? reader, QmpDisconnection gap)
    {
        lock (_entries)
        {
            return _gaps.Tell(reader, gap);
        }
    }

    private async IAsyncEnumerable<T> ReadAsync<T>(
        Func<QapiEvent, T?> select,
        StreamPlace unread,
        bool startsWithGap,
        [EnumeratorCancellation] CancellationToken cancellation
    )
        where T : QapiEvent
    {
        // A stream may be enumerated more than once, and each time has its own place.
        var place = unread.Again();
        lock (_entries)
        {
            _streams.Remove(unread);
            _streams.Add(place);
        }

        var stream = new StrongBox<bool>();
        try
        {
            if (startsWithGap)
            {
                throw Tell(null, place.Start.Gap!);
            }

            while (await NextEntryAsync(place, cancellation).ConfigureAwait(false) is { } entry)
            {
                if (place.IsDue(entry) && Offer(entry, select, stream) is { } selected)
                {
                    yield return selected;
                }
            }
        }
        finally
        {
            stream.Value = true;
            lock (_entries)
            {
                _streams.Remove(place);
            }
        }
    }

    /// <summary>Moves a stream past its next entry, and gives that. Null if there will be none.</summary>
    private async Task<LoggedEvent?> NextEntryAsync(StreamPlace place, CancellationToken cancellation)
    {
        var start = place.Start;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Task changed;
            lock (_entries)
            {
                if (_entries.TryGetValue(Math.Max(place.Next, _first), out var entry))
                {
                    place.Next = entry.Number + 1;
                    return !start.Precedes(entry) || start.SharesLinkWith(entry) ? entry : throw Tell(null, entry.Gap!);
                }

                if (_gaps.Latest != start.Gap)
                {
                    throw Tell(null, _gaps.Latest!);
                }

                if (_isClosed)
                {
                    return _failure is null ? null : throw _failure.Again();
                }

                changed = _changed.Next;
            }

            await changed.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    private QapiConnectionException EndBefore(string name) =>
        _failure?.Again() ?? new($"The connection ended before the event '{name}' came.");
}
