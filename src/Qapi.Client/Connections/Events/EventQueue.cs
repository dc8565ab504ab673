namespace Qapi.Client;

/// <summary>The events that one subscription has yet to read. When it is full, the oldest make room.</summary>
internal sealed class EventQueue(string[] names, QapiConnectionOptions options)
{
    private readonly Queue<(QapiEvent Event, int Size)> _events = [];
    private TaskCompletionSource? _changed;
    private long _bytes;
    private long _lost;
    private bool _isClosed;
    private bool _isDiscarded;
    private QapiConnectionException? _failure;

    public string Awaited => names is [] ? "an event" : $"the event '{string.Join("' or '", names)}'";

    /// <summary>Returns whether the event is one for this queue.</summary>
    public bool Offer(QapiEvent @event, int size)
    {
        if (names is not [] && !names.Contains(@event.EventName))
        {
            return false;
        }

        lock (_events)
        {
            _events.Enqueue((@event, size));
            for (_bytes += size; _events.Count > options.EventCapacity || _bytes > options.MaxMessageSize; _lost++)
            {
                _bytes -= _events.Dequeue().Size;
            }

            Signal();
        }

        return true;
    }

    public void Close(QapiConnectionException? failure)
    {
        lock (_events)
        {
            (_isClosed, _failure) = (true, failure);
            Signal();
        }
    }

    public void Discard()
    {
        lock (_events)
        {
            _isDiscarded = true;
            _events.Clear();
            Signal();
        }
    }

    /// <summary>The next event, or null if there will be none.</summary>
    public async Task<QapiEvent?> TakeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Task changed;
            lock (_events)
            {
                if (_isDiscarded)
                {
                    return null;
                }

                if (_lost > 0)
                {
                    throw new QapiEventsLostException(Interlocked.Exchange(ref _lost, 0));
                }

                if (_events.TryDequeue(out var next))
                {
                    _bytes -= next.Size;
                    return next.Event;
                }

                if (_isClosed)
                {
                    return _failure is null
                        ? null
                        : throw new QapiConnectionException(_failure.Message, _failure.InnerException);
                }

                changed = (_changed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }

            await changed.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    private void Signal()
    {
        _changed?.SetResult();
        _changed = null;
    }
}
