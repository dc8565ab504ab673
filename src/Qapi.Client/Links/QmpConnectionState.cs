using System.Text.Json;

namespace Qapi.Client;

/// <summary>Whether a connection has a link to its server.</summary>
public enum QmpConnectionStatus
{
    /// <summary>Commands are sent, and events arrive.</summary>
    Connected,

    /// <summary>The link has ended, and the connection tries to make a new one. Commands fail unsent.</summary>
    Reconnecting,

    /// <summary>The connection has ended for good.</summary>
    Closed,
}

/// <summary>A connection's state at one moment. Each change makes a new one.</summary>
public sealed class QmpConnectionState
{
    private readonly TaskCompletionSource<QmpConnectionState> _next = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );

    internal QmpConnectionState(
        QmpConnectionStatus status,
        JsonElement greeting,
        long reconnections,
        QmpDisconnection? disconnection
    ) => (Status, Greeting, Reconnections, Disconnection) = (status, greeting, reconnections, disconnection);

    /// <summary>Whether there is a link.</summary>
    public QmpConnectionStatus Status { get; }

    /// <summary>The greeting of the latest link.</summary>
    public JsonElement Greeting { get; }

    /// <summary>How many links have been made after the first.</summary>
    public long Reconnections { get; }

    /// <summary>How the latest link to end has ended. Null while the first one lasts.</summary>
    public QmpDisconnection? Disconnection { get; }

    /// <summary>The state after this one. That of a closed connection has none.</summary>
    internal Task<QmpConnectionState> Next => _next.Task;

    /// <summary>The status, and without a link the reason for that.</summary>
    public override string ToString() =>
        Status == QmpConnectionStatus.Connected ? $"{Status}" : $"{Status} after {Disconnection}";

    internal void GiveWayTo(QmpConnectionState next) => _next.SetResult(next);
}
