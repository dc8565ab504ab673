namespace Qapi.Client;

/// <summary>
/// A step in the chain of the events of one name. All waits for that name walk the same chain, and only they keep it.
/// </summary>
internal sealed class WaitedEvent(LoggedEvent? entry, long count, long bytes)
{
    private volatile WaitedEvent? _next;

    /// <summary>Null at the chain's head.</summary>
    public LoggedEvent? Entry => entry;

    /// <summary>How many events the chain has up to here.</summary>
    public long Count => count;

    /// <summary>The size of the events up to here.</summary>
    public long Bytes => bytes;

    public WaitedEvent? Next => _next;

    public WaitedEvent Append(LoggedEvent next) => _next = new(next, count + 1, bytes + next.Size);
}
