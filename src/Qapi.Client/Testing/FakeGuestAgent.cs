namespace Qapi.Client.Testing;

/// <summary>A stand-in for the guest agent. It answers a client's synchronization by itself.</summary>
public sealed class FakeGuestAgent : FakeServer
{
    /// <summary>Makes a new connection to this agent.</summary>
    public async Task<GuestAgentConnection> ConnectAsync(
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var agent = await GuestAgentConnection
            .ConnectAsync(Accept([]), options, cancellationToken)
            .ConfigureAwait(false);
        agent.Numbers.AreScripted = true;
        return agent;
    }

    private protected override Action? HandshakeFor(FakeRequest request) =>
        request.Command == "guest-sync-delimited" ? () => Synchronize(request) : null;

    private static void Synchronize(FakeRequest request)
    {
        request.Client.SendToClient([0xFF]);
        request.Return(request.Arguments.Member("id")?.GetRawText() ?? "0");
    }
}
