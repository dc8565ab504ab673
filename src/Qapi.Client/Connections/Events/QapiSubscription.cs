namespace Qapi.Client;

/// <summary>
/// The events that a connection receives from the moment of subscribing, in order and each once, whatever other readers
/// do. They wait here until they are read.
/// </summary>
/// <remarks>
/// A read throws <see cref="QapiEventsLostException"/> in place of events that did not fit or fell into a gap,
/// and <see cref="QapiFormatException"/> in place of one that does not match its type. The next read goes on.
/// </remarks>
/// <typeparam name="T">The type of the events.</typeparam>
public sealed class QapiSubscription<T> : IAsyncEnumerable<T>, IDisposable
    where T : QapiEvent
{
    private readonly EventQueue _queue;
    private readonly Func<QapiEvent, T> _read;
    private readonly TaskCompletionSource _disposal = new(TaskCreationOptions.RunContinuationsAsynchronously);

    internal QapiSubscription(QmpSession session, string[] names, Func<QapiEvent, T> read) =>
        (Session, _queue, _read) = (session, session.Events.Subscribe(names), read);

    internal QmpSession Session { get; }

    internal Task Disposal => _disposal.Task;

    /// <inheritdoc cref="NextAsync(CancellationToken)"/>
    public Task<T> NextAsync() => NextAsync(CancellationToken.None);

    /// <summary>The next event. A call that is cancelled takes none.</summary>
    /// <exception cref="QapiConnectionException">The connection ended first.</exception>
    public Task<T> NextAsync(CancellationToken cancellationToken) => NextAsync(static _ => true, cancellationToken);

    /// <summary>The next event for which <paramref name="match"/> holds. Those before it are passed over.</summary>
    /// <exception cref="QapiConnectionException">The connection ended first.</exception>
    public async Task<T> NextAsync(Func<T, bool> match, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(match);
        while (await TakeAsync(cancellationToken).ConfigureAwait(false) is { } next)
        {
            if (match(next))
            {
                return next;
            }
        }

        ObjectDisposedException.ThrowIf(Disposal.IsCompleted, this);
        throw new QapiConnectionException($"The connection ended before {_queue.Awaited} came.");
    }

    /// <summary>Reads events until the connection ends or the subscription is disposed.</summary>
    public async IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        while (await TakeAsync(cancellationToken).ConfigureAwait(false) is { } next)
        {
            yield return next;
        }
    }

    /// <summary>Ends the subscription, and drops the events that it holds.</summary>
    public void Dispose()
    {
        _disposal.TrySetResult();
        Session.Events.Unsubscribe(_queue);
    }

    /// <summary>The next event, or null if there will be none.</summary>
    internal async Task<T?> TakeAsync(CancellationToken cancellation) =>
        await _queue.TakeAsync(cancellation).ConfigureAwait(false) is { } raw ? _read(raw) : null;
}
