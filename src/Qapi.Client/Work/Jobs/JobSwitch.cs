using System.Collections.Concurrent;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Finds out whether a mirror or an active commit has switched to its target. 'block-job-cancel' ends a job that is
/// ready with the same events and the same record as 'job-complete' does, but leaves the source in use.
/// </summary>
/// <param name="id">The job's.</param>
/// <param name="callerEnds">Whether the caller ends the job, and so may want only a copy.</param>
internal sealed class JobSwitch(string id, bool callerEnds)
{
    private const string SoftCancel = "block-job-cancel";
    private const string NotSwitched =
        "it was cancelled when ready, so the target is a copy and the source is still in use";
    private const string Untold =
        "the copy is complete, but the server does not say whether the job has switched to it. See which node the "
        + "disk uses";

    private readonly ConcurrentQueue<OutgoingCommand> _endings = [];

    /// <summary>Notes a command with which the program itself ends the job.</summary>
    public void Note(OutgoingCommand command)
    {
        if (
            command.Name is "job-complete" or "block-job-complete" or SoftCancel
            && (command.Arguments.TextOf("id") ?? command.Arguments.TextOf("device")) == id
        )
        {
            _endings.Enqueue(command);
        }
    }

    /// <summary>Judges a job that has ended without an error, and that its handle has not completed.</summary>
    /// <param name="start">Null if the job's start was not seen.</param>
    /// <param name="queryDrives">Gives the reply to 'query-block', or null.</param>
    public async Task<(QmpEnding, string?)> JudgeAsync(JobStart? start, Func<Task<JsonElement?>> queryDrives)
    {
        var accepted = _endings.Where(command => command.IsAccepted).ToList();

        // The program's own cancellation proves nothing: another client's completion may have come first, and stands.
        var isAsAsked =
            accepted.Exists(command => callerEnds || command.Name != SoftCancel) ? true
            : start is not null && await queryDrives().ConfigureAwait(false) is { } drives
                ? HasSwitched(start, [.. drives.Items()])
            : null;
        return isAsAsked switch
        {
            true => (QmpEnding.Succeeded, null),
            false => (QmpEnding.Cancelled, NotSwitched),
            null => (QmpEnding.Unknown, Untold),
        };
    }

    /// <summary>Null if the drives do not show it, as for a node that no device uses directly.</summary>
    private static bool? HasSwitched(JobStart start, List<JsonElement> drives)
    {
        var arguments = start.Arguments;
        var source = arguments.TextOf("device");
        var (node, file) = start.Kind switch
        {
            "blockdev-mirror" => (arguments.TextOf("target"), null),
            "drive-mirror" => (arguments.TextOf("node-name"), arguments.TextOf("target")),
            _ => (arguments.TextOf("base-node"), arguments.TextOf("base")),
        };

        // A target with a drive of its own is in use whether or not the source's drive has switched to it.
        var onTarget = drives.FindAll(drive => Uses(drive, "node-name", node) || Uses(drive, "file", file));
        if (onTarget.Exists(drive => drive.TextOf("device") == source || drive.Member("qdev") is not null))
        {
            return true;
        }

        // A commit may replace a node beneath a filter, and the drive then stays on that filter either way.
        var (topNode, topFile) = (arguments.TextOf("top-node"), arguments.TextOf("top"));
        if (start.Kind == "block-commit" && (topNode ?? topFile) is not null)
        {
            return drives.Exists(drive => Uses(drive, "node-name", topNode) || Uses(drive, "file", topFile))
                ? false
                : null;
        }

        var isTargetNamed = node is not null && !drives.Exists(drive => drive.TextOf("device") == node);
        var isOnSource = drives.Exists(drive =>
            Uses(drive, "node-name", source) || (isTargetNamed && drive.TextOf("device") == source)
        );
        return isOnSource && arguments.Member("replaces") is null ? false : null;
    }

    private static bool Uses(JsonElement drive, string key, string? name) =>
        name is not null && drive.Member("inserted")?.TextOf(key) == name;
}
