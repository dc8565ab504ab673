namespace Qapi.Client;

/// <summary>How a migration is run.</summary>
public sealed class QmpMigrationOptions : QmpOperationOptions
{
    /// <summary>
    /// Runs once, while the guest is paused, before the migration is continued. It needs the capability
    /// "pause-before-switchover".
    /// </summary>
    public Func<CancellationToken, Task>? BeforeSwitchover { get; init; }

    /// <summary>
    /// The destination's monitor. With it, the migration succeeds only if the guest has arrived. Without it, success
    /// means that the source has sent everything, unless the capability "return-path" is on.
    /// </summary>
    public QmpConnection? Destination { get; init; }

    /// <summary>How long the destination may take to say whether it has the guest, once the source has ended.</summary>
    public TimeSpan ArrivalTimeout
    {
        get;
        init => field = Waits.Limit(value);
    } = TimeSpan.FromMinutes(1);
}
