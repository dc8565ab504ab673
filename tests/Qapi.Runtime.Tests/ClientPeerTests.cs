namespace Qapi.Runtime.Tests;

/// <summary>The C client against the peers that the C# client meets too.</summary>
public sealed class ClientPeerTests
{
    private static readonly Lazy<string> Program = new(() =>
    {
        var folder = Repository.FreshFolder("peer-table");
        var options = ClientTests.ClientOnly with { Unity = true };
        var sources = CCompiler.Generate(ClientTests.PathOf("table.json"), folder, options);
        return CCompiler.Sanitizing("gcc").Link(folder, "table", [.. sources, ClientTests.PathOf("table.c")]);
    });

    [SkippableTheory]
    [MemberData(nameof(PeerTable.Names), MemberType = typeof(PeerTable))]
    public async Task Calls_end_as_the_table_says(string peer) =>
        Assert.Equal(PeerTable.Row(peer).Expected, await ScriptedPeer.MeetAsync(PeerTable.Row(peer), RunAsync));

    [SkippableTheory]
    [MemberData(nameof(RealAgentPeer.Cases), MemberType = typeof(RealAgentPeer))]
    public async Task The_real_agent_answers_whatever_an_earlier_client_has_left(string leftover, bool isPipelined) =>
        Assert.Equal(RealAgentPeer.Row.Expected, await RealAgentPeer.MeetAsync(leftover, isPipelined, RunAsync));

    [SkippableFact]
    public async Task A_QMP_server_that_echoes_no_id_is_served_once_its_answer_cannot_be_a_stale_one()
    {
        PeerStep[] steps = [new("{'return': {}}\n"), new PeerCall("{'return': 1}\n", "1", IsSilent: false)];
        var row = new PeerCase("", IsAgent: false, steps) { Opening = "{'QMP': {}}\n", IsImpatient = true };

        Assert.Equal(["connected", "1"], await ScriptedPeer.MeetAsync(row, RunAsync));
    }

    private static Task<List<string>> RunAsync(PeerCase row, string socketPath)
    {
        string[] arguments =
        [
            "unix:" + socketPath,
            row.IsAgent ? "agent" : "qmp",
            row.IsPipelined ? "pipelined" : "blocking",
            $"{row.ConnectTimeout}",
            $"{row.Silence}",
            $"{PeerCase.MaxMessageSize}",
            .. row.Calls.Select(call => $"{(call.IsSilent ? "silent" : "call")} {call.Timeout}"),
        ];
        var output = Command.Run(Program.Value, arguments).Succeeds().Output;
        return Task.FromResult(output.TrimEnd().Split('\n').ToList());
    }
}
