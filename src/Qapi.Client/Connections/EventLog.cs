using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// The latest events of a connection. Readers only keep a place in it, so a slow or forgotten one costs nothing, and
/// never holds up the connection.
/// </summary>
internal sealed class EventLog(QapiConnectionOptions options)
{
    private readonly Dictionary<long, Entry> _entries = [];
    private readonly List<EventQueue> _subscribers = [];
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _first;
    private long _next;
    private long _bytes;
    private long _dropped;
    private bool _isClosed;
    private QapiConnectionException? _failure;

    public long Dropped => Interlocked.Read(ref _dropped);

    public void Add(JsonElement message, string name)
    {
        lock (_entries)
        {
            var entry = new Entry(
                new QapiEvent().Fill(message, name, _next),
                JsonMarshal.GetRawUtf8Value(message).Length
            );
            _subscribers.ForEach(queue => queue.Offer(entry.Event, entry.Size));
            _entries.Add(_next++, entry);
            _bytes += entry.Size;
            while (
                (_entries.Count > options.EventCapacity || _bytes > options.MaxMessageSize)
                && _entries.Remove(_first++, out var oldest)
            )
            {
                _bytes -= oldest.Size;
                Interlocked.Add(ref _dropped, oldest.WasRead ? 0 : 1);
            }

            Signal();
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
    /// The events that no reader has had, and all that come after this call. <paramref name="select"/> gives null for
    /// those that this reader leaves to others.
    /// </summary>
    public IAsyncEnumerable<T> Read<T>(Func<QapiEvent, T?> select, CancellationToken cancellation)
        where T : QapiEvent
    {
        lock (_entries)
        {
            return ReadAsync(select, _next, cancellation);
        }
    }

    private async IAsyncEnumerable<T> ReadAsync<T>(
        Func<QapiEvent, T?> select,
        long opened,
        [EnumeratorCancellation] CancellationToken cancellation
    )
        where T : QapiEvent
    {
        for (var place = 0L; await WaitForAsync(place, cancellation).ConfigureAwait(false) is { } entry;)
        {
            place = entry.Event.EventNumber + 1;
            if ((place > opened || !entry.WasRead) && entry.Offer(select) is { } selected)
            {
                yield return selected;
            }
        }
    }

    /// <summary>The first entry from a place on, or null if there will be none.</summary>
    private async Task<Entry?> WaitForAsync(long place, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Task changed;
            lock (_entries)
            {
                if (_entries.TryGetValue(Math.Max(place, _first), out var entry) || _isClosed)
                {
                    return entry
                        ?? (
                            _failure is null
                                ? null
                                : throw new QapiConnectionException(_failure.Message, _failure.InnerException)
                        );
                }

                changed = _changed.Task;
            }

            await changed.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    private void Signal()
    {
        _changed.SetResult();
        _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private sealed class Entry(QapiEvent @event, int size)
    {
        private volatile bool _wasRead;

        public QapiEvent Event => @event;

        public int Size => size;

        public bool WasRead => _wasRead;

        /// <summary>
        /// An event that does not fit its type counts as read, or every new reader would fail on it too.
        /// </summary>
        public T? Offer<T>(Func<QapiEvent, T?> select)
            where T : QapiEvent
        {
            try
            {
                var selected = select(@event);
                if (selected is not null)
                {
                    _wasRead = true;
                }

                return selected;
            }
            catch (QapiFormatException)
            {
                _wasRead = true;
                throw;
            }
        }
    }
}
