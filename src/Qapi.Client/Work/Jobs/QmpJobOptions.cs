namespace Qapi.Client;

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
