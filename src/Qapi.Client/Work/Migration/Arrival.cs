using System.Text.Json;

namespace Qapi.Client;

/// <summary>What a migration's destination says of the guest.</summary>
internal sealed class Arrival(QmpConnection destination, QmpMigrationOptions options) : IConnectionListener, IDisposable
{
    /// <summary>Loading the last of a guest takes moments, and the caller's next step is often urgent.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    /// <summary>The source's word is enough for a failure, so a destination that hangs must not hold it up.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromSeconds(2);

    private readonly PatientCommands _commands = new(destination, options);
    private volatile bool _hasFailed;

    public void Listen() => destination.Listeners.Add(this);

    public void Dispose() => destination.Listeners.Remove(this);

    /// <summary>A destination that cannot load the guest exits, and this event is its only last word.</summary>
    public void Hear(QapiEvent @event)
    {
        if (@event.EventName == "MIGRATION")
        {
            _hasFailed = @event.EventData?.TextOf("status") == "failed";
        }
    }

    public void Interrupt() { }

    /// <summary>A machine that has arrived by an earlier migration would pass for this guest.</summary>
    public async Task<bool> IsAwaitingGuestAsync(CancellationToken cancellation) =>
        (await _commands.AskAsync("query-status", cancellation).ConfigureAwait(false)).TextOf("status") == "inmigrate";

    /// <summary>Waits for the destination's word, after the source has sent everything.</summary>
    public async Task<(QmpEnding Ending, string? Reason)> AwaitAsync(CancellationToken cancellation)
    {
        const string Unloadable = "the destination could not load the guest";
        try
        {
            var info = await Deadline
                .RunAsync("The destination's confirmation", options.ArrivalTimeout, PollAsync, cancellation)
                .ConfigureAwait(false);
            return HasArrived(info)
                ? (QmpEnding.Succeeded, null)
                : (QmpEnding.Failed, Unloadable + (info.TextOf("error-desc") is { } error ? ": " + error : ""));
        }
        catch (Exception e) when (e is QapiException or TimeoutException)
        {
            return _hasFailed
                ? (QmpEnding.Failed, Unloadable + ". Its standard error has the reason")
                : (
                    QmpEnding.Unknown,
                    "the source has sent everything, but the destination has not confirmed the guest's arrival. "
                        + $"{e.Message} Make sure that the destination has exited before you resume the source"
                );
        }
    }

    /// <summary>A source can fail or be cancelled after it has sent the last byte.</summary>
    public async Task<bool> HasArrivedAnywayAsync() =>
        await Waits
            .TidyAsync(Glance, async token => HasArrived(await AskAsync(token).ConfigureAwait(false)) ? this : null)
            .ConfigureAwait(false)
            is not null;

    private static bool HasArrived(JsonElement info) => info.TextOf("status") is "completed" or "colo";

    private Task<JsonElement> AskAsync(CancellationToken cancellation) =>
        _commands.AskAsync("query-migrate", cancellation);

    private async Task<JsonElement> PollAsync(CancellationToken cancellation)
    {
        for (var interval = Interval; ; interval = interval < options.PollInterval ? interval * 2 : interval)
        {
            var info = await AskAsync(cancellation).ConfigureAwait(false);
            if (HasArrived(info) || info.TextOf("status") == "failed")
            {
                return info;
            }

            await Task.Delay(interval, cancellation).ConfigureAwait(false);
        }
    }
}
