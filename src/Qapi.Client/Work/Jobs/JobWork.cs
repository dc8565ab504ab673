using System.Collections.Immutable;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>One job: its state, its steps and its outcome.</summary>
internal sealed class JobWork : Work
{
    private const string WhenReady = nameof(QmpJobOptions.WhenReady);
    private const string BeforeFinalize = nameof(QmpJobOptions.BeforeFinalize);
    private const string NoSuchJob = "the server knows no job with this id; give the start command the same one";

    /// <summary>The events precede the reply that shows the end, so this only passes if there are none.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly QmpJobOptions _options;
    private readonly JobCommands _job;
    private readonly Launch? _launch;
    private readonly JobSwitch _switch;
    private JobHistory _history;
    private JobStart? _start;
    private Dictionary<string, QmpProgress> _jobs = [];
    private volatile bool _isConcluded;

    /// <param name="connection">The monitor.</param>
    /// <param name="id">The job's.</param>
    /// <param name="options">The caller's.</param>
    /// <param name="launch">Null for a job that is attached to.</param>
    /// <param name="abandon">Says that the job is about to be cancelled.</param>
    public JobWork(
        QmpConnection connection,
        string id,
        QmpJobOptions options,
        Launch? launch,
        CancellationToken abandon
    )
        : base(connection, id, options, abandon)
    {
        (_options, _launch, _job) = (options, launch, new(Commands, id));
        _switch = new(id, callerEnds: options.WhenReady is not null);
        _history = launch is null ? new(id) : JobHistory.BeforeStart(id);
    }

    public string Id => JobId!;

    /// <summary>The jobs that were started or attached to in one call, with this one.</summary>
    public IReadOnlyList<JobWork> Group { get; set; } = [];

    public override OutgoingCommand? Start => _start?.Command;

    private JobHistory History => Volatile.Read(ref _history);

    public Task<Dictionary<string, QmpProgress>> ListAsync(CancellationToken cancellation) =>
        _job.ListAsync(cancellation);

    /// <summary>Takes the first look at a job that somebody else has started. Returns whether there is one.</summary>
    public async Task<bool> AttachAsync(CancellationToken cancellation)
    {
        _jobs = await ListAsync(cancellation).ConfigureAwait(false);
        if (!_jobs.TryGetValue(Id, out var state))
        {
            return History.End is not null;
        }

        await SeeAsync(state, cancellation).ConfigureAwait(false);

        // For a job that is over, only the caller's word shows which jobs were its transaction.
        if (Group.Count > 1)
        {
            string[] others = [.. Group.Select(job => job.Id).Except([Id])];
            ImmutableInterlocked.Update(ref _history, old => old with { Companions = old.Companions ?? others });
        }

        if (_options.BeforeFinalize is not null && state.Status is not ("pending" or "aborting" or "concluded"))
        {
            var details = await _job.DetailsAsync(state, cancellation).ConfigureAwait(false);
            if (details?.Member("auto-finalize")?.ValueKind != JsonValueKind.False && History.End is null)
            {
                throw Refusal(
                    $"{BeforeFinalize} would be skipped, as the job finalizes itself. Attach without the hook"
                );
            }
        }

        return true;
    }

    public override void Hear(QapiEvent @event)
    {
        var before = History;
        if (ImmutableInterlocked.Update(ref _history, history => history.Hear(@event)) || IsChangeOfStatus(@event))
        {
            Changed.Raise();
        }

        if (_isConcluded && !before.IsGone && History.IsGone)
        {
            StopListening();
        }
    }

    public override Task BeforeSendAsync(OutgoingCommand command, CancellationToken cancellation)
    {
        if (_launch?.IsSender == true && Start?.IsAccepted != true)
        {
            NoteStart(command);
        }

        if (!History.IsGone)
        {
            _switch.Note(command);
        }

        return Task.CompletedTask;
    }

