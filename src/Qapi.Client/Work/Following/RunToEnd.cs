using System.Runtime.ExceptionServices;

namespace Qapi.Client;

/// <summary>
/// Sees work through for a caller who gets no handle. So its token cancels the work, and so does a step that fails,
/// which would otherwise leave a job or a paused guest waiting for good.
/// </summary>
internal static class RunToEnd
{
    public static async Task<QmpProgress> RunAsync(
        QmpOperation operation,
        IProgress<QmpProgress>? progress,
        Func<Task> tidy,
        CancellationToken cancellation
    )
    {
        try
        {
            return await SeeThroughAsync(operation, progress, tidy, cancellation).ConfigureAwait(false);
        }
        finally
        {
            // A cancellation that a silent server has not had yet still stands.
            _ = operation.Follower.Cancellation.ContinueWith(
                _ => operation.Dispose(),
                CancellationToken.None,
                TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default
            );
        }
    }

    private static async Task<QmpProgress> SeeThroughAsync(
        QmpOperation operation,
        IProgress<QmpProgress>? progress,
        Func<Task> tidy,
        CancellationToken cancellation
    )
    {
        operation.Follower.SeesHooksOut = true;
        Exception? interruption = null;
        QmpOutcome outcome;
        try
        {
            outcome = await operation.WaitAsync(progress, cancellation).ConfigureAwait(false);
        }
        catch (Exception e) when (e is OperationCanceledException or QmpStepException)
        {
            interruption = e is QmpStepException ? e.InnerException : e;
            outcome = await CancelAsync(operation, progress).ConfigureAwait(false);
        }

        // A server's record is the only evidence of an outcome that is unknown.
        if (outcome.Ending != QmpEnding.Unknown)
        {
            await tidy().ConfigureAwait(false);
        }

        if (Replacement(outcome, interruption) is { } failure)
        {
            ExceptionDispatchInfo.Throw(outcome.CarriedBy(failure));
        }

        outcome.EnsureSucceeded();
        return outcome.State!.Ending(outcome);
    }

    private static async Task<QmpOutcome> CancelAsync(QmpOperation operation, IProgress<QmpProgress>? progress)
    {
        // A cancelled migration resumes the guest, which must not happen while a hook is handing its disks over.
        var work = operation.Follower.Work;
        await work
            .Hooks.Idle.WaitAsync(work.Options.CancelTimeout)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        operation.Follower.SeesHooksOut = false;
        var outcome = await operation.CancelAsync(CancellationToken.None).ConfigureAwait(false);
        return outcome.Ending == QmpEnding.Succeeded
            ? await operation.WaitAsync(progress, CancellationToken.None).ConfigureAwait(false)
            : outcome;
    }

    /// <summary>An exception of the type that callers catch for the cause, where that misleads nobody.</summary>
    private static Exception? Replacement(QmpOutcome outcome, Exception? interruption) =>
        outcome switch
        {
            { Ending: QmpEnding.Cancelled } => interruption,
            { Cause: OperationCanceledException } when interruption is OperationCanceledException e =>
                new OperationCanceledException(outcome.ToString(), e.CancellationToken),
            { Cause: QapiConnectionException e } => new QapiConnectionException(outcome.ToString(), e),
            { Cause: TimeoutException e } => new TimeoutException(outcome.ToString(), e),
            { Cause: QapiOperationException e } => e,
            _ => null,
        };
}
