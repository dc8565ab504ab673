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

    [SkippableFact]
    public async Task A_stalled_real_agent_gives_timeouts_and_then_the_right_reply() =>
        Assert.Equal(RealAgentPeer.StallingRow.Expected, await RealAgentPeer.MeetStallingAsync(RunAsync));

    private static async Task<List<string>> RunAsync(PeerCase row, string socketPath)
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
        using var process = new Command(Program.Value, arguments).Start();
        using var patience = new CancellationTokenSource(Daemon.Patience * 10);
        using var ending = patience.Token.Register(process.Kill);
        var (outcomes, number) = (new List<string>(), 0);
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line == "ready")
            {
                row.BeforeCall?.Invoke(++number);
                await process.StandardInput.WriteLineAsync();
            }
            else
            {
                outcomes.Add(line);
            }
        }

        // A sanitizer complains there.
        Assert.Empty(await process.StandardError.ReadToEndAsync());
        return outcomes;
    }
}
