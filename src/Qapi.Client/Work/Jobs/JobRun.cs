namespace Qapi.Client;

/// <summary>Takes one job from its start to its dismissal. Queries decide each step, and events hasten them.</summary>
internal sealed class JobRun(QmpConnection connection, string id, QmpJobOptions options)
{
    private readonly JobCommands _commands = new(connection.ForOwnCommands(), id);
    private readonly HashSet<string> _hooksRun = [];
    private readonly HashSet<string> _verbsDone = [];
    private string? _refusedIn;

    private string Subject => $"The job '{id}'";

    public async Task<QmpProgress> RunAsync(
        Func<CancellationToken, Task> start,
        IProgress<QmpProgress>? progress,
        CancellationToken cancellation
    )
    {
        // Every event of an earlier job with this id precedes a reply that no longer lists it.
        if (await _commands.QueryAsync(cancellation).ConfigureAwait(false) is { } other)
        {
            throw new QapiOperationException(Subject, $"another job has this id, and is {other.Status}");
        }

        using var events = new JobEvents(connection, id);
        var hasStarted = false;
        QmpProgress? end;
        try
        {
            await start(cancellation).ConfigureAwait(false);
            hasStarted = true;
            end = await FollowAsync(events, progress, AdvanceAsync, cancellation).ConfigureAwait(false);
        }
        catch (QapiConnectionException)
        {
            if ((end = await events.ReadToEndAsync().ConfigureAwait(false)) is null)
            {
                throw;
            }
        }
        catch (Exception e) when (hasStarted || e is not QapiCommandException)
        {
            // A refused start has made no job, and one with this id would be somebody else's.
            end = await Waits
                .TidyAsync(options.CancelTimeout, token => FollowAsync(events, null, CancelAsync, token))
                .ConfigureAwait(false);
            if (e is not OperationCanceledException || end is null || FailureOf(end, events) is not null)
            {
                throw;
            }
        }

        if (FailureOf(end, events) is { } failure)
        {
            throw failure;
        }

        progress?.Report(end!);
        return end!;
    }

    /// <summary>An end without a "type" is from JOB_STATUS_CHANGE, which has no place for an error.</summary>
    private QapiOperationException? FailureOf(QmpProgress? end, JobEvents events) =>
        end is null ? new(Subject, "the server knows no job with this id; give the start command the same one")
        : events.WasCancelled ? new(Subject, "it was cancelled", wasCancelled: true)
        : (end.Details.TextOf("error") ?? events.End?.Details.TextOf("error")) is { } error ? new(Subject, error)
        : events.HasAborted && end.Details.Member("type") is null
            ? new(Subject, "it was aborted, and another client has dismissed it with its error")
        : null;

    /// <summary>Gives the job's last state, or null if there never was one.</summary>
    private async Task<QmpProgress?> FollowAsync(
        JobEvents events,
        IProgress<QmpProgress>? progress,
        Func<string, CancellationToken, Task> advance,
        CancellationToken cancellation
    )
    {
        while (await _commands.QueryAsync(cancellation).ConfigureAwait(false) is { } state)
        {
            if (state.Status == "concluded")
            {
                await events.ReadToEndAsync().ConfigureAwait(false);
                await DismissAsync().ConfigureAwait(false);
                return state;
            }

            progress?.Report(state);
            var isReady = events.WasReady && state.Status == "running" && state.Details.Member("status") is null;
            await advance(isReady ? "ready" : state.Status, cancellation).ConfigureAwait(false);
            await events.TakeAsync(options.PollInterval, cancellation).ConfigureAwait(false);
        }

        return await events.ReadToEndAsync().ConfigureAwait(false);
    }

    private async Task AdvanceAsync(string status, CancellationToken cancellation)
    {
        var (hook, verb) = status switch
        {
            "ready" => (options.WhenReady, options.WhenReady is null ? "complete" : null),
            "pending" => (options.BeforeFinalize, "finalize"),
            _ => (null, null),
        };
        if (hook is not null && _hooksRun.Add(status))
        {
            await hook(cancellation).ConfigureAwait(false);
        }

        await SendOnceAsync(verb, status, cancellation).ConfigureAwait(false);
    }

    private Task CancelAsync(string status, CancellationToken cancellation) =>
        SendOnceAsync(status == "aborting" ? null : "cancel", status, cancellation);

    /// <summary>A job may move on between a query and a verb, so only a second refusal in one state counts.</summary>
    private async Task SendOnceAsync(string? verb, string status, CancellationToken cancellation)
    {
        var refusedBefore = _refusedIn == status;
        _refusedIn = null;
        if (verb is null || _verbsDone.Contains(verb))
        {
            return;
        }

        try
        {
            await _commands.SendAsync(verb, cancellation).ConfigureAwait(false);
            _verbsDone.Add(verb);
        }
        catch (QapiCommandException) when (!refusedBefore)
        {
            _refusedIn = status;
        }
    }

    private async Task DismissAsync()
    {
        try
        {
            await _commands.SendAsync("dismiss", CancellationToken.None).ConfigureAwait(false);
        }
        catch (QapiException)
        {
            // Another client has dismissed it, or the server is gone. The outcome stands.
        }
    }
}
