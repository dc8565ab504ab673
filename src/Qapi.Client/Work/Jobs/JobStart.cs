using System.Text.Json;

namespace Qapi.Client;

/// <summary>What the command that starts a job says of it.</summary>
/// <param name="Command">The command, which may be a transaction.</param>
/// <param name="Kind">The name of the command, or of the transaction's action.</param>
/// <param name="Arguments">Its arguments.</param>
/// <param name="Siblings">The jobs that fail if this one does.</param>
internal sealed record JobStart(OutgoingCommand Command, string Kind, JsonElement Arguments, string[] Siblings)
{
    /// <summary>These name the job after its device, unless they are given an id.</summary>
    private static readonly string[] BlockKinds =
    [
        "blockdev-backup",
        "blockdev-mirror",
        "block-commit",
        "block-stream",
        "drive-backup",
        "drive-mirror",
    ];

    public bool WaitsToBeFinalized => Arguments.Member("auto-finalize")?.ValueKind == JsonValueKind.False;

    /// <summary>Null if the command does not start this job.</summary>
    public static JobStart? Of(OutgoingCommand command, string id)
    {
        var arguments = command.Arguments;
        (string Kind, JsonElement Data)[] actions =
            command.Name == "transaction"
                ? [.. arguments.ItemsOf("actions").Select(a => (a.TextOf("type") ?? "", a.Member("data") ?? default))]
                : [(command.Name, arguments)];
        var isGrouped = arguments.Member("properties")?.TextOf("completion-mode") == "grouped";
        string[] siblings = isGrouped ? [.. actions.Select(IdOf).OfType<string>().Except([id])] : [];
        return actions
            .Where(action => IdOf(action) == id)
            .Select(action => new JobStart(command, action.Kind, action.Data, siblings))
            .FirstOrDefault();
    }

    /// <summary>The human monitor's commands have no way to turn "auto-finalize" off.</summary>
    public static bool IsByHumanMonitor(OutgoingCommand command) =>
        command.HumanCommand is "drive_backup" or "drive_mirror" or "block_stream";

    private static string? IdOf((string Kind, JsonElement Data) action) =>
        action.Data.TextOf("job-id") ?? (BlockKinds.Contains(action.Kind) ? action.Data.TextOf("device") : null);
}
