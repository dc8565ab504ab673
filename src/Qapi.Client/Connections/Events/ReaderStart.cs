namespace Qapi.Client;

/// <summary>Where the log stood when a stream or a wait began.</summary>
internal readonly record struct ReaderStart(long Next, CommandMark Mark, QmpDisconnection? Gap)
{
    public bool Precedes(LoggedEvent entry) => entry.Number >= Next;

    public bool SharesLinkWith(LoggedEvent entry) => entry.Gap == Gap;

    /// <summary>A stream that logs everything must not take the event of the command that was just sent.</summary>
    public bool IsOldNews(LoggedEvent entry) =>
        !SharesLinkWith(entry) || entry.WasAwaited || (entry.WasStreamed && !Mark.Covers(entry.Number));
}
