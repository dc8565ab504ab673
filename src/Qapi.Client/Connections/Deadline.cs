namespace Qapi.Client;

internal static class Deadline
{
    /// <summary>Runs work with a token that the timeout cancels too, and tells the two causes apart.</summary>
    public static async Task<T> RunAsync<T>(
        string awaited,
        TimeSpan timeout,
        Func<CancellationToken, Task<T>> work,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(timeout);
        try
        {
            return await work(limited.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (limited.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new TimeoutException(Missed(awaited, timeout));
        }
    }

    public static string Missed(string awaited, TimeSpan timeout) =>
        FormattableString.Invariant($"{awaited} did not come within {timeout.TotalSeconds} s.");

    public static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;

    /// <summary>Says that nobody may be left to hear of this task's failure.</summary>
    public static T Observed<T>(this T task)
        where T : Task
    {
        _ = task.ContinueWith(
            static failed => failed.Exception,
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnFaulted,
            TaskScheduler.Default
        );
        return task;
    }
}
