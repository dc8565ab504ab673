using System.Diagnostics;

namespace Qapi.Client;

/// <summary>Makes the links of a connection after its first, with growing pauses.</summary>
internal sealed class Reconnector(Opener opener, QapiConnectionOptions options, QmpReconnectOptions policy)
{
    /// <summary>A healthy server is silent for a moment too, and must not be called busy for that.</summary>
    private static readonly TimeSpan TellingSilence = TimeSpan.FromMilliseconds(250);

    private volatile Try? _underWay;
    private TimeSpan _delay = policy.FirstDelay;
    private long _linkStart = Stopwatch.GetTimestamp();

    /// <exception cref="QapiConnectionException">The program's own function has failed.</exception>
    public bool IsWantedAfter(QmpDisconnection end)
    {
        try
        {
            return policy.When(end);
        }
        catch (Exception e)
        {
            throw new QapiConnectionException(
                $"The connection has ended, as {nameof(QmpReconnectOptions)}.{nameof(policy.When)} threw: {e.Message}",
                e
            );
        }
    }

    /// <param name="explain">Is given a function that says why there is no link yet.</param>
    /// <param name="disposal">Ends the tries.</param>
    /// <exception cref="QapiConnectionException">It has given up.</exception>
    public async Task<QmpLink> ConnectAsync(Action<Func<QapiConnectionException>> explain, CancellationToken disposal)
    {
        // A server that takes each connection and drops it at once must not be tried at the quickest pace for ever.
        _delay = Stopwatch.GetElapsedTime(_linkStart) >= policy.LongestDelay ? policy.FirstDelay : _delay;
        Exception? failure = null;
        explain(() => new($"The connection is reconnecting.{LastTry(TellingSilence)}", failure));
        try
        {
            return await Deadline
                .RunAsync("A new link", policy.GiveUpAfter, KeepTryingAsync, disposal)
                .ConfigureAwait(false);
        }
        catch (TimeoutException e)
        {
            var reason = LastTry(failure is null ? TimeSpan.Zero : TellingSilence);
            throw new QapiConnectionException($"The connection has given up. {e.Message}{reason}", failure ?? e);
        }
        catch (ObjectDisposedException e) when (opener.Route == Route.Listener)
        {
            throw new QapiConnectionException("The connection cannot reconnect, as its listener is disposed.", e);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            throw new QapiConnectionException($"The connection cannot reconnect. {e.Message}", e);
        }

        // A try at a busy monitor lasts as long as the connect timeout, which may be longer than the whole gap.
        string LastTry(TimeSpan leastAge) =>
            _underWay?.ExplanationAfter(leastAge) is { Length: > 0 } met ? $" The last try is unanswered.{met}"
            : failure is null ? ""
            : $" The last try failed: {failure.Message}";

        async Task<QmpLink> KeepTryingAsync(CancellationToken cancellation)
        {
            while (true)
            {
                _delay = Deadline.Shorter(_delay, policy.LongestDelay);
                await Task.Delay(_delay, cancellation).ConfigureAwait(false);
                _delay *= 2;
                try
                {
                    var link = await TryAsync(cancellation).ConfigureAwait(false);
                    (_linkStart, _underWay) = (Stopwatch.GetTimestamp(), null);
                    return link;
                }
                catch (Exception e) when (e is QapiException or TimeoutException)
                {
                    (failure, _underWay) = (e, null);
                }
            }
        }
    }

    private async Task<QmpLink> TryAsync(CancellationToken cancellation)
    {
        // The timeout starts when QEMU comes. One that came just before it ended would be hung up on, and stay away.
        var accepted =
            opener.Route == Route.Listener ? await opener.OpenAsync(options, cancellation).ConfigureAwait(false) : null;
        var way = accepted is null ? opener : opener with { OpenAsync = (_, _) => Task.FromResult(accepted) };
        var dialer = new Dialer<QmpLink>(way, options, QmpNegotiation.Handshake)
        {
            RetriesFailure = false,
            RetriesSilence = true,
        };
        _underWay = new(dialer, Stopwatch.GetTimestamp());
        try
        {
            return await dialer.ConnectAsync(cancellation).ConfigureAwait(false);
        }
        catch
        {
            accepted?.Close();
            throw;
        }
    }

    private sealed record Try(Dialer<QmpLink> Dialer, long Start)
    {
        public string ExplanationAfter(TimeSpan age) =>
            Stopwatch.GetElapsedTime(Start) >= age ? Dialer.Explanation() : "";
    }
}
