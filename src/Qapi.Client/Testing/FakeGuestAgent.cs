namespace Qapi.Client.Testing;

/// <summary>A stand-in for the guest agent. It answers a client's synchronization by itself.</summary>
public sealed class FakeGuestAgent : FakeServer
{
    /// <summary>Makes a new connection to this agent.</summary>
    public Task<GuestAgentConnection> ConnectAsync(
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => GuestAgentConnection.ConnectAsync(Accept([]), options, cancellationToken);

    private protected override Action? HandshakeFor(FakeRequest request) =>
        request.Command == "guest-sync-delimited" ? () => Synchronize(request) : null;

    private static void Synchronize(FakeRequest request)
    {
        request.Client.SendToClient([0xFF]);
        request.Return(request.Arguments.Member("id")?.GetRawText() ?? "0");
    }
}
