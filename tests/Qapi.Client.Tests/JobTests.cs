using System.Text.Json.Nodes;
using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

public sealed class JobTests
{
    private const string Slow = """, "speed": 1""";

    [SkippableFact]
    public async Task A_real_job_dismisses_itself_fails_with_its_error_or_is_cancelled()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await WithDisksAsync(server);

        Assert.Equal(1 << 26, (await qemu.RunJobToEndAsync("j", Copy(qemu, "backup"))).Done);

        using var cancellation = new CancellationTokenSource();
        var progress = new Heard<QmpProgress>(_ => cancellation.Cancel());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            qemu.RunJobToEndAsync("j", Copy(qemu, "backup", Slow), progress, null, cancellation.Token)
        );
        Assert.InRange(progress[0].Done, 0, (1 << 26) - 1);

        var byOther = new Heard<QmpProgress>(_ => qemu.ExecuteAsync("job-cancel", new() { ["id"] = "j" }));
        var cancelled = await Assert.ThrowsAsync<QapiOperationException>(() =>
            qemu.RunJobToEndAsync("j", Copy(qemu, "backup", Slow), byOther)
        );
        Assert.True(cancelled.WasCancelled);

        var create = """{"job-id": "j", "options": {"driver": "file", "filename": "/absent/disk", "size": 0}}""";
        var failure = await Assert.ThrowsAsync<QapiOperationException>(() =>
            qemu.RunJobToEndAsync("j", Send(qemu, "blockdev-create", create))
        );
        Assert.Contains("/absent/disk", failure.Description);
        Assert.Equal(0, (await qemu.ExecuteAsync("query-jobs")).GetArrayLength());
    }

    [SkippableFact]
    public async Task The_callers_own_steps_run_once_each_in_a_real_mirror()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await WithDisksAsync(server);
        var steps = new List<string>();
        var options = new QmpJobOptions
        {
            WhenReady = token =>
            {
                steps.Add("ready");
                return qemu.ExecuteAsync("job-complete", new() { ["id"] = "j" }, token);
            },
            BeforeFinalize = token => Task.Run(() => steps.Add("finalize"), token),
        };

        await qemu.RunJobToEndAsync("j", Copy(qemu, "mirror", """, "auto-finalize": false"""), options: options);

        Assert.Equal(["ready", "finalize"], steps);
    }

    [Fact]
    public async Task An_old_server_has_only_block_jobs_and_one_may_end_before_its_start_is_answered()
    {
        const string Ended = """{"device": "j", "type": "mirror", "offset": 9, "len": 9}""";
        using var fake = new FakeQmpServer();
        fake.On("query-block-jobs").ReturnsJson("[]");
        fake.On("query-block-jobs").ReturnsJson("""[{"device": "j", "ready": true, "offset": 9, "len": 9}]""");
        fake.On("query-block-jobs").ReturnsJson("[]");
        fake.On("drive-mirror").Returns();
        fake.On("block-job-complete").SendsEvent("BLOCK_JOB_COMPLETED", Ended);
        fake.On("drive-backup").SendsEvent("BLOCK_JOB_COMPLETED", Ended).Returns();
        await using var qemu = await fake.ConnectAsync();

        Assert.Equal(9, (await qemu.RunJobToEndAsync("j", Send(qemu, "drive-mirror"))).Done);
        Assert.Equal(9, (await qemu.RunJobToEndAsync("j", Send(qemu, "drive-backup"))).Done);

        var complete = Assert.Single(fake.Requests, request => request.Command == "block-job-complete");
        Assert.Equal("j", complete.Arguments.GetProperty("device").GetString());
    }

    [Fact]
    public async Task A_connection_that_closes_during_a_job_is_no_success()
    {
        using var fake = new FakeQmpServer();
        fake.On("query-jobs").ReturnsJson("[]");
        fake.On("query-jobs").ReturnsJson("""[{"id": "j", "status": "running"}]""").Disconnects();
        fake.On("block-stream").Returns();
        await using var qemu = await fake.ConnectAsync();

        await Assert.ThrowsAsync<QapiConnectionException>(() => qemu.RunJobToEndAsync("j", Send(qemu, "block-stream")));
    }

    internal static Func<CancellationToken, Task> Send(QmpConnection qemu, string command, string arguments = "{}") =>
        token => qemu.ExecuteAsync(command, JsonNode.Parse(arguments)!.AsObject(), token);

    private static Func<CancellationToken, Task> Copy(QmpConnection qemu, string kind, string more = "") =>
        Send(qemu, "blockdev-" + kind, $$"""{"job-id": "j", "device": "a", "target": "b", "sync": "full"{{more}}}""");

    private static async Task<QmpConnection> WithDisksAsync(ServerProcess server)
    {
        var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        foreach (var name in new[] { "a", "b" })
        {
            var disk = $$"""{"driver": "null-co", "node-name": "{{name}}", "size": {{1 << 26}}}""";
            await Send(qemu, "blockdev-add", disk)(CancellationToken.None);
        }

        return qemu;
    }
}
