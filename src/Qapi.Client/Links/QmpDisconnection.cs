namespace Qapi.Client;

/// <summary>Why a link to a QMP server has ended, as far as the server's last messages show.</summary>
public enum QmpDisconnectionCause
{
    /// <summary>
    /// The server may have exited in order, or not. It has not answered 'quit', or its last word was a SHUTDOWN that
    /// it would have outlived with <c>-no-shutdown</c>.
    /// </summary>
    Unknown,

    /// <summary>
    /// The server announced no exit. It has crashed or was killed, or the link was cut and it still runs.
    /// </summary>
    Lost,

    /// <summary>The server has accepted 'quit', from this connection or from another monitor.</summary>
    Quit,

    /// <summary>QEMU has announced that it exits for a signal, such as SIGTERM.</summary>
    Signal,

    /// <summary>
    /// A guest that was seen to be running has shut down or reset, and QEMU gave no sign of life after announcing that.
    /// </summary>
    GuestShutdown,

    /// <summary>This side has hung up, as the server sent something that is no message, or too large a one.</summary>
    ProtocolError,

    /// <summary>The program has disposed the connection.</summary>
    Disposed,

    /// <summary>QEMU has announced that the guest's watchdog has expired with the action "poweroff".</summary>
    Watchdog,
}

/// <summary>The end of a link to a QMP server.</summary>
public sealed class QmpDisconnection
{
    internal QmpDisconnection(
        QmpDisconnectionCause cause,
        string? shutdownReason,
        bool wasQuitSent,
        QapiConnectionException? error
    ) => (Cause, ShutdownReason, WasQuitSent, Error) = (cause, shutdownReason, wasQuitSent, error);

    /// <summary>Tells an orderly exit from a crash.</summary>
    public QmpDisconnectionCause Cause { get; }

    /// <summary>
    /// The reason in QEMU's SHUTDOWN event, such as "guest-panic". Null if none came, if QEMU was seen to outlive it,
    /// and before QEMU 4.0.
    /// </summary>
    public string? ShutdownReason { get; }

    /// <summary>Whether this connection has sent 'quit', and the server has not refused it.</summary>
    public bool WasQuitSent { get; }

    /// <summary>
    /// The failure of a stream or of the protocol. Null if the link was simply closed, as by a crash.
    /// </summary>
    public QapiConnectionException? Error { get; }

    /// <summary>Whether the server has answered this connection's 'quit', or announced its exit.</summary>
    internal bool IsQuitConfirmed { get; init; }

    /// <summary>The cause, with the reason and the error if there are any.</summary>
    public override string ToString() =>
        $"{Cause}{(ShutdownReason is null ? "" : $" ({ShutdownReason})")}{(Error is null ? "" : $": {Error.Message}")}";
}
