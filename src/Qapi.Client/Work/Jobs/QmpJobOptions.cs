namespace Qapi.Client;

/// <summary>How a job is run.</summary>
public sealed class QmpJobOptions : QmpOperationOptions
{
    /// <summary>
    /// Runs once when a mirror or an active commit is ready, in place of completing it, which switches to the target.
    /// A wait then goes on until the job ends.
    /// </summary>
    public Func<CancellationToken, Task>? WhenReady { get; init; }

    /// <summary>Runs once before the job is finalized. The job must have "auto-finalize" off.</summary>
    public Func<CancellationToken, Task>? BeforeFinalize { get; init; }
}
