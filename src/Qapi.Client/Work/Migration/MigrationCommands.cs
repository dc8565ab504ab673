using System.Text.Json;

namespace Qapi.Client;

/// <summary>The questions that a migration's source is asked, and what its statuses mean.</summary>
internal sealed class MigrationCommands(PatientCommands commands)
{
    public static bool IsOver(string? status) => status is "completed" or "failed" or "cancelled" or "colo";

    public static bool IsIdle(string? status) => IsOver(status) || status == "none";

    public static bool IsPostcopy(string? status) => status?.StartsWith("postcopy", StringComparison.Ordinal) == true;

    public async Task<QmpProgress> QueryAsync(CancellationToken cancellation)
    {
        var info = await commands.AskAsync("query-migrate", cancellation).ConfigureAwait(false);
        var ram = info.Member("ram");
        var total = ram?.IntegerOf("total");

        // Nothing remains during setup either, as the pages have not been counted yet.
        var status = info.TextOf("status") ?? "none";
        var done = status == "setup" ? 0 : total - ram?.IntegerOf("remaining");
        return new(status, done < 0 ? 0 : done, total, info)
        {
            PauseReason = status == "postcopy-paused" ? info.TextOf("error-desc") ?? "its channel has failed" : null,
        };
    }

    public async Task<bool> IsGuestRunningAsync(CancellationToken cancellation) =>
        await RunStateAsync(cancellation).ConfigureAwait(false) == "running";

    /// <summary>Whether the server will wait for 'migrate-continue'. Null if it does not say.</summary>
    public Task<bool?> PausesAsync(CancellationToken cancellation) =>
        IsOnAsync("pause-before-switchover", cancellation);

    /// <summary>A source resumes its guest after a failure or a cancellation, but not after one in postcopy.</summary>
    public async Task<bool> MayHaveEndedInPostcopyAsync(QmpProgress state, CancellationToken cancellation) =>
        state.Status is "failed" or "cancelled"
        && await IsOnAsync("postcopy-ram", cancellation).ConfigureAwait(false) == true
        && await HasGuestLeftAsync(cancellation).ConfigureAwait(false);

    /// <summary>Saving a snapshot overwrites the status of the last migration with "completed".</summary>
    public async Task<bool> IsOfSnapshotAsync(QmpProgress state, CancellationToken cancellation) =>
        state.Status == "completed"
        && MigrationAge.IsZero(state)
        && await RunStateAsync(cancellation).ConfigureAwait(false) is { } runState
        && !HasLeft(runState)
        && MigrationAge.IsZero(await QueryAsync(cancellation).ConfigureAwait(false));

    /// <summary>
    /// Whether a state that was not followed from its start can be that of a guest on its way out. A status stays
    /// "completed" for good: also on the machine that the guest came to, and after a guest that had left was resumed.
    /// </summary>
    public async Task<bool> IsOfDepartureAsync(QmpProgress state, CancellationToken cancellation) =>
        state.Status == "completed"
            ? await HasGuestLeftAsync(cancellation).ConfigureAwait(false)
            : state.Status != "none";

    private static bool HasLeft(string? runState) => runState is "postmigrate" or "finish-migrate";

    private async Task<bool> HasGuestLeftAsync(CancellationToken cancellation) =>
        HasLeft(await RunStateAsync(cancellation).ConfigureAwait(false));

    private async Task<string?> RunStateAsync(CancellationToken cancellation) =>
        (await commands.AskIfKnownAsync("query-status", cancellation).ConfigureAwait(false))?.TextOf("status");

    /// <summary>Null if the server has no capabilities.</summary>
    private async Task<bool?> IsOnAsync(string capability, CancellationToken cancellation) =>
        (await commands.AskIfKnownAsync("query-migrate-capabilities", cancellation).ConfigureAwait(false))
            ?.Items()
            .Any(entry =>
                entry.TextOf("capability") == capability && entry.Member("state")?.ValueKind == JsonValueKind.True
            );
}
