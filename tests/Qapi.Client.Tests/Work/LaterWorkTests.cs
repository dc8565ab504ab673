using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>A machine has one status for all its migrations, in either direction, and for its snapshots.</summary>
public sealed class LaterWorkTests
{
    private const string Nowhere = "'uri':'exec:cat >/dev/null'";

    [SkippableFact]
    public async Task A_destinations_failure_to_migrate_onwards_does_not_send_the_guest_back()
    {
        using var scene = await MigrationScene.SetUpAsync("unattended migration");
        await using var qemu = await scene.Machine.ConnectAsync();
        await scene.RunAsync(qemu, new Heard<QmpProgress>(), default);
        scene.Target.Ask("migrate", $"'uri':'unix:{scene.Target.PathOf("nobody")}'");
        await UntilAsync(() => scene.Target.StatusOf("query-migrate") == "failed");

        using var again = (await scene.AttachAsync(qemu))[0];
        var outcome = await again.WaitAsync();

        Assert.Equal((QmpEnding.Unknown, QmpRetry.None), (outcome.Ending, outcome.Retry));
        Assert.Equal("running", scene.Target.StatusOf("query-status"));
    }

    [SkippableTheory]
    [InlineData("a snapshot")]
    [InlineData("a migration")]
    public async Task Later_work_that_completes_between_two_looks_is_not_this_migrations_success(string later)
    {
        using var source = new Machine("-m", "2");
        source.Enable("pause-before-switchover");
        source.Ask("migrate", Nowhere);
        await UntilAsync(() => (long?)source.Ask("query-migrate")["total-time"] > 3000);
        await using var qemu = await source.ConnectAsync();
        using var migration = await qemu.AttachMigrationAsync();
        source.Ask("migrate_cancel");
        await UntilAsync(() => source.StatusOf("query-migrate") == "cancelled");

        source.Enable("pause-before-switchover", state: false);
        await (later == "a snapshot" ? SnapshotAsync(source, qemu) : Task.FromResult(source.Ask("migrate", Nowhere)));
        await UntilAsync(() => source.StatusOf("query-migrate") == "completed");

        Assert.Equal(QmpEnding.Unknown, (await migration.WaitAsync()).Ending);
    }

    [SkippableTheory]
    [InlineData(true, QmpEnding.Unknown)]
    [InlineData(false, QmpEnding.Succeeded)]
    public async Task A_source_that_was_resumed_spoils_an_arrival_but_not_a_copy(bool arrives, QmpEnding ending)
    {
        using Machine source = new("-m", "2"),
            target = new("-m", "2", "-incoming", "defer");
        var file = source.PathOf("state");
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();

        using var migration = await qemu.StartMigrationAsync(
            async token =>
            {
                await Send(qemu, "migrate", $"'uri':'exec:cat >{file}.part && mv {file}.part {file}'")(token);
                await UntilAsync(() => source.StatusOf("query-status") == "postmigrate" && File.Exists(file));
                source.Ask("cont");
                target.Ask("migrate-incoming", $"'uri':'exec:cat {file}'");
            },
            new() { Destination = arrives ? destination : null }
        );

        Assert.Equal(ending, (await migration.WaitAsync()).Ending);
    }

    private static async Task SnapshotAsync(Machine source, QmpConnection qemu)
    {
        await source.AddImageAsync(qemu, "s");
        await qemu.RunJobToEndAsync(
            "j",
            Send(qemu, "snapshot-save", "'job-id':'j','tag':'t','vmstate':'s','devices':['s']")
        );
    }
}
