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
}
