namespace Qapi.Client;

/// <summary>
/// A job or a migration, which goes on in the server whatever becomes of this object. The object runs the hooks and
/// takes the steps that the server waits for. Any number of threads may use it at once.
/// </summary>
public abstract class QmpOperation : IDisposable
{
    private protected QmpOperation(Work work) => Follower = new(work);

    /// <summary>The last state that was seen, if any.</summary>
    public QmpProgress? State => Follower.Work.State;

    internal Follower Follower { get; }

    /// <summary>Waits for the end. A failure is an outcome, and no exception.</summary>
    /// <param name="progress">
    /// Hears of each state that is seen, and of the end if that is a success. What it throws goes into
    /// <see cref="QmpOutcome.CallbackErrors"/>.
    /// </param>
    /// <param name="cancellationToken">Ends this wait, and nothing else.</param>
    /// <exception cref="QmpStepException">A hook has thrown, or the server refuses a step.</exception>
    public Task<QmpOutcome> WaitAsync(
        IProgress<QmpProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => Follower.WaitAsync(progress, cancellationToken);

    /// <summary>
    /// Asks the server to stop the work, and waits for the end for up to
    /// <see cref="QmpOperationOptions.CancelTimeout"/>. The work may have succeeded or failed first. A migration in
    /// postcopy, or for which this connection has asked for postcopy, is not stopped.
    /// </summary>
    /// <param name="cancellationToken">Ends this wait. The request stands.</param>
    public Task<QmpOutcome> CancelAsync(CancellationToken cancellationToken = default) =>
        Follower.CancelAsync(cancellationToken);

    /// <summary>
    /// Lets go of the work, which is neither cancelled nor dismissed. A running hook's token is cancelled.
    /// </summary>
    public void Dispose()
    {
        Follower.Work.Dispose();
        GC.SuppressFinalize(this);
    }
}
