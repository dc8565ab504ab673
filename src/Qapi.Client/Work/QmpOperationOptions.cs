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

    /// <summary>How long a cancelled call waits for the server to stop the work.</summary>
    public TimeSpan CancelTimeout
    {
        get;
        init => field = Waits.Limit(value);
    } = TimeSpan.FromSeconds(30);
}
