using System.Collections.Immutable;

namespace Qapi.Client;

/// <summary>
/// One call of WaitForEventAsync. It examines its events in order and under no lock, so a slow predicate holds up
/// neither the connection, nor other waits, nor its own cancellation.
/// </summary>
internal sealed class EventWait : IThreadPoolWorkItem
{
    private readonly TaskCompletionSource<QapiEvent> _result = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ExecutionContext? _context = ExecutionContext.Capture();
    private readonly EventWaits _all;
    private readonly LinkedListNode<EventWait> _place;
    private readonly ReaderStart _start;
    private readonly Queue<LoggedEvent> _earlier;
    private readonly Func<LoggedEvent, bool> _match;
    private ImmutableStack<EventWait> _followers = [];
    private volatile WaitedEvent? _examined;
    private volatile QapiException? _end;
    private Claim? _claim;

    // The lowest number of an event that it may still take.
    private long _undecided;

    // The alerts that no run has answered. The first run is the caller's.
    private int _wakes = 1;
    private int _isOver;

    public EventWait(
        EventWaits all,
        string name,
        ReaderStart start,
        Queue<LoggedEvent> earlier,
        Func<LoggedEvent, bool> match
    )
    {
        (_all, Name, _start, _earlier, _match) = (all, name, start, earlier, match);
        (_place, _examined) = all.Add(this);
    }

    public string Name { get; }

    /// <summary>How far it has come among the events that followed its start. Null once it is over.</summary>
    public WaitedEvent? Examined => _examined;

    private bool IsOver => Volatile.Read(ref _isOver) != 0;

    /// <summary>Examines the earlier events at once, and leaves later ones to the thread pool.</summary>
    public async Task<QapiEvent> RunAsync(CancellationToken cancellation)
    {
        using var registration = cancellation.Register(() => Finish(null, () => _result.SetCanceled(cancellation)));
        if (ExamineEarlier() && _end is { } end && _examined?.Next is null)
        {
            Fail(end);
        }
        else if (Interlocked.Decrement(ref _wakes) != 0)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        return await _result.Task.ConfigureAwait(false);
    }

    /// <summary>Says that there is more to do. If it was idle, the caller must see that it is executed.</summary>
    public bool Alert() => Interlocked.Increment(ref _wakes) == 1;

    /// <summary>Says that no more events will come for it, and what to throw if none of the others matches.</summary>
    public void End(QapiException failure)
    {
        _end ??= failure;
        Wake();
    }

    public void Fail(Exception failure) => Finish(null, () => _result.SetException(failure));

    public bool HasPassed(LoggedEvent entry) =>
        Interlocked.Read(ref _undecided) > entry.Number || !_start.SharesLinkWith(entry);

    public void Execute()
    {
        int wakes;
        do
        {
            wakes = Volatile.Read(ref _wakes);
            if (_context is null)
            {
                Advance();
            }
            else
            {
                ExecutionContext.Run(_context, static wait => ((EventWait)wait!).Advance(), this);
            }
        } while (Interlocked.Add(ref _wakes, -wakes) != 0);
    }

    private void Wake()
    {
        if (Alert())
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
    }

    private void Advance()
    {
        var end = _end;
        if (!ExamineEarlier())
        {
            return;
        }

        while (NextEntry() is { } entry)
        {
            if (Examine(entry) is { } claim)
            {
                Take(claim);
                return;
            }

            PassBefore(entry.Number + 1);
        }

        if (end is not null)
        {
            Fail(end);
        }
    }

    /// <summary>Apart from its caller, so that a predicate that is stuck does not keep the chain alive.</summary>
    private LoggedEvent? NextEntry() =>
        _examined is { Next: { } next } examined
        && _start.SharesLinkWith(next.Entry!)
        && Interlocked.CompareExchange(ref _examined, next, examined) == examined
            ? next.Entry
            : null;

    /// <summary>False if it must first hear what an earlier wait does with an event.</summary>
    private bool ExamineEarlier()
    {
        while (!IsOver && _earlier.TryPeek(out var entry))
        {
            PassBefore(entry.Number);
            if (!_start.IsOldNews(entry) && (_claim ??= Examine(entry)) is { } claim)
            {
                // What is left for this wait must not depend on how soon the earlier ones are scheduled.
                while (_all.RivalFor(entry, _place) is { } rival)
                {
                    ImmutableInterlocked.Push(ref rival._followers, this);
                    if (!rival.HasPassed(entry))
                    {
                        return false;
                    }
                }

                if (!entry.WasAwaited)
                {
                    Take(claim);
                }
            }

            _claim = null;
            _earlier.Dequeue();
        }

        PassBefore(_start.Next);
        return true;
    }

    /// <summary>An event that does not fit its type is claimed too, or every new wait would fail on it.</summary>
    private Claim? Examine(LoggedEvent entry)
    {
        try
        {
            return _match(entry) ? new(entry, null) : null;
        }
        catch (QapiFormatException e)
        {
            return new(entry, e);
        }
        catch (Exception e)
        {
            Fail(e);
            return null;
        }
    }

    private void Take(Claim claim) =>
        Finish(
            claim.Entry,
            claim.Misfit is { } misfit ? () => _result.SetException(misfit) : () => _result.SetResult(claim.Entry.Event)
        );

    private void Finish(LoggedEvent? taken, Action complete)
    {
        if (Interlocked.Exchange(ref _isOver, 1) == 0)
        {
            taken?.GiveToWait();
            _examined = null;
            _all.Remove(_place);
            PassBefore(long.MaxValue);
            complete();
        }
    }

    /// <summary>Gives up the events before this number, and wakes the waits that have been held up.</summary>
    private void PassBefore(long number)
    {
        var known = Volatile.Read(ref _undecided);
        while (
            known < number && Interlocked.CompareExchange(ref _undecided, number, known) is var found && found != known
        )
        {
            known = found;
        }

        while (ImmutableInterlocked.TryPop(ref _followers, out var follower))
        {
            follower.Wake();
        }
    }

    private sealed record Claim(LoggedEvent Entry, QapiFormatException? Misfit);
}