    public override async Task<QmpOutcome?> LookAsync()
    {
        // The record that attaching has found counts, even if another client dismisses it before the first wait.
        if (State is { Status: "concluded" } found && _jobs.GetValueOrDefault(Id) == found)
        {
            return await JudgeAsync(found, _jobs).ConfigureAwait(false);
        }

        _jobs = await ListAsync(Disposal).ConfigureAwait(false);
        if (Start?.Refusal is { } refusal)
        {
            MarkGone();
            return Outcome(QmpEnding.Failed, refusal);
        }

        // Once its record is gone, a job with its id is another job. The events then have all there is to know.
        if (!_jobs.TryGetValue(Id, out var state) || History.IsGone)
        {
            await AwaitLastEventAsync().ConfigureAwait(false);
            MarkGone();
            return await JudgeAsync(null, _jobs).ConfigureAwait(false);
        }

        await SeeAsync(state, Disposal).ConfigureAwait(false);
        return state.Status == "concluded" ? await JudgeAsync(state, _jobs).ConfigureAwait(false) : null;
    }

    public override async Task<QmpOutcome?> RecallAsync() =>
        History.End is not null
        && await JudgeAsync(null, null).ConfigureAwait(false) is { } outcome
        && outcome.Ending != QmpEnding.Unknown
        && (History.End.Details.Member("type") is not null || !History.HasAborted)
            ? outcome
            : null;

    public override async Task AdvanceAsync()
    {
        // QEMU before 2.2 tells only by an event that a job is ready.
        var isReady = History.WasReady && State!.Status == "running" && State.Details.Member("status") is null;
        if (isReady || State!.Status == "ready")
        {
            await (
                _options.WhenReady is { } hook ? PassAsync(Hooks.Run(WhenReady, hook)) : CompleteAsync()
            ).ConfigureAwait(false);
        }
        else if (State.Status == "pending")
        {
            var peers = Peers().ToList();
            var hooks = Task.WhenAll(peers.Where(IsPending).Select(peer => peer.RunHooks())).Observed();
            if (await PassAsync(hooks).ConfigureAwait(false) && !peers.Any(IsAwaited))
            {
                await TakeAsync("finalize").ConfigureAwait(false);
            }
        }
    }

    public override async Task<string?> StopAsync()
    {
        await (State!.Status == "aborting" ? Task.CompletedTask : TakeAsync("cancel")).ConfigureAwait(false);
        return null;
    }

    public override void Retry() => Peers().ToList().ForEach(peer => peer.Hooks.ForgetFailures());

    /// <summary>It listens until the record is gone, so as never to dismiss a later job with its id.</summary>
    public override void Conclude()
    {
        _isConcluded = true;
        if (History.IsGone)
        {
            StopListening();
        }
    }

    /// <summary>Sends a verb that the caller asks for.</summary>
    public async Task SendAsync(string verb, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(Disposal.IsCancellationRequested, typeof(QmpJob));
        if (History.IsGone)
        {
            throw new InvalidOperationException($"{Subject} has ended.");
        }

        await _job.SendAsync(verb, cancellation).ConfigureAwait(false);
        NoteTaken(verb);
        Changed.Raise();
    }

    public async Task DismissAsync(CancellationToken cancellation)
    {
        try
        {
            await (History.IsGone ? Task.CompletedTask : SendAsync("dismiss", cancellation)).ConfigureAwait(false);
        }
        catch (QapiCommandException)
        {
            // Another client may have dismissed it.
            if ((await ListAsync(cancellation).ConfigureAwait(false)).ContainsKey(Id) && !History.IsGone)
            {
                throw;
            }
        }

        MarkGone();
        StopListening();
    }

    protected override async Task<bool> IsShownAsync(CancellationToken cancellation) =>
        (await ListAsync(cancellation).ConfigureAwait(false)).ContainsKey(Id) || History.Exists;

    private void MarkGone() => ImmutableInterlocked.Update(ref _history, history => history with { IsGone = true });

    private bool IsChangeOfStatus(QapiEvent @event) =>
        @event.EventName is "JOB_STATUS_CHANGE" or "BLOCK_JOB_PENDING" && @event.EventData?.TextOf("id") == Id;

    private void NoteStart(OutgoingCommand command)
    {
        var start = JobStart.Of(command, Id);
        if (
            _options.BeforeFinalize is not null
            && (start?.WaitsToBeFinalized == false || JobStart.IsByHumanMonitor(command))
        )
        {
            throw Refusal(
                $"it was not started, as {BeforeFinalize} would be skipped. Give the job \"auto-finalize\": false"
            );
        }

        if (start is not null)
        {
            _start = start;
            ImmutableInterlocked.Update(ref _history, history =>
                history with
                {
                    Companions = start.Siblings,
                    KnowsCompanions = true,
                }
            );
        }
    }

