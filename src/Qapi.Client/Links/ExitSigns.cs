using System.Text.Json;

namespace Qapi.Client;

/// <summary>What a server has said about exiting, which is all that tells an orderly end from a crash.</summary>
internal sealed class ExitSigns
{
    private Shutdown? _shutdown;
    private QmpDisconnectionCause? _certainCause;

    // Null until the server has shown it. The library asks nothing for this, as a server may expect only the
    // program's commands.
    private bool? _isRunning;
    private volatile PendingCommand? _statusQuery;

    public bool IsCertain => _certainCause is not null;

    /// <summary>Whether 'quit' was sent, and the server has answered it or announced its exit.</summary>
    public bool ConfirmsQuit(PendingCommands commands) =>
        commands.IsQuitting && (commands.IsQuitAccepted || IsCertain || _shutdown is { FollowsQuit: true });

    public void HearRequest(PendingCommand pending)
    {
        if (pending.Command.Name == "query-status" && _statusQuery?.Reply.Task.IsCompleted != false)
        {
            _statusQuery = pending;
        }
    }

    public void HearReply(JsonElement reply)
    {
        // An event can overtake a reply, and once one has come the events tell of every change.
        if (
            _isRunning is null
            && _statusQuery is { } query
            && reply.IntegerOf("id") == query.Id
            && reply.Member("return")?.Member("running") is { } running
        )
        {
            _isRunning = running.ValueKind == JsonValueKind.True;
        }
    }

    public void Hear(string name, JsonElement? data, PendingCommands commands)
    {
        // Nothing takes back a quit, a signal or the watchdog's power-off, not even -no-shutdown.
        if (IsCertain)
        {
            return;
        }

        _isRunning = name switch
        {
            "RESUME" or "WAKEUP" => true,
            "STOP" or "SUSPEND" => false,
            _ => _isRunning,
        };
        if (name == "SHUTDOWN")
        {
            var isByGuest = data?.Member("guest")?.ValueKind == JsonValueKind.True;
            _shutdown = new(
                data?.TextOf("reason"),
                isByGuest && _isRunning == true,
                commands.Sent,
                commands.IsQuitting
            );
            _certainCause = _shutdown.Reason switch
            {
                "host-qmp-quit" => QmpDisconnectionCause.Quit,
                "host-signal" => QmpDisconnectionCause.Signal,
                _ => null,
            };
        }
        else if (name == "WATCHDOG" && data?.TextOf("action") == "poweroff")
        {
            (_shutdown, _certainCause) = (null, QmpDisconnectionCause.Watchdog);
        }
        else if (name is "STOP" or "RESUME" or "RESET")
        {
            // A QEMU that exits sends none of these. With -no-shutdown, it stops the machine and stays.
            _shutdown = null;
        }
    }

    public QmpDisconnection Judge(PendingCommands commands, bool isDisposed, QapiConnectionException? error)
    {
        // A machine that was paused already has no STOP to send. But a QEMU that exits runs no further command.
        var shutdown = !IsCertain && commands.LastAnswered > _shutdown?.Sent ? null : _shutdown;
        var cause = _certainCause
            ?? (
                commands.IsQuitAccepted ? QmpDisconnectionCause.Quit
                : isDisposed ? QmpDisconnectionCause.Disposed
                : error?.InnerException is InvalidDataException ? QmpDisconnectionCause.ProtocolError
                : shutdown is { IsByRunningGuest: true } ? QmpDisconnectionCause.GuestShutdown
                : shutdown is not null || commands.IsQuitting ? QmpDisconnectionCause.Unknown
                : QmpDisconnectionCause.Lost
            );
        return new(cause, shutdown?.Reason, commands.IsQuitting, error) { IsQuitConfirmed = ConfirmsQuit(commands) };
    }

    /// <param name="Reason">Null before QEMU 4.0.</param>
    /// <param name="IsByRunningGuest">If so, a QEMU that stayed would send STOP. False before QEMU 2.10.</param>
    /// <param name="Sent">How many commands had been sent when it came.</param>
    /// <param name="FollowsQuit">Whether 'quit' was one of them.</param>
    private sealed record Shutdown(string? Reason, bool IsByRunningGuest, long Sent, bool FollowsQuit);
}
