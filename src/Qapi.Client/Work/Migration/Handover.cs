namespace Qapi.Client;

/// <summary>
/// Decides where the guest is once the source has ended. A source's failure or cancellation is not enough for that: if
/// it has sent everything first, the destination starts the guest all the same, while the source resumes its own.
/// </summary>
internal sealed class Handover
{
    private volatile bool _hasStopped;
    private volatile bool _wasInPostcopy;
    private volatile bool _isOver;
    private volatile bool _isResumed;
    private OutgoingCommand? _postcopyRequest;

    /// <summary>
    /// Whether the guest was seen running before the migration's end, so that its stop would be heard.
    /// </summary>
    public bool WasRunning { get; set; }

    public bool WasContinued { get; set; }

    public bool WasCancelledAtPause { get; set; }

    /// <summary>Whether the source's end looks like one in postcopy, though none was seen.</summary>
    public bool SuspectsPostcopy { get; set; }

    public bool IsPostcopyAskedFor => _postcopyRequest is { Refusal: null };

    /// <summary>A source stops the guest, and passes its pause, before it sends the last of it.</summary>
    private bool MayHaveSentAll => (_hasStopped || !WasRunning) && (WasContinued || !WasCancelledAtPause);

    public void See(string? status) => _wasInPostcopy |= MigrationCommands.IsPostcopy(status);

    public void Hear(QapiEvent @event)
    {
        _hasStopped |= @event.EventName == "STOP";
        _isResumed = @event.EventName == "RESUME" || (_isResumed && (_isOver || @event.EventName != "STOP"));
        See(@event.EventName == "MIGRATION" ? @event.EventData?.TextOf("status") : null);
    }

    public void Note(OutgoingCommand command)
    {
        WasContinued |= command.Name == "migrate-continue";
        var isRequest = command.Name == "migrate-start-postcopy" || command.HumanCommand == "migrate_start_postcopy";
        _postcopyRequest = isRequest && _postcopyRequest?.IsAccepted != true ? command : _postcopyRequest;
    }

    /// <returns>With an unknown ending, also what has kept the destination from telling, if anything.</returns>
    public async Task<(QmpEnding Ending, string? Reason, Exception? Trouble)> JudgeAsync(
        QmpProgress end,
        Arrival? arrival,
        CancellationToken cancellation
    )
    {
        _isOver = true;
        var (ending, reason) = end.Status switch
        {
            "failed" => (QmpEnding.Failed, end.Details.TextOf("error-desc") ?? "QEMU gave no reason"),
            "cancelled" => (QmpEnding.Cancelled, "it was cancelled"),
            _ => (QmpEnding.Succeeded, (string?)null),
        };
        var isCompleted = ending == QmpEnding.Succeeded;
        var source = isCompleted ? "The source has sent everything" : $"The source says: {reason}";
        if (!isCompleted && (_wasInPostcopy || (_hasStopped && _postcopyRequest?.IsAccepted == true)))
        {
            return Unknown(
                "it has ended in postcopy, so the guest may have run on the destination, and the source's memory is "
                    + $"then out of date. {source}"
            );
        }

        if (SuspectsPostcopy && MayHaveSentAll)
        {
            return Unknown(
                "it may have ended in postcopy, as the source has not resumed the guest. See whether the guest has run "
                    + $"on the destination. {source}"
            );
        }

        if (arrival is null || !(isCompleted || MayHaveSentAll))
        {
            return (ending, reason, null);
        }

        string? failure;
        try
        {
            failure = await arrival.AwaitAsync(isCompleted || _hasStopped, cancellation).ConfigureAwait(false);
        }
        catch (Exception e) when (e is QapiException or TimeoutException)
        {
            var advice = "Make sure that the destination has exited before you let the guest run on the source";
            return (
                QmpEnding.Unknown,
                $"the destination has not said whether it has the guest. {e.Message} {advice}. {source}",
                e
            );
        }

        return (isCompleted, failure) switch
        {
            (true, null) when _isResumed && end.Status != "colo" => Unknown(
                "the guest may run on both sides, as it has arrived and was also resumed on the source"
            ),
            (true, null) => (QmpEnding.Succeeded, null, null),
            (false, null) => Unknown($"the guest may run on both sides, as it has arrived. {source}"),
            _ when arrival.HasRun => Unknown(
                "the guest has run on the destination, whose failure may be that of postcopy or of a later migration: "
                    + $"{failure}. {source}"
            ),
            (true, _) => (QmpEnding.Failed, failure, null),
            _ => (ending, reason, null),
        };
    }

    private static (QmpEnding, string?, Exception?) Unknown(string reason) => (QmpEnding.Unknown, reason, null);
}
