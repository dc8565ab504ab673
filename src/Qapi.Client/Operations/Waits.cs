namespace Qapi.Client;

internal static class Waits
{
    public static TimeSpan Positive(TimeSpan value)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, TimeSpan.FromDays(30));
        return value;
    }

    public static TimeSpan Limit(TimeSpan value) => value == Timeout.InfiniteTimeSpan ? value : Positive(value);

    /// <summary>
    /// Tidies up after a failure, for a limited time. Its own failure gives null, so as not to hide the first.
    /// </summary>
    public static async Task<T?> TidyAsync<T>(TimeSpan timeout, Func<CancellationToken, Task<T?>> tidy)
        where T : class
    {
        using var limited = new CancellationTokenSource(timeout);
        try
        {
            return await tidy(limited.Token).ConfigureAwait(false);
        }
        catch (Exception e) when (e is QapiException or TimeoutException or OperationCanceledException)
        {
            return null;
        }
    }
}
