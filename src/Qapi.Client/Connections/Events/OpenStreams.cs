namespace Qapi.Client;

/// <summary>How far a stream has read.</summary>
/// <param name="start">Where it began.</param>
/// <param name="name">The only event that it reads, if that is known.</param>
internal sealed class StreamPlace(ReaderStart start, string? name)
{
    public ReaderStart Start => start;

    /// <summary>The lowest number of an event that it has not come to.</summary>
    public long Next { get; set; }

    public StreamPlace Again() => new(start, name);

    public bool IsDue(LoggedEvent entry) =>
        start.Precedes(entry) || !(start.IsOldNews(entry) || entry.WasStreamedToEnd);

    public bool Wants(LoggedEvent entry) =>
        entry.Number >= Next
        && (name is null || name == entry.Event.EventName)
        && start.SharesLinkWith(entry)
        && IsDue(entry);
}

/// <summary>The streams that have not finished, held weakly as one that is never read never finishes.</summary>
internal sealed class OpenStreams
{
    private readonly List<WeakReference<StreamPlace>> _places = [];

    public StreamPlace Add(StreamPlace place)
    {
        _places.Add(new(place));
        return place;
    }

    public void Remove(StreamPlace place) => _places.RemoveAll(held => !held.TryGetTarget(out var one) || one == place);

    public bool AnyWants(LoggedEvent entry)
    {
        foreach (var held in _places)
        {
            if (held.TryGetTarget(out var place) && place.Wants(entry))
            {
                return true;
            }
        }

        return false;
    }
}
