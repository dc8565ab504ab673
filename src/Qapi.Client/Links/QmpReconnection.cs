using System.Runtime.CompilerServices;

namespace Qapi.Client;

/// <summary>Follows a connection through the loss and the return of its link.</summary>
/// <remarks>No name here ends in "Async", so none can clash with the method of a schema's command.</remarks>
public static class QmpReconnection
{
    /// <summary>The present state and each later one, in order and with none left out. The last is closed.</summary>
    public static IAsyncEnumerable<QmpConnectionState> WatchStates(
        this QmpConnection connection,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(connection);
        return StatesFromAsync(connection.State, cancellationToken);
    }

    /// <summary>Returns when the connection has a link, which is at once unless it is reconnecting.</summary>
    /// <exception cref="QapiConnectionException">The connection has ended for good.</exception>
    public static async Task WhenConnected(this QmpConnection connection, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(connection);
        while (connection.State is { Status: not QmpConnectionStatus.Connected } state)
        {
            if (state.Status == QmpConnectionStatus.Closed)
            {
                await connection.Completion.ConfigureAwait(false);
                throw new QapiConnectionException($"The connection has ended: {state.Disconnection}");
            }

            await state.Next.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Reads a subscription to its end. Where events are missing it does not throw, but waits until the connection is
    /// back, calls <paramref name="catchUp"/>, and goes on. A gap in which the connection ends only ends the reading.
    /// An earlier loss is still told after that end.
    /// </summary>
    /// <param name="subscription">The events.</param>
    /// <param name="catchUp">
    /// Asks the server for what the missing events would have told. Its exceptions end the reading, except a
    /// <see cref="QapiConnectionException"/> when the link has ended again: the next gap calls it again.
    /// </param>
    /// <param name="cancellationToken">Ends the reading.</param>
    public static IAsyncEnumerable<T> AcrossGaps<T>(
        this QapiSubscription<T> subscription,
        Func<QapiEventsLostException, CancellationToken, Task> catchUp,
        CancellationToken cancellationToken = default
    )
        where T : QapiEvent
    {
        ArgumentNullException.ThrowIfNull(subscription);
        ArgumentNullException.ThrowIfNull(catchUp);
        return ReadAsync(cancellationToken);

        async IAsyncEnumerable<T> ReadAsync([EnumeratorCancellation] CancellationToken cancellation)
        {
            while (await NextAsync(cancellation).ConfigureAwait(false) is { } next)
            {
                yield return next;
            }
        }

        async Task<T?> NextAsync(CancellationToken cancellation)
        {
            while (true)
            {
                try
                {
                    return await subscription.TakeAsync(cancellation).ConfigureAwait(false);
                }
                catch (QapiEventsLostException loss)
                {
                    await CatchUpAsync(subscription, loss, () => catchUp(loss, cancellation), cancellation)
                        .ConfigureAwait(false);
                }
            }
        }
    }

    private static async Task CatchUpAsync<T>(
        QapiSubscription<T> subscription,
        QapiEventsLostException loss,
        Func<Task> catchUp,
        CancellationToken cancellation
    )
        where T : QapiEvent
    {
        QmpConnectionState state;
        while ((state = subscription.Session.State).Status == QmpConnectionStatus.Reconnecting)
        {
            await Task.WhenAny(state.Next, subscription.Disposal).WaitAsync(cancellation).ConfigureAwait(false);
            if (subscription.Disposal.IsCompleted)
            {
                return;
            }
        }

        // The end says more than the gap that it came in. Nothing else would tell of an earlier loss.
        if (state.Status == QmpConnectionStatus.Closed && loss.Count == 0 && loss.Gap == state.Disconnection)
        {
            return;
        }

        try
        {
            await catchUp().ConfigureAwait(false);
        }
        catch (QapiConnectionException) when (state.Status == QmpConnectionStatus.Closed || state.Next.IsCompleted)
        {
            // The subscription tells of that too, in its place among the events.
        }
    }

    private static async IAsyncEnumerable<QmpConnectionState> StatesFromAsync(
        QmpConnectionState state,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        yield return state;
        while (state.Status != QmpConnectionStatus.Closed)
        {
            yield return state = await state.Next.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }
}
