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
        (await commands.AskIfKnownAsync("query-status", cancellation).ConfigureAwait(false))?.TextOf("status")
        == "running";

    /// <summary>Whether the server says that it will not wait for 'migrate-continue'.</summary>
    public async Task<bool> SwitchesUnaskedAsync(CancellationToken cancellation) =>
        await commands.AskIfKnownAsync("query-migrate-capabilities", cancellation).ConfigureAwait(false) is { } all
        && !all.Items()
            .Any(entry =>
                entry.TextOf("capability") == "pause-before-switchover"
                && entry.Member("state")?.ValueKind == JsonValueKind.True
            );

    /// <summary>
    /// Whether a state that was not followed from its start can be that of a guest on its way out. A status stays
    /// "completed" for good: also on the machine that the guest came to, and after a guest that had left was resumed.
    /// </summary>
    public async Task<bool> IsOfDepartureAsync(QmpProgress state, CancellationToken cancellation) =>
        state.Status == "completed"
            ? (await commands.AskAsync("query-status", cancellation).ConfigureAwait(false)).TextOf("status")
                is "postmigrate"
                    or "finish-migrate"
            : state.Status != "none";
}
