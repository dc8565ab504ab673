namespace Qapi.Client;

/// <summary>
/// The events that a connection receives from the moment of subscribing, in order and each once, whatever other readers
/// do. They wait here until they are read.
/// </summary>
/// <remarks>
/// A read throws <see cref="QapiEventsLostException"/> in place of events that did not fit, and
/// <see cref="QapiFormatException"/> in place of one that does not match its type. The next read goes on after them.
/// </remarks>
/// <typeparam name="T">The type of the events.</typeparam>
public sealed class QapiSubscription<T> : IAsyncEnumerable<T>, IDisposable
    where T : QapiEvent
{
    private readonly EventLog _log;
    private readonly EventQueue _queue;
    private readonly Func<QapiEvent, T> _read;
    private volatile bool _isDisposed;

    internal QapiSubscription(EventLog log, string[] names, Func<QapiEvent, T> read) =>
        (_log, _queue, _read) = (log, log.Subscribe(names), read);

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
        while (await _queue.TakeAsync(cancellationToken).ConfigureAwait(false) is { } raw)
        {
            if (_read(raw) is var next && match(next))
            {
                return next;
            }
        }

        ObjectDisposedException.ThrowIf(_isDisposed, this);
        throw new QapiConnectionException($"The connection ended before {_queue.Awaited} came.");
    }

    /// <summary>Reads events until the connection ends or the subscription is disposed.</summary>
    public async IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        while (await _queue.TakeAsync(cancellationToken).ConfigureAwait(false) is { } raw)
        {
            yield return _read(raw);
        }
    }

    /// <summary>Ends the subscription, and drops the events that it holds.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        _log.Unsubscribe(_queue);
    }
}
