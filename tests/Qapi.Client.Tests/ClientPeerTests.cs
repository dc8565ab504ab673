using System.Globalization;
using System.Net.Sockets;

namespace Qapi.Client.Tests;

/// <summary>The C# client against the peers that the C client meets too.</summary>
public sealed class ClientPeerTests
{
    [SkippableTheory]
    [MemberData(nameof(PeerTable.Names), MemberType = typeof(PeerTable))]
    public async Task Calls_end_as_the_table_says(string peer) =>
        Assert.Equal(PeerTable.Row(peer).Expected, await ScriptedPeer.MeetAsync(PeerTable.Row(peer), RunAsync));

    [SkippableTheory]
    [MemberData(nameof(RealAgentPeer.Cases), MemberType = typeof(RealAgentPeer))]
    public async Task The_real_agent_answers_whatever_an_earlier_client_has_left(string leftover, bool isPipelined) =>
        Assert.Equal(RealAgentPeer.Row.Expected, await RealAgentPeer.MeetAsync(leftover, isPipelined, RunAsync));

    [SkippableFact]
    public async Task A_stalled_real_agent_gives_timeouts_and_then_the_right_reply() =>
        Assert.Equal(RealAgentPeer.StallingRow.Expected, await RealAgentPeer.MeetStallingAsync(RunAsync));

    private static async Task<List<string>> RunAsync(PeerCase row, string socketPath)
    {
        QapiConnection connection;
        try
        {
            connection = await ConnectAsync(row, new UnixDomainSocketEndPoint(socketPath));
        }
        catch (Exception e) when (e is QapiException or TimeoutException)
        {
            return [e is TimeoutException ? "timeout" : "failed"];
        }

        await using (connection)
        {
            List<Task<string>> calls = [];
            foreach (var call in row.Calls)
            {
                row.BeforeCall?.Invoke(calls.Count + 1);
                calls.Add(CallAsync(connection, call, calls.Count + 1));
                await (row.IsPipelined ? Task.CompletedTask : calls[^1]);
            }

            return ["connected", .. await Task.WhenAll(calls)];
        }
    }

    private static async Task<QapiConnection> ConnectAsync(PeerCase row, UnixDomainSocketEndPoint endPoint)
    {
        var options = new QapiConnectionOptions
        {
            ConnectTimeout = TimeSpan.FromMilliseconds(row.ConnectTimeout),
            SilenceTimeout = TimeSpan.FromMilliseconds(row.Silence),
            MaxMessageSize = PeerCase.MaxMessageSize,
        };
        return row.IsAgent
            ? await GuestAgentConnection.ConnectAsync(endPoint, options)
            : await QmpConnection.ConnectAsync(endPoint, options);
    }

    private static async Task<string> CallAsync(QapiConnection connection, PeerCall call, int number)
    {
        var view = connection.WithTimeout(TimeSpan.FromMilliseconds(call.Timeout));
        var command = new QapiCommand("guest-sync", json => json.Required("id", QapiType.Int32, number));
        try
        {
            if (call.IsSilent)
            {
                await view.ExecuteAsync(command with { Name = "guest-vanish", HasSuccessResponse = false });
                return "done";
            }

            return (await view.ExecuteAsync(command, QapiType.Int64)).ToString(CultureInfo.InvariantCulture);
        }
        catch (Exception e) when (e is QapiException or TimeoutException)
        {
            return e is QapiCommandException refusal ? "refused " + refusal.ErrorClass
                : e is TimeoutException ? "timeout"
                : "failed";
        }
    }
}