    private async Task CompleteAsync()
    {
        try
        {
            await TakeAsync("complete").ConfigureAwait(false);
        }
        catch (QmpStepException e) when (e.Message.Contains("cannot be completed", StringComparison.Ordinal))
        {
            // A job that was cancelled when ready stays ready until it has copied the last changes.
        }
    }

    private Task TakeAsync(string verb) =>
        History.End is null ? TakeOnceAsync(verb, () => _job.SendAsync(verb, Disposal)) : Task.CompletedTask;

    /// <summary>
    /// The jobs that finalizing this one may finalize too. The server does not say which jobs are a transaction, so
    /// any two that were attached to may be one.
    /// </summary>
    private IEnumerable<JobWork> Peers() =>
        Group.Union(Connection.Listeners.OfType<JobWork>().Where(other => MayBeSibling(other) && IsPending(other)));

    private bool MayBeSibling(JobWork other) =>
        (_launch is null && other._launch is null)
        || _start?.Siblings.Contains(other.Id) == true
        || other._start?.Siblings.Contains(Id) == true;

    private bool IsPending(JobWork peer) =>
        !peer.History.IsGone && _jobs.GetValueOrDefault(peer.Id)?.Status == "pending";

    private bool IsAwaited(JobWork peer) =>
        !peer.History.IsGone
        && _jobs.GetValueOrDefault(peer.Id)?.Status is not (null or "concluded") and var status
        && (peer.IsCancelling || (peer._options.BeforeFinalize is not null && status != "pending"));

    private Task RunHooks() =>
        Options.WatchOnly || IsCancelling ? Task.CompletedTask : Hooks.Run(BeforeFinalize, _options.BeforeFinalize);

    private async Task SeeAsync(QmpProgress state, CancellationToken cancellation)
    {
        ImmutableInterlocked.Update(ref _history, history => history.See(_jobs));
        var trouble = state.Status is "paused" or "standby"
            ? (await _job.DetailsAsync(state, cancellation).ConfigureAwait(false))?.TextOf("io-status")
            : null;
        var access = History.FailedAccess is { } known ? $"a {known}" : "a read or a write";
        State = trouble is null or "ok"
            ? state
            : new(state.Status, state.Done, state.Total, state.Details)
            {
                IsOutOfSpace = trouble == "nospace",
                PauseReason = $"{access} has failed{(trouble == "nospace" ? ", as no space is left" : "")}",
            };
    }

    private async Task AwaitLastEventAsync()
    {
        using var grace = new CancellationTokenSource(Grace);
        for (var changed = Changed.Next; History.End is null && !grace.IsCancellationRequested; changed = Changed.Next)
        {
            await changed.WaitAsync(grace.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void NoteSkippedHooks(JobHistory history)
    {
        if (_options.WhenReady is not null)
        {
            NoteIfSkipped(WhenReady, history.MayHaveBeenReady ? "it was ended first" : "it was never ready");
        }

        if (_options.BeforeFinalize is not null)
        {
            NoteIfSkipped(BeforeFinalize);
        }
    }

    private async Task<QmpOutcome> JudgeAsync(QmpProgress? record, Dictionary<string, QmpProgress>? jobs)
    {
        var history = History;
        State = record ?? history.End ?? State;
        if (!history.Exists && Start?.IsAccepted != true)
        {
            return new(Id, QmpEnding.Unknown, NoSuchJob, null) { Cause = Refusal(NoSuchJob) };
        }

        var (ending, reason) = JobVerdict.Of(history, record, jobs, HasTaken("cancel"));
        if (ending == QmpEnding.Succeeded && history.MayHaveBeenReady && !HasTaken("complete"))
        {
            (ending, reason) = await _switch.JudgeAsync(_start, QueryDrivesAsync).ConfigureAwait(false);
        }

        if (ending == QmpEnding.Succeeded && history.WasSeenAlive)
        {
            NoteSkippedHooks(history);
        }

        return Outcome(ending, reason);

        Task<JsonElement?> QueryDrivesAsync() =>
            jobs is null ? Task.FromResult<JsonElement?>(null) : Commands.AskIfKnownAsync("query-block", Disposal);
    }
}
