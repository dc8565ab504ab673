using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using static Qapi.Client.MigrationCommands;

namespace Qapi.Client;

/// <summary>One migration. It is polled, as the MIGRATION event comes only if a capability is on.</summary>
internal sealed class MigrationWork : Work
{
    private const string BeforeSwitchover = nameof(QmpMigrationOptions.BeforeSwitchover);
    private const string Skipped = $"{BeforeSwitchover} would be skipped, as \"pause-before-switchover\" is off";

    /// <summary>
    /// A cancellation that takes longer than this has probably crossed the pause before the switchover.
    /// </summary>
    private static readonly TimeSpan Stuck = TimeSpan.FromSeconds(1);

    private readonly QmpMigrationOptions _options;
    private readonly MigrationCommands _source;
    private readonly Arrival? _arrival;
    private readonly Launch _launch = new();
    private readonly Handover _handover = new();
    private readonly MigrationAge _age = new();
    private QmpProgress? _before;
    private OutgoingCommand? _start;
    private OutgoingCommand? _successor;
    private QmpProgress? _heardEnd;
    private QmpProgress? _sourceEnd;
    private long? _cancellingSince;

    private bool _hasSent;
    private bool _isOurs;
    private bool _owesHook;
    private bool _maySkipHook;
    private volatile bool _wasAlive;

    public MigrationWork(QmpConnection connection, QmpMigrationOptions options, CancellationToken abandon)
        : base(connection, null, options, abandon)
    {
        if (options.Destination == connection)
        {
            throw new ArgumentException("The destination is the source's own connection.", nameof(options));
        }

        (_options, _source) = (options, new(Commands));
        _arrival = options.Destination is { } destination ? new(destination, options) : null;
    }

    public override OutgoingCommand? Start => _start;

    private bool IsSuperseded => _successor?.IsAccepted == true;

    /// <param name="start">The caller's code.</param>
    /// <param name="mayBeIdle">
    /// Whether code that sends nothing stands for the migration that there is or will be.
    /// </param>
    /// <param name="cancellation">Ends the attempt.</param>
    public async Task StartAsync(Func<CancellationToken, Task> start, bool mayBeIdle, CancellationToken cancellation)
    {
        _arrival?.Listen();
        if (_arrival is not null && !await _arrival.IsAwaitingGuestAsync(cancellation).ConfigureAwait(false))
        {
            throw Refusal(
                "it was not started, as the destination is not waiting for a guest. Launch it with -incoming"
            );
        }

        _before = await _source.QueryAsync(cancellation).ConfigureAwait(false);
        _maySkipHook = await WouldSkipHookAsync(cancellation).ConfigureAwait(false);
        if (_maySkipHook && !IsIdle(_before.Status))
        {
            throw Refusal(Skipped);
        }

        await ListenAsync(cancellation).ConfigureAwait(false);
        await _launch.RunAsync(start, [this], cancellation).ConfigureAwait(false);
        _isOurs = mayBeIdle && !_hasSent;
        _owesHook = true;
    }

    /// <summary>
    /// Takes the first look at a migration that somebody else has started. Returns whether there is one.
    /// </summary>
    public async Task<bool> AttachAsync(CancellationToken cancellation)
    {
        _arrival?.Listen();
        await ListenAsync(cancellation).ConfigureAwait(false);
        var (state, _) = await QueryAsync(cancellation).ConfigureAwait(false);
        await SeeAsync(state, cancellation).ConfigureAwait(false);
        _handover.WasRunning &= !IsIdle(state.Status);
        _isOurs = await _source.IsOfDepartureAsync(state, cancellation).ConfigureAwait(false);
        _owesHook = state.Status is "setup" or "wait-unplug" or "active" or "pre-switchover";
        _sourceEnd = IsOver(state.Status) ? state : null;
        if (_wasAlive && await WouldSkipHookAsync(cancellation).ConfigureAwait(false))
        {
            throw Refusal(Skipped + ". Attach without the hook");
        }

        return _isOurs;
    }

