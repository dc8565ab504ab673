using System.Text.Json.Nodes;

namespace Qapi.Client.Tests;

/// <summary>An agent gives a pid out again once its process is gone, and a file's handle after a reboot.</summary>
public sealed class GuestNumberTests : IDisposable
{
    private const string Exec = "guest-exec";
    private const string Status = "guest-exec-status";
    private const string Running = "{'exited': false}";

    private readonly Peer _peer = new();

    public void Dispose() => _peer.Dispose();

    [Theory]
    [InlineData("1 7")]
    [InlineData("1 2 running 7")]
    [InlineData("running 1 running 7")]
    public async Task The_results_that_nobody_collected_under_a_pid_are_passed_over(string answers)
    {
        await using var agent = await _peer.AgentAsync();

        var run = agent.RunProgramToEndAsync("new");
        await AnswerAsync(Exec, "{'pid': 100}");
        foreach (var answer in answers.Split(' '))
        {
            await AnswerAsync(Status, answer == "running" ? Running : Exited(answer));
        }

        await DenyAsync();

        Assert.Equal(7, (await run).ExitCode);
    }

    [Fact]
    public async Task Two_programs_with_one_pid_each_get_their_own_result()
    {
        await using var agent = await _peer.AgentAsync();
        var first = agent.RunProgramToEndAsync("first");
        await AnswerAsync(Exec, "{'pid': 100}");
        await ExpectAsync(Status);

        var second = agent.RunProgramToEndAsync("second");
        await _peer.SendAsync($"{{'return': {Running}}}");
        await AnswerAsync(Exec, "{'pid': 100}");
        await AnswerAsync(Status, Exited("1"));

        Assert.Equal(1, (await first.WaitAsync(Peer.Patience)).ExitCode);
        await AnswerAsync(Status, Exited("2"));
        await DenyAsync();
        Assert.Equal(2, (await second).ExitCode);
    }

    [Theory]
    [InlineData("hangs up")]
    [InlineData("is silent")]
    [InlineData("repeats itself")]
    [InlineData("is given up")]
    public async Task A_result_is_not_lost_to_the_question_that_follows_it(string agentThen)
    {
        using var cancellation = new CancellationTokenSource();
        await using var agent = await _peer.AgentAsync(new() { SilenceTimeout = TimeSpan.FromSeconds(2) });
        var run = agent.RunProgramToEndAsync("poweroff", cancellationToken: cancellation.Token);
        await AnswerAsync(Exec, "{'pid': 100}");
        await AnswerAsync(Status, Exited("3"));

        await ExpectAsync(Status);
        await (
            agentThen switch
            {
                "hangs up" => Task.Run(_peer.HangUp),
                "repeats itself" => _peer.SendAsync($"{{'return': {Exited("3")}}}"),
                "is given up" => cancellation.CancelAsync(),
                _ => Task.CompletedTask,
            }
        );

        Assert.Equal(3, (await run.WaitAsync(Peer.Patience)).ExitCode);
    }

    [Theory]
    [InlineData("guest-file-read", "{'count': 1, 'buf-b64': 'YQ==', 'eof': false}")]
    [InlineData("guest-file-read", "{'count': 1, 'buf-b64': 'YQ==', 'eof': true}")]
    [InlineData("guest-file-write", "{'count': 1, 'eof': false}")]
    public async Task A_copy_whose_handle_is_another_files_now_fails_and_leaves_that_file_alone(
        string command,
        string result
    )
    {
        await using var agent = await _peer.AgentAsync();
        var isUpload = command == "guest-file-write";
        var copy = isUpload
            ? agent.CopyFileToGuestAsync("old", new MemoryStream([1, 2]))
            : agent.CopyFileFromGuestAsync("old", Stream.Null);
        await AnswerAsync("guest-file-open", "1000");
        await ExpectAsync(command);

        var other = agent.ExecuteAsync("guest-file-open", new() { ["path"] = "new" });
        await _peer.SendAsync($"{{'return': {result}}}");
        await (isUpload ? AnswerAsync("guest-file-flush", "{}") : Task.CompletedTask);
        await AnswerAsync("guest-file-open", "1000");
        await other;

        var next = ExpectAsync("guest-ping");
        await Task.WhenAny(copy, next);
        _ = agent.ExecuteAsync("guest-ping");
        await next;
        Assert.Contains("has restarted", (await Assert.ThrowsAsync<QapiOperationException>(() => copy)).Message);
    }

    private static string Exited(string code) => $"{{'exited': true, 'exitcode': {code}}}";

    private async Task DenyAsync()
    {
        await ExpectAsync(Status);
        await _peer.SendAsync("{'error': {'class': 'GenericError', 'desc': 'no such pid'}}");
    }

    private async Task AnswerAsync(string command, string result)
    {
        await ExpectAsync(command);
        await _peer.SendAsync($"{{'return': {result}}}");
    }

    private async Task ExpectAsync(string command)
    {
        JsonNode request;
        while ((string?)(request = await _peer.ReceiveAsync())["execute"] == "guest-sync-delimited")
        {
            await _peer.SendAsync($"\u00FF{{'return': {request["arguments"]!["id"]}}}\n");
        }

        Assert.Equal(command, (string?)request["execute"]);
    }
}
