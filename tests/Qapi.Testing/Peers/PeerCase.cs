namespace Qapi.Testing;

/// <summary>Connects, makes a row's calls, disconnects, and gives how connecting and each call ended.</summary>
public delegate Task<List<string>> PeerClient(PeerCase row, string socketPath);

/// <summary>A row of the <see cref="PeerTable"/>: what a peer does, and what a client must make of it.</summary>
public sealed record PeerCase(string Name, bool IsAgent, PeerStep[] Steps)
{
    /// <summary>The client's limit for one message.</summary>
    public const int MaxMessageSize = 100_000;

    /// <summary>What the peer writes as soon as it has a client.</summary>
    public string Opening { get; init; } = "";

    /// <summary>"connected", "timeout" or "failed". Calls are made only after the first.</summary>
    public string Connecting { get; init; } = "connected";

    /// <summary>The calls are all made before any has ended.</summary>
    public bool IsPipelined { get; init; }

    /// <summary>The client's silence period is short. Otherwise it outlasts the test.</summary>
    public bool IsImpatient { get; init; }

    /// <summary>The peer answers a request that has an id with an error.</summary>
    public bool RefusesIds { get; init; }

    /// <summary>The peer's parser is inside an earlier client's request, until a 0xFF resets it.</summary>
    public bool IsInsideRequest { get; init; }

    /// <summary>The peer writes a byte at a time.</summary>
    public bool Trickles { get; init; }

    /// <summary>Runs before each call, with its number.</summary>
    public Action<int>? BeforeCall { get; init; }

    public List<PeerCall> Calls => [.. Steps.OfType<PeerCall>()];

    public List<string> Expected => [Connecting, .. Calls.Select(call => call.Expected)];

    public int Silence => IsImpatient ? 50 : 600_000;

    public int ConnectTimeout => TimeoutFor(Connecting);

    /// <summary>
    /// In milliseconds. Only a wait that must time out is short, so that a slow machine changes no outcome.
    /// </summary>
    public static int TimeoutFor(string expected) => expected == "timeout" ? 400 : 30_000;
}

/// <summary>The reaction to the next synchronisation or negotiation, in place of the usual answer.</summary>
/// <param name="Reaction">Text for <see cref="ScriptedPeer"/>.</param>
public record PeerStep(string Reaction);

/// <summary>
/// A call, whose argument "id" is its number from 1. It is 'guest-sync', which a real agent answers with that number,
/// or 'guest-vanish', which has no success response and which no real agent has.
/// </summary>
/// <param name="Reaction">Text for <see cref="ScriptedPeer"/>.</param>
/// <param name="Expected">The number, "done", "refused " and the error's class, "timeout" or "failed".</param>
/// <param name="IsSilent">Whether it is the command without a success response.</param>
public sealed record PeerCall(string Reaction, string Expected, bool IsSilent) : PeerStep(Reaction)
{
    public int Timeout => PeerCase.TimeoutFor(Expected);
}