    public override void Hear(QapiEvent @event)
    {
        _handover.Hear(@event);
        if (@event is { EventName: "MIGRATION", EventData: { } data } && data.TextOf("status") is { } status)
        {
            // An end that follows no sign of life is an earlier migration's.
            _heardEnd ??= _wasAlive && IsOver(status) ? new(status, State?.Done, State?.Total, data) : null;
            _wasAlive |= !IsIdle(status);
            Changed.Raise();
        }
    }

    public override async Task BeforeSendAsync(OutgoingCommand command, CancellationToken cancellation)
    {
        var isDeparture =
            command.Name == "migrate" && command.Arguments.Member("resume")?.ValueKind != JsonValueKind.True;
        _handover.Note(command);
        if (!_launch.IsSender)
        {
            var hasBegun = _wasAlive || Start?.IsAccepted == true;
            _successor = isDeparture && hasBegun && !IsSuperseded ? command : _successor;
            return;
        }

        // The starting code may set the capabilities itself.
        _maySkipHook |= command.Name == "migrate-set-capabilities" || command.HumanCommand == "migrate_set_capability";
        if (
            (isDeparture || command.HumanCommand == "migrate")
            && _maySkipHook
            && await WouldSkipHookAsync(cancellation).ConfigureAwait(false)
        )
        {
            throw Refusal($"it was not started, as {Skipped}. Turn that capability on");
        }

        _hasSent = true;
        if (command.Name is "migrate" or "migrate-incoming" && Start?.IsAccepted != true)
        {
            (_start, _heardEnd, _wasAlive) = (command, null, false);
        }
    }

    public override async Task<QmpOutcome?> LookAsync()
    {
        if (_sourceEnd is not null)
        {
            return await JudgeAsync(_sourceEnd).ConfigureAwait(false);
        }

        var heard = _heardEnd;
        var (state, isAnothers) = await QueryAsync(Disposal).ConfigureAwait(false);
        if (Start?.Refusal is { } refusal)
        {
            return Outcome(QmpEnding.Failed, refusal);
        }

        if (
            IsSuperseded
            || isAnothers
            || (heard is not null && heard.Status != state.Status)
            || await _source.IsOfSnapshotAsync(state, Disposal).ConfigureAwait(false)
        )
        {
            return await RecallAsync().ConfigureAwait(false)
                ?? Outcome(QmpEnding.Unknown, "a later migration or a snapshot has taken its place");
        }

        // The server keeps the state of its last migration, however old.
        _isOurs = _isOurs || Start?.IsAccepted == true || !IsIdle(state.Status) || IsNew(state);
        if (!_isOurs)
        {
            return Outcome(QmpEnding.Unknown, "the server shows no new migration. Send 'migrate' on its connection");
        }

        await SeeAsync(state, Disposal).ConfigureAwait(false);
        if (IsPostcopy(state.Status) && _arrival?.Loss is { } loss)
        {
            return UnknownForNow("it is in postcopy, and the destination's connection has ended", loss);
        }

        // QEMU 10.2 may wait for good in this status for a destination that has failed.
        if (
            state.Status == "postcopy-device"
            && _arrival is not null
            && await _arrival.HasFailedAsync(Disposal).ConfigureAwait(false)
        )
        {
            return Outcome(QmpEnding.Unknown, "the destination has failed in postcopy, and the source still waits");
        }

        return IsOver(state.Status) ? await JudgeAsync(state).ConfigureAwait(false) : null;
    }

    public override async Task<QmpOutcome?> RecallAsync() =>
        (_sourceEnd ?? _heardEnd) is { } end ? await JudgeAsync(end).ConfigureAwait(false) : null;

    public override async Task AdvanceAsync()
    {
        if (
            State!.Status == "pre-switchover"
            && await PassAsync(Hooks.Run(BeforeSwitchover, _options.BeforeSwitchover)).ConfigureAwait(false)
        )
        {
            _handover.WasContinued = true;
            await TakeAsync("continue", "migrate-continue", new() { ["state"] = State.Status }).ConfigureAwait(false);
        }
    }

