namespace Qapi.Client;

/// <summary>Decides how a job that is over has ended, as far as errors and cancellations go.</summary>
internal static class JobVerdict
{
    /// <summary>All that the record of a cancelled job says of it.</summary>
    private const string CancelledError = "Operation canceled";

    /// <param name="history">What was heard.</param>
    /// <param name="record">The job's entry in <paramref name="jobs"/>, if it still has one.</param>
    /// <param name="jobs">The server's list after the end. Null if it could not be had.</param>
    /// <param name="hasCancelled">Whether the server has accepted this handle's cancellation.</param>
    public static (QmpEnding Ending, string? Reason) Of(
        JobHistory history,
        QmpProgress? record,
        Dictionary<string, QmpProgress>? jobs,
        bool hasCancelled
    )
    {
        var heardError = history.End?.Details.TextOf("error");
        var error = record?.Details.TextOf("error") ?? heardError;

        // An end without a "type" is from JOB_STATUS_CHANGE, which has no place for an error.
        var isErrorLost = record is null && history.End?.Details.Member("type") is null;
        if (history.WasCancelled || (error == CancelledError && heardError is null))
        {
            return hasCancelled && !history.KnowsCompanions ? Cancelled : OfAborted(history, jobs, hasCancelled);
        }

        return error is not null ? (QmpEnding.Failed, error)
            : !isErrorLost ? (QmpEnding.Succeeded, null)
            : history.HasAborted && hasCancelled ? Cancelled
            : history.HasAborted
                ? (QmpEnding.Failed, "it was aborted, and another client has dismissed it with its error")
            : history is { End: not null, WasSeenAlive: true } ? (QmpEnding.Succeeded, null)
            : (QmpEnding.Unknown, "its record is gone, and its end was not heard");
    }

    private static (QmpEnding, string?) Cancelled => (QmpEnding.Cancelled, "it was cancelled");

    /// <summary>When one job of a transaction fails, the server reports the others as cancelled.</summary>
    private static (QmpEnding, string?) OfAborted(
        JobHistory history,
        Dictionary<string, QmpProgress>? jobs,
        bool hasCancelled
    )
    {
        var listed = (jobs ?? [])
            .Where(job => job.Key != history.Id && JobHistory.IsBackup(job.Value))
            .Select(job => (Id: job.Key, Error: job.Value.Details.TextOf("error")));
        var (culprit, error) = history
            .CompanionErrors.Select(heard => (Id: heard.Key, Error: (string?)heard.Value))
            .Concat(listed)
            .FirstOrDefault(job =>
                job.Error is not (null or CancelledError) && history.Companions?.Contains(job.Id) != false
            );
        if (culprit is not null && history.Companions is null)
        {
            return (
                QmpEnding.Unknown,
                $"it has not succeeded. It was cancelled, or is of a transaction with the job '{culprit}', which "
                    + $"failed: {error}"
            );
        }

        if (culprit is not null)
        {
            var relation = history.KnowsCompanions ? "of its transaction" : "that seems to be of its transaction";
            return (QmpEnding.Failed, $"the job '{culprit}' {relation} failed: {error}");
        }

        // The event of the job that failed may come after this job's.
        return jobs is null && !hasCancelled && history.Companions is not []
            ? (QmpEnding.Unknown, "it has not succeeded, but another job's failure may be the cause")
            : Cancelled;
    }
}
