using System.Collections.Immutable;

namespace Qapi.Client;

/// <summary>
/// Takes work through its steps in a loop of its own. A wait only looks on, so no trouble of a wait reaches the work.
/// </summary>
internal sealed class Follower(Work work)
{
    /// <summary>How long a step waits for the callbacks to have heard of the state that calls for it.</summary>
    private static readonly TimeSpan Courtesy = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly Signal _declined = new();
    private QmpOutcome? _refusal;
    private ImmutableList<Watcher> _watchers = [];
    private Task<QmpOutcome>? _loop;
    private volatile bool _hasToldFailure;

    public Work Work => work;

    /// <summary>
    /// Whether a wait leaves a hook that outlasts the work alone, and waits for it however long it takes.
    /// </summary>
    public bool SeesHooksOut { get; set; }

    /// <summary>Whether a caller has had the final outcome.</summary>
    public bool HasToldOutcome { get; private set; }

    /// <summary>Ends when the latest cancellation has been seen through or declined.</summary>
    public Task Cancellation { get; private set; } = Task.CompletedTask;

    /// <summary>Starts the loop, unless it runs or has reached the final outcome.</summary>
    public Task<QmpOutcome> Follow()
    {
        lock (_lock)
        {
            return _loop is null or { IsCompleted: true, Result.Retry: QmpRetry.Wait }
                ? _loop = Task.Run(LoopAsync)
                : _loop;
        }
    }

    public async Task<QmpOutcome> WaitAsync(IProgress<QmpProgress>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_hasToldFailure)
        {
            _hasToldFailure = false;
            work.Retry();
        }

        var watcher = new Watcher(progress, work.Errors, cancellation);
        ImmutableInterlocked.Update(ref _watchers, all => all.Add(watcher));
        try
        {
            work.Changed.Raise();
            var loop = Follow();
            await Task.WhenAny(loop, watcher.HeldUp).WaitAsync(cancellation).ConfigureAwait(false);
            if (!loop.IsCompleted)
            {
                _hasToldFailure = true;
                throw await watcher.HeldUp.ConfigureAwait(false);
            }

            var outcome = await loop.ConfigureAwait(false);
            await QuietenAsync(watcher, outcome, cancellation).ConfigureAwait(false);
            return Tell(outcome);
        }
        finally
        {
            watcher.Close();
            ImmutableInterlocked.Update(ref _watchers, all => all.Remove(watcher));
        }
    }

    public async Task<QmpOutcome> CancelAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var declined = _declined.Next;
        work.RequestCancel();
        var loop = Follow();
        var settled = Cancellation = Task.WhenAny(loop, declined);
        try
        {
            await settled.WaitAsync(work.Options.CancelTimeout, cancellation).ConfigureAwait(false);
        }
        catch (TimeoutException e)
        {
            var seconds = FormattableString.Invariant($"{work.Options.CancelTimeout.TotalSeconds} s");
            return Tell(work.UnknownForNow($"the server has not confirmed the cancellation within {seconds}", e));
        }

        return Tell(loop.IsCompleted ? await loop.ConfigureAwait(false) : _refusal!);
    }

    /// <summary>
    /// Lets the caller's code end first. The outcome is known by now, so a cancellation only cuts that short.
    /// </summary>
    private async Task QuietenAsync(Watcher watcher, QmpOutcome outcome, CancellationToken cancellation)
    {
        var isOver = outcome.Retry != QmpRetry.Wait;
        if (isOver && outcome.Ending != QmpEnding.Succeeded && !SeesHooksOut)
        {
            work.HaltHooks();
        }

        await (isOver && !Hooks.IsCaller ? work.Hooks.Idle : Task.CompletedTask)
            .WaitAsync(SeesHooksOut ? Timeout.InfiniteTimeSpan : work.Options.CancelTimeout, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (outcome is { Ending: QmpEnding.Succeeded, State: { } end })
        {
            _ = watcher.Offer(end);
        }

        await watcher.Reports.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private QmpOutcome Tell(QmpOutcome outcome)
    {
        HasToldOutcome |= outcome.Retry == QmpRetry.None;
        return outcome.With(work.Errors.All);
    }

    private async Task<QmpOutcome> LoopAsync()
    {
        QmpOutcome outcome;
        try
        {
            outcome = await FollowToEndAsync().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            outcome = work.Disposal.IsCancellationRequested
                ? new(work.JobId, QmpEnding.Unknown, "its handle was disposed", work.State) { Retry = QmpRetry.Attach }
                : await RecallAsync(e).ConfigureAwait(false);
        }

        if (outcome.Retry != QmpRetry.Wait)
        {
            work.Conclude();
        }

        return outcome;
    }

    private async Task<QmpOutcome> RecallAsync(Exception trouble)
    {
        QmpOutcome? recalled = null;
        try
        {
            recalled = await work.RecallAsync().ConfigureAwait(false);
        }
        catch (Exception)
        {
            // The first trouble is the one to tell.
        }

        return recalled ?? work.UnknownForNow($"the server could not be asked. {trouble.Message}", trouble);
    }

    private async Task<QmpOutcome> FollowToEndAsync()
    {
        while (true)
        {
            var changed = work.Changed.Next;
            work.Disposal.ThrowIfCancellationRequested();
            if (await work.LookAsync().ConfigureAwait(false) is { } outcome)
            {
                return outcome;
            }

            if (work.Hooks.Idle.IsCompleted)
            {
                await Task.WhenAll(_watchers.Select(watcher => watcher.Offer(work.State!)))
                    .WaitAsync(Courtesy)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await StepAsync().ConfigureAwait(false);
            await changed.WaitAsync(work.Options.PollInterval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task StepAsync()
    {
        var isCancelling = work.IsCancelling;
        try
        {
            if (isCancelling && await work.StopAsync().ConfigureAwait(false) is { } reason)
            {
                Decline(reason, new OperationCanceledException());
            }
            else if (work.MayAdvance)
            {
                await work.AdvanceAsync().ConfigureAwait(false);
            }
        }
        catch (QmpStepException e) when (isCancelling)
        {
            Decline($"the server refuses to cancel it. {e.InnerException!.Message}", e.InnerException);
        }
        catch (QmpStepException e)
        {
            _watchers.ForEach(watcher => watcher.Tell(e));
        }
    }

    private void Decline(string reason, Exception cause)
    {
        _refusal = work.UnknownForNow(reason, cause);
        _declined.Raise();
    }
}