    public override async Task<string?> StopAsync()
    {
        switch (State!.Status)
        {
            case var status when IsPostcopy(status):
                return "it goes on. In postcopy each side has a part of the guest, so cancelling would lose it";
            case not "cancelling" when await MayEnterPostcopyAsync().ConfigureAwait(false):
                return "it goes on. Postcopy may begin at any moment, and cancelling would then lose the guest";
            case "none":
                return "it has not begun";
            case "cancelling":
                // QEMU 7.2 may pause for the switchover although it was just cancelled, and then waits for this.
                if (Stopwatch.GetElapsedTime(_cancellingSince ??= Stopwatch.GetTimestamp()) > Stuck)
                {
                    await TakeAsync("wake", "migrate-continue", new() { ["state"] = State.Status })
                        .ConfigureAwait(false);
                }

                return null;
            default:
                _handover.WasCancelledAtPause |= State.Status == "pre-switchover";
                await TakeAsync("cancel", "migrate_cancel", null).ConfigureAwait(false);
                return null;
        }
    }

    public override void Conclude()
    {
        _arrival?.Dispose();
        base.Conclude();
    }

    public override void Dispose()
    {
        _arrival?.Dispose();
        base.Dispose();
    }

    protected override async Task<bool> IsShownAsync(CancellationToken cancellation) =>
        IsNew(await _source.QueryAsync(cancellation).ConfigureAwait(false)) && IsIdle(_before!.Status);

    private async Task<(QmpProgress State, bool IsAnothers)> QueryAsync(CancellationToken cancellation)
    {
        var asked = Stopwatch.GetTimestamp();
        var state = await _source.QueryAsync(cancellation).ConfigureAwait(false);

        // An end that follows no sign of life may be an earlier migration's, whose age says nothing of this one.
        return (state, (_wasAlive || !IsIdle(state.Status)) && _age.IsAnothers(state, asked));
    }

    private async Task SeeAsync(QmpProgress state, CancellationToken cancellation)
    {
        State = state;
        _wasAlive |= !IsIdle(state.Status);
        _handover.See(state.Status);
        _handover.SuspectsPostcopy =
            _arrival is null && await _source.MayHaveEndedInPostcopyAsync(state, cancellation).ConfigureAwait(false);
    }

    private Task TakeAsync(string step, string command, JsonObject? arguments) =>
        _heardEnd is null && !IsSuperseded
            ? TakeOnceAsync(step, () => Commands.SendAsync(command, arguments, Disposal))
            : Task.CompletedTask;

    private async Task<bool> WouldSkipHookAsync(CancellationToken cancellation) =>
        _options.BeforeSwitchover is not null && await _source.PausesAsync(cancellation).ConfigureAwait(false) == false;

    /// <summary>A migration that has its pause still ahead cannot get past it unasked.</summary>
    private async Task<bool> MayEnterPostcopyAsync() =>
        _handover.IsPostcopyAskedFor
        && (
            _handover.WasContinued
            || State!.Status == "device"
            || await _source.PausesAsync(Disposal).ConfigureAwait(false) != true
        );

    private bool IsNew(QmpProgress state) => _wasAlive || !JsonElement.DeepEquals(state.Details, _before!.Details);

    private async Task ListenAsync(CancellationToken cancellation)
    {
        Connection.Listeners.Add(this);
        _handover.WasRunning =
            _arrival is not null && await _source.IsGuestRunningAsync(cancellation).ConfigureAwait(false);
    }

    private async Task<QmpOutcome> JudgeAsync(QmpProgress end)
    {
        State = _sourceEnd = end;
        var (ending, reason, trouble) = await _handover.JudgeAsync(end, _arrival, Disposal).ConfigureAwait(false);
        if (ending == QmpEnding.Succeeded && _owesHook && _options.BeforeSwitchover is not null)
        {
            NoteIfSkipped(BeforeSwitchover);
        }

        return trouble is null ? Outcome(ending, reason) : UnknownForNow(reason!, trouble);
    }
}
