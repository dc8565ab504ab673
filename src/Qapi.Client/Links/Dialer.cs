using System.Diagnostics;

namespace Qapi.Client;

/// <summary>The first exchange with a server.</summary>
/// <param name="Awaited">What the server says first, for a timeout's message.</param>
/// <param name="RunAsync">Runs it. The action is for when the server has greeted.</param>
/// <param name="Greets">Whether a healthy server speaks at once. A guest agent is silent while its guest boots.</param>
internal sealed record Handshake<T>(
    string Awaited,
    Func<Transport, Action, CancellationToken, Task<T>> RunAsync,
    bool Greets
);

/// <summary>Reaches a server and shakes hands within the connect timeout, or says why that has failed.</summary>
internal sealed class Dialer<T>(Opener opener, QapiConnectionOptions options, Handshake<T> handshake)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestPatience = TimeSpan.FromMinutes(1);

    private QapiConnectionException? _absence;
    private QapiConnectionException? _hangUp;
    private Try? _current;

    /// <summary>Whether a server that is absent or hangs up is tried again.</summary>
    public bool RetriesFailure { get; init; } = options.WaitForServer && opener.CanReopen;

    /// <summary>Whether a connection on which the server stays silent is replaced.</summary>
    public bool RetriesSilence { get; init; } = options.WaitForServer;

    public async Task<T> ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            return await Deadline
                .RunAsync(handshake.Awaited, options.ConnectTimeout, KeepTryingAsync, cancellation)
                .ConfigureAwait(false);
        }
        catch (TimeoutException e)
        {
            var awaited = _current is { WasGreeted: true } ? "The answer to the negotiation" : handshake.Awaited;
            throw new TimeoutException(Deadline.Missed(awaited, options.ConnectTimeout) + Explanation(), e);
        }
    }

    /// <summary>Sentences on what the tries have met, each after a space. They may still be going on.</summary>
    public string Explanation()
    {
        var current = _current;
        var earlier = _hangUp is null ? "" : $" An earlier try failed: {_hangUp.Message}";
        return earlier
            + current switch
            {
                null when _absence is not null => " " + _absence.Message,
                null when _hangUp is null && handshake.Greets && opener.Route == Route.Socket =>
                    " The connection was not accepted. The host may be out of reach, or the monitor busy with another "
                        + "client.",
                null => "",
                { WasGreeted: true } => " The server has greeted." + current.StrayText,
                { StrayText: not "" } => current.StrayText,

                // The timeout may have come in the middle of a try that would have failed like those before it.
                _ when !handshake.Greets || (_hangUp is not null && current.Age < FirstPatience) => "",
                _ => opener.Route switch
                {
                    Route.Listener => " A peer has connected, and is silent.",
                    Route.Pipe => " The pipe is open, and silent. Most likely another client has had the greeting.",
                    _ => " The connection is open, and silent. " + Openers.BusyMonitor,
                },
            };
    }

    private static async Task<bool> OutlastsAsync(Task task, TimeSpan time)
    {
        await task.WaitAsync(time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !task.IsCompleted;
    }

    private async Task<T> KeepTryingAsync(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                var transport = await opener.OpenAsync(options, cancellation).ConfigureAwait(false);
                (_current, _absence) = (new(transport), null);
                return await ShakeHandsAsync(_current, cancellation).ConfigureAwait(false);
            }
            catch (QapiConnectionException e) when (RetriesFailure && e.IsServerAbsent)
            {
                _absence = e;
            }
            catch (QapiConnectionException e)
                when (RetriesFailure && _current is not null && e.InnerException is IOException)
            {
                (_current, _hangUp) = (null, e);
            }

            await Task.Delay(RetryInterval, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// The waits grow, or a server that is only slow would never get to answer. A silent connection is given up only
    /// for a new one, as some servers take no second, and a busy monitor's queue may have no room.
    /// </summary>
    private async Task<T> ShakeHandsAsync(Try current, CancellationToken cancellation)
    {
        var mayReplace = RetriesSilence && handshake.Greets && opener.Route == Route.Socket;
        var patience =
            options.ConnectTimeout == Timeout.InfiniteTimeSpan
                ? FirstPatience
                : Deadline.Shorter(FirstPatience, options.ConnectTimeout / 3);
        try
        {
            var shaking = Start();
            while (mayReplace && await OutlastsAsync(shaking, patience).ConfigureAwait(false))
            {
                patience = Deadline.Shorter(patience * 2, LongestPatience);
                if (await TryOpenBeforeAsync(shaking).ConfigureAwait(false) is { } fresh)
                {
                    current.Replace(fresh);
                    shaking = Start();
                }
            }

            return await shaking.ConfigureAwait(false);
        }
        catch
        {
            current.Transport.Close();
            throw;
        }

        Task<T> Start() =>
            handshake.RunAsync(current.Transport, () => current.WasGreeted = true, cancellation).Observed();
    }

    /// <summary>Null if the server refuses, or if the handshake that is under way ends first.</summary>
    private async Task<Transport?> TryOpenBeforeAsync(Task shaking)
    {
        using var needless = new CancellationTokenSource();
        var opening = opener.OpenAsync(options, needless.Token);
        await Task.WhenAny(opening, shaking).ConfigureAwait(false);
        await needless.CancelAsync().ConfigureAwait(false);
        try
        {
            var fresh = await opening.ConfigureAwait(false);
            if (!shaking.IsCompleted)
            {
                return fresh;
            }

            fresh.Close();
        }
        catch (Exception e) when (e is QapiConnectionException or OperationCanceledException)
        {
            // The silent connection is still the best hope.
        }

        return null;
    }

    /// <summary>A connection that is open, with what came over the silent ones that it has replaced.</summary>
    private sealed class Try(Transport transport)
    {
        private readonly long _start = Stopwatch.GetTimestamp();
        private string _earlierText = "";

        public Transport Transport { get; private set; } = transport;

        public bool WasGreeted { get; set; }

        public TimeSpan Age => Stopwatch.GetElapsedTime(_start);

        public string StrayText => Transport.StrayText is "" ? _earlierText : Transport.StrayText;

        public void Replace(Transport fresh)
        {
            Transport.Close();
            (_earlierText, Transport) = (StrayText, fresh);
        }
    }
}
