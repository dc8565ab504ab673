using System.Collections.Concurrent;
using System.Collections.Immutable;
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
    private readonly Dictionary<long, Entry> _entries = [];
    private readonly List<EventQueue> _subscribers = [];
    private readonly List<Wait> _waits = [];

    // Held while users' predicates run, so the connection never takes it.
    private readonly Lock _matching = new();
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _first;
    private long _next;
    private long _bytes;
    private long _dropped;
    private CommandMark _mark = CommandMark.None;
    private Task _actionReply = Task.CompletedTask;
    private bool _isClosed;
    private QapiConnectionException? _failure;

    public long Dropped => Interlocked.Read(ref _dropped);

    public QapiEvent Add(JsonElement message, string name)
    {
        lock (_entries)
        {
            var entry = new Entry(
                new QapiEvent().Fill(message, name, _next, options.Strict),
                JsonMarshal.GetRawUtf8Value(message).Length
            );
            _subscribers.ForEach(queue => entry.WasSeen |= queue.Offer(entry.Event, entry.Size));
            _waits.ForEach(wait => wait.Offer(entry));
            _entries.Add(_next++, entry);
            _bytes += entry.Size;
            _mark = _actionReply.IsCompleted ? _mark : _mark with { ActionEnd = _next };
            while (
                (_entries.Count > options.EventCapacity || _bytes > options.MaxMessageSize)
                && _entries.Remove(_first++, out var oldest)
            )
            {
                _bytes -= oldest.Size;
                Interlocked.Add(ref _dropped, oldest.WasSeen ? 0 : 1);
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
            return ReadAsync(select, new Start(_next, _mark), cancellation);
        }
    }

    /// <summary>
    /// The first event that <paramref name="select"/> takes, of the earlier ones that are not old news and the
    /// later ones. Null if the connection ends first.
    /// </summary>
    public async Task<QapiEvent?> WaitAsync(
        string name,
        Func<QapiEvent, QapiEvent?> select,
        CancellationToken cancellation
    )
    {
        var wait = Begin(name, select, cancellation);
        try
        {
            while (true)
            {
                Task? changed;
                lock (_entries)
                {
                    changed = _isClosed ? null : _changed.Task;
                }

                lock (_matching)
                {
                    wait.Advance();
                }

                if (wait.Result.IsCompleted)
                {
                    return await wait.Result.ConfigureAwait(false);
                }

                if (changed is null)
                {
                    return End<QapiEvent>();
                }

                await changed.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            lock (_entries)
            {
                _waits.Remove(wait);
            }
        }
    }

    private Wait Begin(string name, Func<QapiEvent, QapiEvent?> select, CancellationToken cancellation)
    {
        lock (_matching)
        {
            Wait[] earlier;
            Wait wait;
            lock (_entries)
            {
                (earlier, wait) = ([.. _waits], new Wait(name, new(_next, _mark), select, cancellation));
                for (var place = _first; place < _next; place++)
                {
                    wait.Offer(_entries[place]);
                }

                _waits.Add(wait);
            }

            // What is left for this wait must not depend on how soon the earlier ones are scheduled.
            Array.ForEach(earlier, other => other.Advance());
            return wait;
        }
    }

    private async IAsyncEnumerable<T> ReadAsync<T>(
        Func<QapiEvent, T?> select,
        Start start,
        [EnumeratorCancellation] CancellationToken cancellation
    )
        where T : QapiEvent
    {
        var stream = new StrongBox<bool>();
        try
        {
            for (var place = 0L; await EntryFromAsync(place, cancellation).ConfigureAwait(false) is { } entry;)
            {
                place = entry.Event.EventNumber + 1;
                var isDue = start.Precedes(entry) || !(start.IsOldNews(entry) || entry.WasStreamedToEnd);
                if (isDue && entry.Offer(select, () => entry.Add(stream)) is { } selected)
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
    private async Task<Entry?> EntryFromAsync(long place, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Task changed;
            lock (_entries)
            {
                if (_entries.TryGetValue(Math.Max(place, _first), out var entry) || _isClosed)
                {
                    return entry ?? End<Entry>();
                }

                changed = _changed.Task;
            }

            await changed.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    private T? End<T>()
        where T : class =>
        _failure is null ? null : throw new QapiConnectionException(_failure.Message, _failure.InnerException);

    private void Signal()
    {
        _changed.SetResult();
        _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    /// <summary>Where the log stood when a stream or a wait began.</summary>
    private readonly record struct Start(long Next, CommandMark Mark)
    {
        public bool Precedes(Entry entry) => entry.Event.EventNumber >= Next;

        /// <summary>A stream that logs everything must not take the event of the command that was just sent.</summary>
        public bool IsOldNews(Entry entry) =>
            entry.WasAwaited || (entry.WasStreamed && !Mark.Covers(entry.Event.EventNumber));
    }

    private sealed class Wait(string name, Start start, Func<QapiEvent, QapiEvent?> select, CancellationToken token)
    {
        private readonly ConcurrentQueue<Entry> _inbox = [];
        private readonly TaskCompletionSource<QapiEvent> _result = new();

        public Task<QapiEvent> Result => _result.Task;

        public void Offer(Entry entry)
        {
            if (entry.Event.EventName == name)
            {
                _inbox.Enqueue(entry);
            }
        }

        public void Advance()
        {
            if (token.IsCancellationRequested)
            {
                _result.TrySetCanceled(token);
            }

            while (!Result.IsCompleted && _inbox.TryDequeue(out var entry))
            {
                try
                {
                    if (
                        (start.Precedes(entry) || !start.IsOldNews(entry))
                        && entry.Offer(select, () => entry.WasAwaited = true) is { } selected
                    )
                    {
                        _result.TrySetResult(selected);
                    }
                }
                catch (Exception e)
                {
                    _result.TrySetException(e);
                }
            }
        }
    }

    private sealed class Entry(QapiEvent @event, int size)
    {
        // For each stream that has had it, whether that stream has finished.
        private ImmutableList<StrongBox<bool>> _streams = [];

        public QapiEvent Event => @event;

        public int Size => size;

        /// <summary>Whether a reader of any kind has had it.</summary>
        public bool WasSeen { get; set; }

        public bool WasAwaited { get; set; }

        public bool WasStreamed => !_streams.IsEmpty;

        public bool WasStreamedToEnd => _streams.Any(stream => stream.Value);

        public void Add(StrongBox<bool> stream) => ImmutableInterlocked.Update(ref _streams, all => all.Add(stream));

        /// <summary>An event that does not fit its type is taken too, or every new reader would fail on it.</summary>
        public T? Offer<T>(Func<QapiEvent, T?> select, Action take)
            where T : QapiEvent
        {
            try
            {
                var selected = select(@event);
                if (selected is not null)
                {
                    Take();
                }

                return selected;
            }
            catch (QapiFormatException)
            {
                Take();
                throw;
            }

            void Take()
            {
                WasSeen = true;
                take();
            }
        }
    }
}
