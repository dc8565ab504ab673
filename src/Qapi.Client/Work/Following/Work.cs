using System.Diagnostics;

namespace Qapi.Client;

/// <summary>
/// What a <see cref="Follower"/> needs of a job or a migration. Queries decide each step, and events hasten them.
/// </summary>
internal abstract class Work : IConnectionListener, IDisposable
{
    /// <summary>Work may move on between a query and a step, so only a refusal that lasts this long counts.</summary>
    private static readonly TimeSpan Doubt = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _disposal = new();
    private readonly CancellationTokenSource _halt = new();
    private readonly CancellationToken _abandon;
    private readonly CancellationTokenRegistration _abandonment;
    private readonly HashSet<string> _stepsTaken = [];
    private (string Step, string? Status, long Since)? _refusal;

    /// <param name="connection">The monitor.</param>
    /// <param name="jobId">Null for a migration.</param>
    /// <param name="options">The caller's.</param>
    /// <param name="abandon">Says that the work is about to be cancelled, so that it must not be advanced.</param>
    protected Work(QmpConnection connection, string? jobId, QmpOperationOptions options, CancellationToken abandon)
    {
        (Connection, JobId, Options, _abandon) = (connection, jobId, options, abandon);
        _abandonment = abandon.Register(_halt.Cancel);
        (Disposal, Halt) = (_disposal.Token, _halt.Token);
        Commands = new(connection, options);
        Errors = new(Subject, connection.Options.Logger);
        Hooks = new(Subject, Errors, Halt, Disposal);
    }

    public QmpConnection Connection { get; }

    public string? JobId { get; }

    public string Subject => QmpOutcome.SubjectOf(JobId);

    public QmpOperationOptions Options { get; }

    public CallbackErrors Errors { get; }

    public Hooks Hooks { get; }

    /// <summary>Raised when another look may show something new.</summary>
    public Signal Changed { get; } = new();

    public QmpProgress? State { get; protected set; }

    public CancellationToken Disposal { get; }

    public bool IsCancelling { get; private set; }

    public bool MayAdvance =>
        !(Options.WatchOnly || IsCancelling || _abandon.IsCancellationRequested || Disposal.IsCancellationRequested);

    /// <summary>The command that has started it, if that was seen.</summary>
    public abstract OutgoingCommand? Start { get; }

    protected PatientCommands Commands { get; }

    private CancellationToken Halt { get; }

    /// <summary>Asks whether a start has had its effect. The answer follows that to any earlier command.</summary>
    public async Task<bool> ExistsAsync(CancellationToken cancellation)
    {
        var isShown = await IsShownAsync(cancellation).ConfigureAwait(false);
        return Start?.Refusal is null && (Start?.IsAccepted == true || isShown);
    }

    /// <summary>Updates <see cref="State"/>. Gives the outcome if the work is over.</summary>
    public abstract Task<QmpOutcome?> LookAsync();

    /// <summary>The outcome, if what was heard is enough for it without the server.</summary>
    public abstract Task<QmpOutcome?> RecallAsync();

    /// <summary>Takes the step that <see cref="State"/> calls for, if any.</summary>
    /// <exception cref="QmpStepException">It has failed.</exception>
    public abstract Task AdvanceAsync();

    /// <summary>Takes a step towards cancelling. Gives a reason if the work cannot be cancelled.</summary>
    public abstract Task<string?> StopAsync();

    /// <summary>Runs as a wait begins, after the failure of a step has been told.</summary>
    public virtual void Retry() => Hooks.ForgetFailures();

    /// <summary>Runs once, when there is nothing more to learn.</summary>
    public virtual void Conclude() => StopListening();

    public abstract void Hear(QapiEvent @event);

    public abstract Task BeforeSendAsync(OutgoingCommand command, CancellationToken cancellation);

    public void Interrupt()
    {
        StopListening();
        Changed.Raise();
    }

    public void RequestCancel()
    {
        IsCancelling = true;
        HaltHooks();
        Changed.Raise();
    }

    /// <summary>A hook that has ended may have passed its token on, to work that is meant to outlive this.</summary>
    public void HaltHooks() => (Hooks.Idle.IsCompleted ? Task.CompletedTask : _halt.CancelAsync()).Observed();

    public QmpOutcome Outcome(QmpEnding ending, string? reason = null) => new(JobId, ending, reason, State);

    public QmpOutcome UnknownForNow(string reason, Exception? cause = null) =>
        new(JobId, QmpEnding.Unknown, reason, State)
        {
            Retry = cause is QapiConnectionException ? QmpRetry.Attach : QmpRetry.Wait,
            Cause = cause,
        };

    /// <summary>Says that no work was started, and why.</summary>
    public QapiOperationException Refusal(string reason) => new(Subject, reason);

    /// <summary>The token sources have no timer, and hooks may outlive this call, so they are only cancelled.</summary>
    public virtual void Dispose()
    {
        StopListening();
        _abandonment.Unregister();
        _disposal.CancelAsync().Observed();

        HaltHooks();
        Changed.Raise();
    }

    /// <summary>Whether the server shows work that was not there before the start.</summary>
    protected abstract Task<bool> IsShownAsync(CancellationToken cancellation);

    protected void StopListening() => Connection.Listeners.Remove(this);

    /// <summary>A success that has passed a hook is still a success, and the caller is told.</summary>
    protected void NoteIfSkipped(string hook, string cause = "another client or handle let it go on")
    {
        if (!Options.WatchOnly && !Hooks.HasStarted(hook))
        {
            Errors.Add(new InvalidOperationException($"{Subject} ended before {hook} could run: {cause}."));
        }
    }

    /// <summary>
    /// Waits for hooks, or until it is time for another look. Returns whether the step after them may be taken.
    /// </summary>
    protected async Task<bool> PassAsync(Task hooks)
    {
        Task first = Task.WhenAny(hooks, Changed.Next);
        await first.WaitAsync(Doubt, Halt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!MayAdvance || !hooks.IsCompleted)
        {
            return false;
        }

        await hooks.ConfigureAwait(false);
        return true;
    }

    /// <summary>Sends a step's command, unless the server has accepted it before.</summary>
    protected async Task TakeOnceAsync(string step, Func<Task> send)
    {
        if (HasTaken(step))
        {
            return;
        }

        try
        {
            await send().ConfigureAwait(false);
            NoteTaken(step);
        }
        catch (QapiCommandException e)
        {
            if (_refusal is not { } earlier || (earlier.Step, earlier.Status) != (step, State?.Status))
            {
                _refusal = (step, State?.Status, Stopwatch.GetTimestamp());
            }
            else if (Stopwatch.GetElapsedTime(earlier.Since) > Doubt)
            {
                throw new QmpStepException(Subject, $"the step '{step}'", e);
            }
        }
    }

    protected void NoteTaken(string step)
    {
        lock (_stepsTaken)
        {
            _stepsTaken.Add(step);
        }
    }

    protected bool HasTaken(string step)
    {
        lock (_stepsTaken)
        {
            return _stepsTaken.Contains(step);
        }
    }
}
