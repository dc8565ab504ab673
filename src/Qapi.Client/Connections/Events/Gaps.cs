namespace Qapi.Client;

/// <summary>
/// A connection's latest gap, and whether a new wait or stream must hear of it. Like an event, a gap is news until a
/// reader of the same kind has had it, or the program has given a command whose events it may be waiting for.
/// </summary>
internal sealed class Gaps
{
    // The names of the events whose waits have been told, with null for streams. The set is null if none need be.
    private HashSet<string?>? _told;

    public QmpDisconnection? Latest { get; private set; }

    /// <summary>Whether the latest gap still lasts.</summary>
    public bool IsOpen { get; private set; }

    public void Begin(QmpDisconnection gap) => (Latest, IsOpen, _told) = (gap, true, []);

    public void End() => IsOpen = false;

    public void MakeOldNews() => _told = null;

    public bool IsNewsTo(string? reader) => IsOpen || _told?.Contains(reader) == false;

    public QapiEventsLostException Tell(string? reader, QmpDisconnection gap)
    {
        if (gap == Latest)
        {
            _told?.Add(reader);
        }

        return QapiEventsLostException.OfGap(gap);
    }
}
