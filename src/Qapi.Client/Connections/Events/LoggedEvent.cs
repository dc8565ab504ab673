using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Qapi.Client;

/// <summary>An event, and what its readers have done with it.</summary>
internal sealed class LoggedEvent(QapiEvent @event, int size, QmpDisconnection? gap, StrongBox<long> dropped)
{
    // For each stream that has had it, whether that stream has finished.
    private ImmutableList<StrongBox<bool>> _streams = [];
    private QapiEvent? _typed;
    private int _keepers = 1;
    private int _isCounted;
    private volatile bool _wasSeen;
    private volatile bool _wasAwaited;

    public QapiEvent Event => @event;

    public long Number => @event.EventNumber;

    public int Size => size;

    /// <summary>The latest gap before it, which tells the link that it came over.</summary>
    public QmpDisconnection? Gap => gap;

    public bool WasAwaited => _wasAwaited;

    public bool WasStreamed => !_streams.IsEmpty;

    public bool WasStreamedToEnd => _streams.Any(stream => stream.Value);

    /// <summary>The event as its generated type, read once for the predicates of all waits.</summary>
    public T SharedAs<T>()
        where T : QapiEvent, IQapiEvent<T> => _typed as T ?? (T)(_typed = @event.As<T>()!);

    public void GiveToSubscription() => _wasSeen = true;

    public void GiveToWait() => _wasSeen = _wasAwaited = true;

    public void GiveToStream(StrongBox<bool> stream)
    {
        _wasSeen = true;
        ImmutableInterlocked.Update(ref _streams, all => all.Add(stream));
    }

    /// <summary>Notes that a subscription keeps it, as the log does from the start.</summary>
    public void Keep() => Interlocked.Increment(ref _keepers);

    /// <summary>It counts as dropped when its last keeper lets go, if no reader has had it.</summary>
    public void LetGo()
    {
        if (Interlocked.Decrement(ref _keepers) == 0 && !_wasSeen)
        {
            CountAsDropped();
        }
    }

    /// <summary>It counts once, however many readers have lost it.</summary>
    public void CountAsDropped()
    {
        if (Interlocked.Exchange(ref _isCounted, 1) == 0)
        {
            Interlocked.Increment(ref dropped.Value);
        }
    }
}
