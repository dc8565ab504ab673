namespace Qapi.Client;

/// <summary>The waits under way, by the name of their event and in the order in which they began.</summary>
internal sealed class EventWaits(QapiConnectionOptions options)
{
    // A quick predicate must outlast any burst, however few events the connection keeps.
    private readonly int _mostEventsBehind = Math.Max(options.EventCapacity, 1 << 16);
    private readonly int _mostBytesBehind = Math.Max(options.MaxMessageSize, 16 << 20);

    private readonly Dictionary<string, Line> _lines = [];

    /// <summary>Gives the wait's place in its line, and the end of the chain, after which its events will come.</summary>
    public (LinkedListNode<EventWait> Place, WaitedEvent Last) Add(EventWait wait)
    {
        lock (_lines)
        {
            if (!_lines.TryGetValue(wait.Name, out var line))
            {
                _lines.Add(wait.Name, line = new());
            }

            return (line.Waits.AddLast(wait), line.Last);
        }
    }

    public void Remove(LinkedListNode<EventWait> place)
    {
        lock (_lines)
        {
            var waits = place.List!;
            waits.Remove(place);
            if (waits.Count == 0)
            {
                _lines.Remove(place.Value.Name);
            }
        }
    }

    public void Offer(LoggedEvent entry)
    {
        lock (_lines)
        {
            if (!_lines.TryGetValue(entry.Event.EventName, out var line))
            {
                return;
            }

            var last = line.Last = line.Last.Append(entry);
            List<EventWait> woken = [];
            var place = line.Waits.First;
            while (place is not null)
            {
                // A wait that fails leaves the line.
                (var wait, place) = (place.Value, place.Next);
                if (
                    wait.Examined is { } examined
                    && (
                        last.Count - examined.Count > _mostEventsBehind
                        || last.Bytes - examined.Bytes > _mostBytesBehind
                    )
                )
                {
                    wait.Fail(QapiEventsLostException.OfWait(wait.Name, last.Count - examined.Count));
                }
                else if (wait.Alert())
                {
                    woken.Add(wait);
                }
            }

            new WaitBatch(woken).Start();
        }
    }

    /// <summary>Each wait fails, unless one of the events that it has been offered matches.</summary>
    public void End(Func<string, QapiException> failureFor)
    {
        lock (_lines)
        {
            foreach (var wait in _lines.Values.SelectMany(line => line.Waits))
            {
                wait.End(failureFor(wait.Name));
            }
        }
    }

    /// <summary>A wait that began before the one at this place, and may yet take the event.</summary>
    public EventWait? RivalFor(LoggedEvent entry, LinkedListNode<EventWait> place)
    {
        lock (_lines)
        {
            var earlier = place.Previous;
            while (earlier?.Value.HasPassed(entry) == true)
            {
                earlier = earlier.Previous;
            }

            return earlier?.Value;
        }
    }

    private sealed class Line
    {
        public LinkedList<EventWait> Waits { get; } = [];

        public WaitedEvent Last { get; set; } = new(null, 0, 0);
    }
}
