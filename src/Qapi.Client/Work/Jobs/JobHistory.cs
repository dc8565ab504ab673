using System.Collections.Immutable;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// What has been heard and seen of one job. Its record in the server lacks much of this, and a job that dismisses
/// itself leaves no record.
/// </summary>
internal sealed record JobHistory(string Id)
{
    /// <summary>Whether there was any sign of the job.</summary>
    public bool Exists { get; init; }

    public string? Type { get; init; }

    public bool WasReady { get; init; }

    /// <summary>Whether every event has been heard since a time when the job was not yet ready.</summary>
    public bool IsHeardFromStart { get; init; }

    /// <summary>Whether it was seen before its end, so that a failure would be heard, and a hook could run.</summary>
    public bool WasSeenAlive { get; init; }

    public bool HasAborted { get; init; }

    public bool WasCancelled { get; init; }

    /// <summary>"read" or "write", from the latest I/O error.</summary>
    public string? FailedAccess { get; init; }

    /// <summary>From the first event that tells the end.</summary>
    public QmpProgress? End { get; init; }

    /// <summary>Whether its record is gone. A job with its id is then another job.</summary>
    public bool IsGone { get; init; }

    /// <summary>The jobs that are in a transaction with it, or may be. Null if any job may be.</summary>
    public string[]? Companions { get; init; }

    /// <summary>Whether <see cref="Companions"/> is from the command that started it.</summary>
    public bool KnowsCompanions { get; init; }

    public ImmutableDictionary<string, string> CompanionErrors { get; init; } = [];

    /// <summary>A mirror or an active commit ends without an error whether or not it switches to its target.</summary>
    public bool MayHaveBeenReady => WasReady || (!IsHeardFromStart && Type is "mirror" or "commit");

    public static JobHistory BeforeStart(string id) =>
        new(id)
        {
            IsHeardFromStart = true,

            WasSeenAlive = true,
        };

    /// <summary>Gives this very object if the event says nothing new.</summary>
    public JobHistory Hear(QapiEvent @event)
    {
        var name = @event.EventName;
        if (
            (name != "JOB_STATUS_CHANGE" && !name.StartsWith("BLOCK_JOB_", StringComparison.Ordinal))
            || @event.EventData is not { } data
            || (data.TextOf("id") ?? data.TextOf("device")) is not { } subject
        )
        {
            return this;
        }

        if (subject != Id)
        {
            return data.TextOf("error") is { } error && Companions?.Contains(subject) != false
                ? this with
                {
                    CompanionErrors = CompanionErrors.SetItem(subject, error),
                }
                : this;
        }

        var next = IsGone ? this : HearOwn(name, data);
        return next == this ? this : next;
    }

    /// <param name="jobs">The server's list, which has this job.</param>
    public JobHistory See(Dictionary<string, QmpProgress> jobs)
    {
        var state = jobs[Id];
        var isHealthy = state.Status is not ("aborting" or "concluded");

        // Only backups can be in a transaction, and none of them ends while another is healthy.
        var others = jobs.Where(job => job.Key != Id && IsBackup(job.Value) && job.Value.Status != "concluded");
        return this with
        {
            Exists = true,
            Type = state.Details.TextOf("type"),
            WasReady = WasReady || state.Status is "ready" or "standby",
            HasAborted = HasAborted || state.Status == "aborting",
            WasSeenAlive = WasSeenAlive || isHealthy,

            IsHeardFromStart = IsHeardFromStart || state.Status is "created" or "running" or "paused",
            Companions =
                KnowsCompanions ? Companions
                : !IsBackup(state) ? []
                : isHealthy ? [.. others.Select(job => job.Key)]
                : Companions,
        };
    }

    public static bool IsBackup(QmpProgress job) => job.Details.TextOf("type") == "backup";

    private JobHistory HearOwn(string name, JsonElement data)
    {
        var status = data.TextOf("status");
        var isEnd = status == "concluded" || name is "BLOCK_JOB_COMPLETED" or "BLOCK_JOB_CANCELLED";
        return this with
        {
            Exists = true,
            Type = Type ?? data.TextOf("type"),
            WasReady = WasReady || status == "ready" || name == "BLOCK_JOB_READY",
            HasAborted = HasAborted || status == "aborting",
            WasCancelled = WasCancelled || name == "BLOCK_JOB_CANCELLED",
            FailedAccess = name == "BLOCK_JOB_ERROR" ? data.TextOf("operation") : FailedAccess,
            End = End ?? (isEnd ? new("concluded", data.IntegerOf("offset"), data.IntegerOf("len"), data) : null),
            IsGone = status == "null",
        };
    }
}
