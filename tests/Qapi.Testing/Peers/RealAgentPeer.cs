using System.Net.Sockets;
using System.Text;

namespace Qapi.Testing;

/// <summary>The installed agent, with only the commands that answer with their argument.</summary>
public static class RealAgentPeer
{
    private static readonly PeerCall Refused = new("", "refused CommandNotFound", IsSilent: true);

    private static readonly string[] Leftovers =
    [
        "",
        """{"execute": "guest-sync", "arguments": {"id": 99}}""",
        """{"execute": "guest-sync", "arguments": {"i""",
        """{"execute": [[[""",
        "}}} words ]]]",
    ];

    public static IEnumerable<object[]> Cases =>
        Leftovers.SelectMany(leftover => new object[][] { [leftover, false], [leftover, true] });

    public static PeerCase Row { get; } =
        new("The real agent", IsAgent: true, [Answered("1"), Refused, Answered("3"), Refused, Refused, Answered("6")]);

    /// <summary>The agent is stopped during the second and the third call, and its socket stays open.</summary>
    public static PeerCase StallingRow { get; } =
        new(
            "The real agent stalls",
            IsAgent: true,
            [
                Answered("1"),
                new PeerCall("", "timeout", IsSilent: false),
                new PeerCall("", "timeout", IsSilent: true),
                Answered("4"),
            ]
        )
        {
            IsImpatient = true,
        };

    public static async Task<List<string>> MeetStallingAsync(PeerClient client)
    {
        using var agent = Start();
        var row = StallingRow with { BeforeCall = number => agent.Signal(number is 2 or 3 ? "STOP" : "CONT") };
        return await client(row, agent.SocketPath);
    }

    /// <summary>Meets the agent after an earlier client has written something to it and gone away.</summary>
    public static async Task<List<string>> MeetAsync(string leftover, bool isPipelined, PeerClient client)
    {
        using var agent = Start();
        using (var earlier = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified))
        {
            await earlier.ConnectAsync(agent.EndPoint);
            await earlier.SendAsync(Encoding.UTF8.GetBytes(leftover));
            await using var replies = new NetworkStream(earlier);
            earlier.Shutdown(SocketShutdown.Send);
            await replies.CopyToAsync(Stream.Null);
        }

        return await client(Row with { IsPipelined = isPipelined }, agent.SocketPath);
    }

    private static ServerProcess Start() => ServerProcess.OfAgent("guest-sync-delimited", "guest-sync");

    private static PeerCall Answered(string number) => new("", number, IsSilent: false);
}
