using System.Text.Json.Serialization;

namespace Qapi.Client;

/// <summary>The ways in which a job or a migration ends.</summary>
public enum QmpEnding
{
    /// <summary>It may have succeeded, and it may still be under way. Destroy nothing, and resume no guest.</summary>
    Unknown,

    /// <summary>It has done its work.</summary>
    Succeeded,

    /// <summary>It has ended with an error, or with that of another job of its transaction.</summary>
    Failed,

    /// <summary>This client or another has stopped it.</summary>
    Cancelled,
}

/// <summary>How an ending that is unknown may yet be learnt.</summary>
public enum QmpRetry
{
    /// <summary>The outcome is final.</summary>
    None,

    /// <summary>The server was silent, or had not finished. Wait again.</summary>
    Wait,

    /// <summary>The link has ended, and the handle with it. Attach again when you are connected.</summary>
    Attach,
}

/// <summary>What has become of a job or a migration.</summary>
public sealed class QmpOutcome
{
    private const string DataKey = "Qapi.Client.QmpOutcome";

    internal QmpOutcome(string? jobId, QmpEnding ending, string? reason, QmpProgress? state) =>
        (JobId, Ending, Reason, State) = (jobId, ending, reason, state);

    /// <summary>The job's id, or null for a migration.</summary>
    public string? JobId { get; }

    /// <summary>How it has ended.</summary>
    public QmpEnding Ending { get; }

    /// <summary>Why, for people. For a failure it has the server's words. It is null for a success.</summary>
    public string? Reason { get; }

    /// <summary>The last state that was seen, if any.</summary>
    public QmpProgress? State { get; }

    /// <summary>Whether and how to ask again. It is <see cref="QmpRetry.None"/> unless the ending is unknown.</summary>
    public QmpRetry Retry { get; internal init; }

    /// <summary>What the caller's own code has thrown on the way. It has no bearing on <see cref="Ending"/>.</summary>
    [JsonIgnore]
    public IReadOnlyList<Exception> CallbackErrors { get; private init; } = [];

    /// <summary>What kept the ending from being known.</summary>
    internal Exception? Cause { get; init; }

    private string Subject => SubjectOf(JobId);

    /// <summary>
    /// The outcome that an exception of a Run…ToEndAsync method carries. Null if no work was started.
    /// </summary>
    public static QmpOutcome? Of(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return exception.Data[DataKey] as QmpOutcome;
    }

    /// <summary>Throws unless the work has succeeded.</summary>
    /// <exception cref="QapiOperationException">It has failed, or was cancelled.</exception>
    /// <exception cref="QmpUnknownOutcomeException">The ending is unknown.</exception>
    public void EnsureSucceeded()
    {
        if (Ending != QmpEnding.Succeeded)
        {
            throw Ending == QmpEnding.Unknown
                ? new QmpUnknownOutcomeException(this)
                : CarriedBy(new QapiOperationException(Subject, Reason!, Ending == QmpEnding.Cancelled));
        }
    }

    /// <summary>A sentence with the job's id, the ending and the reason.</summary>
    public override string ToString() =>
        Ending switch
        {
            QmpEnding.Succeeded => $"{Subject} succeeded",
            QmpEnding.Failed => $"{Subject} failed: {Reason}",
            QmpEnding.Cancelled => $"{Subject} did not finish: {Reason}",
            _ => $"{Subject} has an unknown outcome: {Reason}",
        };

    internal static string SubjectOf(string? jobId) => jobId is null ? "The migration" : $"The job '{jobId}'";

    internal Exception CarriedBy(Exception exception)
    {
        exception.Data[DataKey] = this;
        return exception;
    }

    internal QmpOutcome With(IReadOnlyList<Exception> callbackErrors) =>
        new(JobId, Ending, Reason, State)
        {
            Retry = Retry,
            Cause = Cause,
            CallbackErrors = callbackErrors,
        };
}
