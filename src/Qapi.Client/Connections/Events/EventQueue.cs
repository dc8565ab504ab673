namespace Qapi.Client;

/// <summary>The events that one subscription has yet to read. When it is full, the oldest make room.</summary>
/// <remarks>A gap takes no room, and so is never dropped: each event knows the latest one before it.</remarks>
internal sealed class EventQueue(
    string[] names,
    QapiConnectionOptions options,
    QmpDisconnection? latestGap,
    bool isInGap
)
{
    private readonly Queue<LoggedEvent> _events = [];
    private readonly Signal _changed = new();
    private QmpDisconnection? _latestGap = latestGap;
    private QmpDisconnection? _toldGap = isInGap ? null : latestGap;
    private long _bytes;
    private long _lost;
    private bool _isClosed;
    private bool _isDiscarded;
    private QapiConnectionException? _failure;

    public string Awaited => names is [] ? "an event" : $"the event '{string.Join("' or '", names)}'";

    public void Offer(LoggedEvent entry)
    {
        if (names is not [] && !names.Contains(entry.Event.EventName))
        {
            return;
        }

        lock (_events)
        {
            entry.Keep();
            _events.Enqueue(entry);
            _bytes += entry.Size;
            for (; options.AreTooMany(_events.Count, _bytes); _lost++)
            {
                RemoveOldest();
            }

            _changed.Raise();
        }
    }

    public void BeginGap(QmpDisconnection gap)
    {
        lock (_events)
        {
            _latestGap = gap;
            _changed.Raise();
        }
    }

    public void Close(QapiConnectionException? failure)
    {
        lock (_events)
        {
            (_isClosed, _failure) = (true, failure);
            _changed.Raise();
        }
    }

    public void Discard()
    {
        lock (_events)
        {
            _isDiscarded = true;
            while (_events.Count > 0)
            {
                RemoveOldest();
            }

            _changed.Raise();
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

                ThrowIfAnyAreMissing();
                if (_events.TryPeek(out var next))
                {
                    next.GiveToSubscription();
                    RemoveOldest();
                    return next.Event;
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

    private void ThrowIfAnyAreMissing()
    {
        var before = _events.TryPeek(out var next) ? next.Gap : _latestGap;
        var (gap, lost) = (before == _toldGap ? null : before, _lost);
        (_toldGap, _lost) = (before, 0);
        if (lost > 0 || gap is not null)
        {
            throw lost > 0 ? QapiEventsLostException.OfSubscription(lost, gap) : QapiEventsLostException.OfGap(gap!);
        }
    }

    private void RemoveOldest()
    {
        var oldest = _events.Dequeue();
        _bytes -= oldest.Size;
        oldest.LetGo();
    }
}
