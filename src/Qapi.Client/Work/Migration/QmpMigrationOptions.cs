namespace Qapi.Client;

/// <summary>How a migration is run.</summary>
public sealed class QmpMigrationOptions : QmpOperationOptions
{
    /// <summary>Runs once before a migration with "pause-before-switchover" on is continued.</summary>
    public Func<CancellationToken, Task>? BeforeSwitchover { get; init; }
}
