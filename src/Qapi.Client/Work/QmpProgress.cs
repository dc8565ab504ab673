using System.Text.Json;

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

    /// <summary>The status and the two numbers.</summary>
    public override string ToString() => $"{Status} {Done}/{Total}";
}
