namespace Qapi.Client;

/// <summary>Follows one migration. It asks, as the MIGRATION event comes only if a capability is on.</summary>
internal sealed class MigrationRun(QmpConnection connection, QmpMigrationOptions options)
{
    private const string Subject = "The migration";

    private readonly QapiConnection _commands = connection.ForOwnCommands();

    public async Task<QmpProgress> RunAsync(
        Func<CancellationToken, Task> start,
        IProgress<QmpProgress>? progress,
        CancellationToken cancellation
    )
    {
        var wasIdle = IsIdle(await QueryAsync(cancellation).ConfigureAwait(false));
        using var events = connection.Subscribe("MIGRATION");
        var hasStarted = false;
        QmpProgress? end;
        try
        {
            await start(cancellation).ConfigureAwait(false);
            hasStarted = true;
            end = await FollowAsync(events, progress, cancellation).ConfigureAwait(false);
        }
        catch (Exception e) when (hasStarted || (wasIdle && e is not QapiCommandException))
        {
            end = await Waits
                .TidyAsync(options.CancelTimeout, token => CancelAsync(events, token))
                .ConfigureAwait(false);

            // If the guest has moved all the same, the caller must know. Without a start, that status may be old.
            if (e is not OperationCanceledException || !hasStarted || end?.Status != "completed")
            {
                throw;
            }
        }

        switch (end.Status)
        {
            case "cancelled":
                throw new QapiOperationException(Subject, "it was cancelled", wasCancelled: true);
            case "failed":
                throw new QapiOperationException(Subject, end.Details.TextOf("error-desc") ?? "QEMU gave no reason");
            default:
                progress?.Report(end);
                return end;
        }
    }

    private static bool IsOver(QmpProgress state) => state.Status is "completed" or "failed" or "cancelled" or "colo";

    private static bool IsIdle(QmpProgress state) => IsOver(state) || state.Status == "none";

    private async Task<QmpProgress> FollowAsync(
        QapiSubscription<QapiEvent> events,
        IProgress<QmpProgress>? progress,
        CancellationToken cancellation
    )
    {
        var isContinued = false;
        while (true)
        {
            var state = await QueryAsync(cancellation).ConfigureAwait(false);
            if (IsOver(state))
            {
                return state;
            }

            progress?.Report(state);
            if (state.Status == "pre-switchover" && !isContinued)
            {
                isContinued = true;
                await (options.BeforeSwitchover?.Invoke(cancellation) ?? Task.CompletedTask).ConfigureAwait(false);
                await _commands
                    .ExecuteAsync("migrate-continue", new() { ["state"] = state.Status }, cancellation)
                    .ConfigureAwait(false);
            }

            await events.NextWithinAsync(options.PollInterval, _ => true, cancellation).ConfigureAwait(false);
        }
    }

    private async Task<QmpProgress?> CancelAsync(QapiSubscription<QapiEvent> events, CancellationToken cancellation)
    {
        for (var isSent = false; ; isSent = true)
        {
            // In postcopy each side has a part of the guest, so cancelling would lose it.
            var state = await QueryAsync(cancellation).ConfigureAwait(false);
            if (IsIdle(state) || state.Status.StartsWith("postcopy", StringComparison.Ordinal))
            {
                return state;
            }

            await (
                isSent
                    ? events.NextWithinAsync(options.PollInterval, _ => true, cancellation)
                    : (Task)_commands.ExecuteAsync("migrate_cancel", null, cancellation)
            ).ConfigureAwait(false);
        }
    }

    private async Task<QmpProgress> QueryAsync(CancellationToken cancellation)
    {
        var info = await _commands.ExecuteAsync("query-migrate", null, cancellation).ConfigureAwait(false);
        var ram = info.Member("ram");
        var total = ram?.IntegerOf("total");

        // Nothing remains during setup either, as the pages have not been counted yet.
        var status = info.TextOf("status") ?? "none";
        var done = status == "setup" ? 0 : total - ram?.IntegerOf("remaining");
        return new(status, done < 0 ? 0 : done, total, info);
    }
}
