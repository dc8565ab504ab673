using System.Diagnostics;

namespace Qapi.Client;

/// <summary>What a migration's destination says of the guest.</summary>
internal sealed class Arrival(QmpConnection destination, QmpMigrationOptions options) : IConnectionListener, IDisposable
{
    private const string Unloadable = "the destination could not load the guest";

    /// <summary>Loading the last of a guest takes moments, and the caller's next step is often urgent.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    /// <summary>How long a connection may take to reach the destination after the source's end.</summary>
    private static readonly TimeSpan Transit = TimeSpan.FromSeconds(2);

    private readonly PatientCommands _commands = new(destination, options);
    private volatile bool _hasFailed;

    /// <summary>Whether it has had a guest, which may have run there.</summary>
    public bool HasRun { get; private set; }

    /// <summary>Set once the link to the destination has ended.</summary>
    public QapiConnectionException? Loss { get; private set; }

    public void Listen()
    {
        destination.Listeners.Add(this);
        if (destination.State.Status != QmpConnectionStatus.Connected)
        {
            Interrupt();
        }
    }

    public void Dispose() => destination.Listeners.Remove(this);

    /// <summary>A destination that cannot load the guest exits, and an event is its only last word.</summary>
    public void Hear(QapiEvent @event)
    {
        HasRun |= @event.EventName == "RESUME";
        if (@event.EventName == "MIGRATION")
        {
            var status = @event.EventData?.TextOf("status");
            _hasFailed = status == "failed";
            HasRun |= status == "completed";
        }
    }

    public void Interrupt()
    {
        Loss = new("The destination's connection has ended.");
        Dispose();
    }

    /// <summary>A machine that has arrived by an earlier migration would pass for this guest.</summary>
    public async Task<bool> IsAwaitingGuestAsync(CancellationToken cancellation) =>
        await IsEmptyAsync(cancellation).ConfigureAwait(false)
        || MigrationCommands.IsPostcopy(await StatusAsync("query-migrate", cancellation).ConfigureAwait(false));

    public async Task<bool> HasFailedAsync(CancellationToken cancellation) =>
        await StatusAsync("query-migrate", cancellation).ConfigureAwait(false) == "failed";

    /// <summary>Waits for the destination's word, after the source has ended.</summary>
    /// <param name="isExpected">Whether the guest may be on its way, which a tunnel can make a long one.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <returns>Null if the guest has arrived, or else why it will not.</returns>
    /// <exception cref="QapiException">The destination could not be asked.</exception>
    /// <exception cref="TimeoutException">It has not decided in time.</exception>
    public async Task<string?> AwaitAsync(bool isExpected, CancellationToken cancellation)
    {
        try
        {
            return await Deadline
                .RunAsync("Its answer", options.ArrivalTimeout, token => PollAsync(isExpected, token), cancellation)
                .ConfigureAwait(false);
        }
        catch (Exception e) when (_hasFailed && e is QapiException or TimeoutException)
        {
            return Unloadable + ". Its standard error has the reason";
        }
    }

    private async Task<bool> IsEmptyAsync(CancellationToken cancellation) =>
        await StatusAsync("query-status", cancellation).ConfigureAwait(false) == "inmigrate";

    private async Task<string?> StatusAsync(string query, CancellationToken cancellation) =>
        (await _commands.AskAsync(query, cancellation).ConfigureAwait(false)).TextOf("status");

    private async Task<string?> PollAsync(bool isExpected, CancellationToken cancellation)
    {
        long? untouchedSince = null;
        for (var interval = Interval; ; interval = interval < options.PollInterval ? interval * 2 : interval)
        {
            var info = await _commands.AskAsync("query-migrate", cancellation).ConfigureAwait(false);
            switch (info.TextOf("status"))
            {
                case "completed" or "colo":
                    return null;
                case "failed" or "cancelled":
                    // A machine shows its own departure in place of its guest's arrival.
                    HasRun |= !await IsEmptyAsync(cancellation).ConfigureAwait(false);
                    return Unloadable + (info.TextOf("error-desc") is { } error ? ": " + error : "");
                case null
                or "none"
                or "setup"
                    when !isExpected && Stopwatch.GetElapsedTime(untouchedSince ??= Stopwatch.GetTimestamp()) > Transit:
                    return "nothing has reached the destination";
            }

            await Task.Delay(interval, cancellation).ConfigureAwait(false);
        }
    }
}
