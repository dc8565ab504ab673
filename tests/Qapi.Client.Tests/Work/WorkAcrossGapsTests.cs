using Qapi.Client.Testing;
using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>Handles on a connection that reconnects, perhaps to another server.</summary>
public sealed class WorkAcrossGapsTests : IDisposable
{
    private readonly FakeQmpServer _fake = new();

    [Fact]
    public async Task A_handle_takes_no_job_for_its_own_after_a_gap()
    {
        _fake.On("query-jobs").ReturnsJson("""[{"id": "a", "type": "backup", "status": "running"}]""");
        await using var qemu = await _fake.ConnectAsync(new() { Reconnect = new() });
        using var job = await qemu.AttachJobAsync("a");

        await AssertEndsWithItsLinkAsync(qemu, job, () =>
            _fake.SendEvent("BLOCK_JOB_COMPLETED", """{"device": "a", "type": "backup"}""")
        );

        await Assert.ThrowsAsync<QapiConnectionException>(() => job.CompleteAsync());
        _fake.On("query-jobs").ReturnsJson("""[{"id": "a", "type": "backup", "status": "concluded"}]""");
        using var again = await qemu.AttachJobAsync("a");
        Assert.Equal(QmpEnding.Succeeded, (await again.WaitAsync()).Ending);
    }

    [Fact]
    public async Task A_handle_takes_no_migration_for_its_own_after_a_gap()
    {
        _fake.On("query-migrate").ReturnsJson("""{"status": "active"}""");
        await using var qemu = await _fake.ConnectAsync(new() { Reconnect = new() });
        using var migration = await qemu.AttachMigrationAsync();

        await AssertEndsWithItsLinkAsync(qemu, migration, () =>
            _fake.SendEvent("MIGRATION", """{"status": "completed"}""")
        );
    }

    [Fact]
    public async Task A_record_is_not_dismissed_over_a_later_link()
    {
        _fake.On("query-jobs").ReturnsJson("""[{"id": "a", "type": "backup", "status": "concluded"}]""");
        await using var qemu = await _fake.ConnectAsync(new() { Reconnect = new() });
        using var job = await qemu.AttachJobAsync("a");
        await job.WaitAsync();
        await CutAsync(qemu);
        _fake.IsListening = true;
        await qemu.WhenConnected();

        await Assert.ThrowsAsync<QapiConnectionException>(() => job.DismissAsync());

        Assert.DoesNotContain(_fake.Requests, request => request.Command == "job-dismiss");
    }

    [Fact]
    public async Task A_start_that_a_gap_has_kept_from_being_sent_gives_no_handle()
    {
        _fake.On("query-jobs").ReturnsJson("[]");
        await using var qemu = await _fake.ConnectAsync(new() { Reconnect = new() });

        var unsent = await Assert.ThrowsAsync<QapiConnectionException>(() => qemu.StartJobAsync("a", async token =>
            {
                await CutAsync(qemu);
                await Send(qemu, "block-stream", "'job-id':'a'")(token);
            }));

        Assert.True(unsent.IsCommandUnsent);
    }

    public void Dispose() => _fake.Dispose();

    private Task CutAsync(QmpConnection qemu)
    {
        _fake.IsListening = false;
        _fake.Disconnect();
        return UntilAsync(() => qemu.State.Status == QmpConnectionStatus.Reconnecting);
    }

    private async Task AssertEndsWithItsLinkAsync(QmpConnection qemu, QmpOperation work, Action endAnother)
    {
        await CutAsync(qemu);
        _fake.IsListening = true;
        await qemu.WhenConnected();
        endAnother();
        await Assert.ThrowsAsync<QapiCommandException>(() => qemu.ExecuteAsync("after-the-event"));

        Assert.True(await work.WaitAsync() is { Ending: QmpEnding.Unknown, Retry: QmpRetry.Attach });
        Assert.True(await work.CancelAsync() is { Ending: QmpEnding.Unknown, Retry: QmpRetry.Attach });
        Assert.Equal("after-the-event", _fake.Requests[^1].Command);
    }
}
