using System.Text.Json;

namespace Qapi.Client;

/// <summary>What a server has said about exiting, which is all that tells an orderly end from a crash.</summary>
internal sealed class ExitSigns
{
    private Shutdown? _shutdown;

    public bool IsCertain => _shutdown?.CertainCause is not null;

    public void Hear(string name, JsonElement? data, PendingCommands commands)
    {
        // Nothing takes back a quit or a signal, not even -no-shutdown.
        if (IsCertain)
        {
            return;
        }

        if (name == "SHUTDOWN")
        {
            _shutdown = new(
                data?.TextOf("reason"),
                data?.Member("guest")?.ValueKind == JsonValueKind.True,
                commands.Sent
            );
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
        var shutdown = _shutdown is { CertainCause: null } && commands.LastAnswered > _shutdown.Sent ? null : _shutdown;
        var cause = shutdown?.CertainCause
            ?? (
                commands.IsQuitAccepted ? QmpDisconnectionCause.Quit
                : isDisposed ? QmpDisconnectionCause.Disposed
                : error?.InnerException is InvalidDataException ? QmpDisconnectionCause.ProtocolError
                // A guest that shuts down is running, so a QEMU that stayed would have sent STOP.
                : shutdown is { IsByGuest: true } ? QmpDisconnectionCause.GuestShutdown
                : shutdown is not null || commands.IsQuitting ? QmpDisconnectionCause.Unknown
                : QmpDisconnectionCause.Lost
            );
        return new(cause, shutdown?.Reason, commands.IsQuitting, error);
    }

    /// <param name="Reason">Null before QEMU 4.0.</param>
    /// <param name="IsByGuest">False before QEMU 2.10.</param>
    /// <param name="Sent">How many commands had been sent when it came.</param>
    private sealed record Shutdown(string? Reason, bool IsByGuest, long Sent)
    {
        public QmpDisconnectionCause? CertainCause =>
            Reason switch
            {
                "host-qmp-quit" => QmpDisconnectionCause.Quit,
                "host-signal" => QmpDisconnectionCause.Signal,
                _ => null,
            };
    }
}
