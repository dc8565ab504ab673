using Qapi.Client.Testing;
using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>Handles on a connection that reconnects, perhaps to another server.</summary>
public sealed class WorkAcrossGapsTests : IDisposable
{
    private readonly FakeQmpServer _fake = new();

    [Theory]
    [InlineData("backup", """[{"id": "a", "type": "backup", "status": "concluded"}]""", QmpEnding.Succeeded)]
    [InlineData(
        "backup",
        """[{"id": "a", "type": "backup", "status": "concluded", "error": "full"}]""",
        QmpEnding.Failed
    )]
    [InlineData("backup", "[]", QmpEnding.Unknown)]
    [InlineData("mirror", """[{"id": "a", "type": "mirror", "status": "concluded"}]""", QmpEnding.Unknown)]
    public async Task After_a_gap_only_a_jobs_record_counts(string type, string later, QmpEnding ending)
    {
        _fake.On("query-jobs").ReturnsJson($$"""[{"id": "a", "type": "{{type}}", "status": "running"}]""");
        await using var qemu = await _fake.ConnectAsync(new() { Reconnect = new() });
        using var job = await qemu.AttachJobAsync("a");

        var outcome = await AcrossAGapAsync(qemu, job, () => _fake.On("query-jobs").ReturnsJson(later));

        Assert.Equal((ending, true), (outcome.Ending, outcome.IsFinal));
    }

    [Theory]
    [InlineData("""{"status": "completed"}""", "postmigrate", QmpEnding.Succeeded)]
    [InlineData("""{"status": "completed"}""", "running", QmpEnding.Unknown)]
    [InlineData("{}", "running", QmpEnding.Unknown)]
    public async Task After_a_gap_a_migration_has_succeeded_only_if_the_guest_has_left(
        string later,
        string guest,
        QmpEnding ending
    )
    {
        _fake.On("query-migrate").ReturnsJson("""{"status": "active"}""");
        _fake.On("query-status").ReturnsJson($$"""{"status": "{{guest}}"}""");
        await using var qemu = await _fake.ConnectAsync(new() { Reconnect = new() });
        using var migration = await qemu.AttachMigrationAsync();

        var outcome = await AcrossAGapAsync(qemu, migration, () => _fake.On("query-migrate").ReturnsJson(later));

        Assert.Equal((ending, true), (outcome.Ending, outcome.IsFinal));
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

    private async Task<QmpOutcome> AcrossAGapAsync(QmpConnection qemu, QmpOperation work, Action meanwhile)
    {
        var wait = work.WaitAsync();
        await CutAsync(qemu);
        Assert.True(await wait is { Ending: QmpEnding.Unknown, IsFinal: false });
        meanwhile();
        _fake.IsListening = true;
        await qemu.WhenConnected();
        return await work.WaitAsync();
    }
}
