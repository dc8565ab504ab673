using System.Text.Json;
using System.Text.Json.Serialization;

namespace Qapi.Client;

/// <summary>How far a job or a migration is.</summary>
public sealed class QmpProgress
{
    internal QmpProgress(string status, long? done, long? total, JsonElement details) =>
        (Status, Done, Total, Details) = (status, done ?? 0, total ?? 0, details);

    /// <summary>The server's word, such as "running", "ready" or "concluded", or a migration's "active".</summary>
    public string Status { get; }

    /// <summary>A job's work so far, in its own unit, or the bytes of memory that need no more sending.</summary>
    public long Done { get; }

    /// <summary>What <see cref="Done"/> is out of. It may change, and is 0 while unknown.</summary>
    public long Total { get; }

    /// <summary>The reply's entry or the event's data that this was read from.</summary>
    public JsonElement Details { get; }

    /// <summary>
    /// The error that has paused the work, for people. It is null if the work runs, or a client paused it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? PauseReason { get; internal init; }

    /// <summary>Whether a job is paused because a disk is full.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsOutOfSpace { get; internal init; }

    /// <summary>In the result of a Run…ToEndAsync method, the outcome, with what the callbacks have thrown.</summary>
    [JsonIgnore]
    public QmpOutcome? Outcome { get; private init; }

    /// <summary>The status, the two numbers, and the reason for a pause.</summary>
    public override string ToString() => $"{Status} {Done}/{Total}{(PauseReason is null ? "" : ": " + PauseReason)}";

    internal QmpProgress Ending(QmpOutcome outcome) => new(Status, Done, Total, Details) { Outcome = outcome };
}
