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
    private readonly List<EventQueue> _subscribers = [];
    private readonly EventWaits _waits = new(options);
    private readonly StrongBox<long> _dropped = new();
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _first;
    private long _next;
    private long _bytes;
    private CommandMark _mark = CommandMark.None;
    private Task _actionReply = Task.CompletedTask;
    private bool _isClosed;
    private QapiConnectionException? _failure;

    public long Dropped => Interlocked.Read(ref _dropped.Value);

    public QapiEvent Add(JsonElement message, string name)
    {
        lock (_entries)
        {
            var entry = new LoggedEvent(
                new QapiEvent().Fill(message, name, _next, options.Strict),
                JsonMarshal.GetRawUtf8Value(message).Length,
                _dropped
            );
            _subscribers.ForEach(queue => queue.Offer(entry));
            _waits.Offer(entry);
            _entries.Add(_next++, entry);
            _bytes += entry.Size;
            _mark = _actionReply.IsCompleted ? _mark : _mark with { ActionEnd = _next };
            while (
                (_entries.Count > options.EventCapacity || _bytes > options.MaxMessageSize)
                && _entries.Remove(_first++, out var oldest)
            )
            {
                _bytes -= oldest.Size;
                oldest.LetGo();
            }

            Signal();
            return entry.Event;
        }
    }

    /// <summary>Notes that the program is about to send a command, which later events may be the result of.</summary>
    public void MarkCommand(QapiCommand command, Task reply)
    {
        lock (_entries)
        {
            (_mark, _actionReply) = CommandMark.IsQuery(command)
                ? (_mark with { Next = _next }, _actionReply)
                : (new(_next, _next, _next), reply);
        }
    }

    public void Close(QapiConnectionException? failure)
    {
        lock (_entries)
        {
            (_isClosed, _failure) = (true, failure);
            _subscribers.ForEach(queue => queue.Close(failure));
            _waits.End(EndBefore);
            Signal();
        }
    }

    public EventQueue Subscribe(string[] names)
    {
        var queue = new EventQueue(names, options);
        lock (_entries)
        {
            _subscribers.Add(queue);
            if (_isClosed)
            {
                queue.Close(_failure);
            }
        }

        return queue;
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
    /// <paramref name="select"/> gives null for those that this reader leaves to others.
    /// </summary>
    public IAsyncEnumerable<T> Read<T>(Func<QapiEvent, T?> select, CancellationToken cancellation)
        where T : QapiEvent
    {
        lock (_entries)
        {
            return ReadAsync(select, new ReaderStart(_next, _mark), cancellation);
        }
    }

    /// <summary>The first event that matches, of the earlier ones that are not old news and the later ones.</summary>
    public Task<QapiEvent> WaitAsync(string name, Func<LoggedEvent, bool> match, CancellationToken cancellation)
    {
        EventWait wait;
        lock (_entries)
        {
            var start = new ReaderStart(_next, _mark);
            Queue<LoggedEvent> earlier = [];
            for (var place = _first; place < _next; place++)
            {
                if (_entries[place] is var entry && entry.Event.EventName == name && !start.IsOldNews(entry))
                {
                    earlier.Enqueue(entry);
                }
            }

            wait = new(_waits, name, start, earlier, match);
            if (_isClosed)
            {
                wait.End(EndBefore(name));
            }
        }

        return wait.RunAsync(cancellation);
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

    private async IAsyncEnumerable<T> ReadAsync<T>(
        Func<QapiEvent, T?> select,
        ReaderStart start,
        [EnumeratorCancellation] CancellationToken cancellation
    )
        where T : QapiEvent
    {
        var stream = new StrongBox<bool>();
        try
        {
            for (var place = 0L; await EntryFromAsync(place, cancellation).ConfigureAwait(false) is { } entry; )
            {
                place = entry.Number + 1;
                var isDue = start.Precedes(entry) || !(start.IsOldNews(entry) || entry.WasStreamedToEnd);
                if (isDue && Offer(entry, select, stream) is { } selected)
                {
                    yield return selected;
                }
            }
        }
        finally
        {
            stream.Value = true;
        }
    }

    /// <summary>The first entry from a place on, or null if there will be none.</summary>
    private async Task<LoggedEvent?> EntryFromAsync(long place, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Task changed;
            lock (_entries)
            {
                if (_entries.TryGetValue(Math.Max(place, _first), out var entry) || _isClosed)
                {
                    return entry ?? (_failure is null ? null : throw _failure.Again());
                }

                changed = _changed.Task;
            }

            await changed.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    private QapiConnectionException EndBefore(string name) =>
        _failure?.Again() ?? new($"The connection ended before the event '{name}' came.");

    private void Signal()
    {
        _changed.SetResult();
        _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
