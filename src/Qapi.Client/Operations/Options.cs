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

/// <summary>How a job is run.</summary>
public sealed class QmpJobOptions : QmpOperationOptions
{
    /// <summary>
    /// Runs once when a mirror or an active commit is ready, in place of completing it, which switches to the target.
    /// The call then goes on until the job ends.
    /// </summary>
    public Func<CancellationToken, Task>? WhenReady { get; init; }

    /// <summary>Runs once before a job with "auto-finalize" off is finalized.</summary>
    public Func<CancellationToken, Task>? BeforeFinalize { get; init; }
}

/// <summary>How a migration is run.</summary>
public sealed class QmpMigrationOptions : QmpOperationOptions
{
    /// <summary>Runs once before a migration with "pause-before-switchover" on is continued.</summary>
    public Func<CancellationToken, Task>? BeforeSwitchover { get; init; }
}

/// <summary>How a program is run in a guest.</summary>
public sealed class QapiProgramOptions
{
    /// <summary>The program's standard input.</summary>
    public ReadOnlyMemory<byte> Input { get; init; }

    /// <summary>The program's whole environment, as "NAME=value". By default it has the agent's.</summary>
    public IReadOnlyList<string>? Environment { get; init; }

    /// <summary>For the whole call. It may be infinite.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = Waits.Limit(value);
    } = TimeSpan.FromMinutes(10);
}

/// <summary>How a file is copied from or to a guest.</summary>
public sealed class QapiCopyOptions
{
    /// <summary>The most bytes that are taken from the guest.</summary>
    public long MaxLength
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            field = value;
        }
    } = 1L << 30;

    /// <summary>The bytes in one command, up to 32 MiB.</summary>
    public int ChunkSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, 32 << 20);
            field = value;
        }
    } = 1 << 20;

    /// <summary>For the whole call. It may be infinite.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = Waits.Limit(value);
    } = TimeSpan.FromHours(1);
}
