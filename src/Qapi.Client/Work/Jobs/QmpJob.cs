namespace Qapi.Client;

/// <summary>
/// A job in the server, such as a backup or a mirror. <see cref="QmpJobs"/> starts one, or attaches to one.
/// </summary>
public sealed class QmpJob : QmpOperation
{
    private readonly JobWork _work;

    internal QmpJob(JobWork work)
        : base(work) => _work = work;

    /// <summary>The job's id in the server.</summary>
    public string Id => _work.Id;

    /// <summary>Switches a mirror or an active commit that is ready to its target. Wait for the outcome next.</summary>
    /// <exception cref="QapiCommandException">The job is not ready.</exception>
    public Task CompleteAsync(CancellationToken cancellationToken = default) =>
        _work.SendAsync("complete", cancellationToken);

    /// <summary>Lets a paused job go on, as after space has been made on its target.</summary>
    /// <exception cref="QapiCommandException">The job is not paused.</exception>
    public Task ResumeAsync(CancellationToken cancellationToken = default) =>
        _work.SendAsync("resume", cancellationToken);

    /// <summary>
    /// Removes the server's record of a job with "auto-dismiss" off, which frees its id. Store the outcome first: a
    /// program that restarts can learn it only from that record. If the record is gone, this does nothing.
    /// </summary>
    /// <exception cref="InvalidOperationException">No wait or cancellation has returned a final outcome.</exception>
    public Task DismissAsync(CancellationToken cancellationToken = default) =>
        Follower.HasToldOutcome
            ? _work.DismissAsync(cancellationToken)
            : throw new InvalidOperationException($"{_work.Subject} cannot be dismissed before you have its outcome.");
}
