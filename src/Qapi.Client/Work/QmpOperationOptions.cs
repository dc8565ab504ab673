namespace Qapi.Client;

/// <summary>How a job or a migration is followed.</summary>
public abstract class QmpOperationOptions
{
    private protected QmpOperationOptions() { }

    /// <summary>The longest time between two questions about the progress.</summary>
    public TimeSpan PollInterval
    {
        get;
        init => field = Waits.Positive(value);
    } = TimeSpan.FromMilliseconds(250);

    /// <summary>How long a cancellation waits for the server to stop the work.</summary>
    public TimeSpan CancelTimeout
    {
        get;
        init => field = Waits.Limit(value);
    } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// How long the server may stay silent before a wait ends with an unknown outcome. The work is left alone. By
    /// default it is ten minutes, or the connection's command timeout if that is longer.
    /// </summary>
    public TimeSpan? StallTimeout
    {
        get;
        init => field = value is { } time ? Waits.Limit(time) : null;
    }

    /// <summary>Whether to run no hook and take no step, since another program sees the work through.</summary>
    public bool WatchOnly { get; init; }
}
