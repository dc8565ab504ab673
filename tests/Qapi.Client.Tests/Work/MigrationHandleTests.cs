using Qapi.Client.Testing;
using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

public sealed class MigrationHandleTests
{
    private const string Pause = "'capabilities':[{'capability':'pause-before-switchover','state':true}]";

    [SkippableTheory]
    [InlineData(true, QmpEnding.Failed)]
    [InlineData(false, QmpEnding.Unknown)]
    public async Task A_source_that_completes_is_no_success_if_the_destination_cannot_load(bool tells, QmpEnding ending)
    {
        // The device's state is the last to be sent, and the destination lacks the device.
        using var source = new Machine(
            "-M",
            "pc",
            "-m",
            "2",
            "-S",
            "-device",
            "isa-serial,chardev=c",
            "-chardev",
            "null,id=c"
        );
        using var target = new Machine("-M", "pc", "-m", "2", "-incoming", "defer");
        var file = source.PathOf("state");
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        if (tells)
        {
            target.Enable("events");
        }

        using var migration = await qemu.StartMigrationAsync(
            Send(qemu, "migrate", $"'uri':'exec:cat >{file}'"),
            new() { Destination = destination }
        );
        await UntilAsync(() => source.StatusOf("query-migrate") == "completed");
        await Record.ExceptionAsync(() => Send(destination, "migrate-incoming", $"'uri':'exec:cat {file}'")(default));

        Assert.Equal(ending, (await migration.WaitAsync()).Ending);
        Assert.True(target.Process.Exits());
    }

    [SkippableFact]
    public async Task A_guest_that_is_late_is_unknown_until_it_has_arrived()
    {
        using var source = new Machine("-m", "2");
        using var target = new Machine("-m", "2", "-incoming", "defer");
        var file = source.PathOf("state");
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        var options = new QmpMigrationOptions { Destination = destination, ArrivalTimeout = TimeSpan.FromSeconds(1) };
        using var migration = await qemu.StartMigrationAsync(
            Send(qemu, "migrate", $"'uri':'exec:cat >{file}'"),
            options
        );

        Assert.Equal(QmpEnding.Unknown, (await migration.WaitAsync()).Ending);
        source.Process.Kill();
        target.Ask("migrate-incoming", $"'uri':'exec:cat {file}'");
        await UntilAsync(() => target.StatusOf("query-status") == "running");

        Assert.Equal(QmpEnding.Succeeded, (await migration.WaitAsync()).Ending);
    }

    [SkippableFact]
    public async Task An_earlier_migration_does_not_pass_for_a_new_one()
    {
        using var scene = await MigrationScene.SetUpAsync("unattended migration");
        await using var qemu = await scene.Machine.ConnectAsync();
        await scene.RunAsync(qemu, new Heard<QmpProgress>(), default);
        using var over = await qemu.AttachMigrationAsync();
        Assert.Equal(QmpEnding.Succeeded, (await over.WaitAsync()).Ending);

        var occupied = await Assert.ThrowsAsync<QapiOperationException>(() => scene.StartAsync(qemu, default));
        using var unstarted = await qemu.StartMigrationAsync(_ => Task.CompletedTask);
        scene.Machine.Ask("cont");

        Assert.Contains("not waiting for a guest", occupied.Message);
        Assert.Equal(QmpEnding.Unknown, (await unstarted.WaitAsync()).Ending);
        await Assert.ThrowsAsync<QmpUnknownOutcomeException>(() => qemu.AttachMigrationAsync());
        await Assert.ThrowsAsync<QmpUnknownOutcomeException>(() => scene.Destination.AttachMigrationAsync());
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_migration_that_would_skip_its_hook_is_never_started(bool isByHumanMonitor)
    {
        using var scene = await MigrationScene.SetUpAsync("unattended migration");
        await using var qemu = await scene.Machine.ConnectAsync();
        var calls = 0;
        var options = new QmpMigrationOptions { BeforeSwitchover = _ => Task.FromResult(calls++) };
        var start = isByHumanMonitor
            ? Send(
                qemu,
                "human-monitor-command",
                $"'command-line':'migrate -d unix:{scene.Machine.PathOf("migration")}'"
            )
            : Send(qemu, "migrate", scene.Uri);

        var refusal = await Assert.ThrowsAsync<QapiOperationException>(() => qemu.StartMigrationAsync(start, options));

        Assert.Contains("pause-before-switchover", refusal.Message);
        Assert.Equal(Fate.NotStarted, scene.Truth());
        await qemu.RunMigrationToEndAsync(
            async token =>
            {
                await Send(qemu, "migrate-set-capabilities", Pause)(token);
                await start(token);
            },
            options: options
        );
        Assert.Equal(1, calls);
    }

    [SkippableFact]
    public async Task A_hook_that_throws_leaves_the_choice_to_the_caller()
    {
        using var scene = await MigrationScene.SetUpAsync("migration");
        scene.InHook = () => throw new FormatException();
        await using var qemu = await scene.Machine.ConnectAsync();
        using var migration = (await scene.StartAsync(qemu, default))[0];

        await Assert.ThrowsAsync<QmpStepException>(() => migration.WaitAsync());

        Assert.Equal("pre-switchover", scene.Machine.StatusOf("query-migrate"));
        Assert.Equal(QmpEnding.Cancelled, (await migration.CancelAsync()).Ending);
        await UntilAsync(() => scene.Machine.StatusOf("query-status") == "running");
    }

    [SkippableFact]
    public async Task A_handle_does_not_continue_a_later_migration()
    {
        using var source = new Machine("-m", "2");
        source.Enable("pause-before-switchover");
        await using var qemu = await source.ConnectAsync();
        var start = Send(qemu, "migrate", "'uri':'exec:cat >/dev/null'");
        await start(default);
        await UntilAsync(() => source.StatusOf("query-migrate") == "pre-switchover");
        using var first = await qemu.AttachMigrationAsync();
        source.Ask("migrate_cancel");
        await UntilAsync(() => source.StatusOf("query-migrate") == "cancelled");
        await start(default);
        await UntilAsync(() => source.StatusOf("query-migrate") == "pre-switchover");

        Assert.Equal(QmpEnding.Unknown, (await first.WaitAsync()).Ending);
        Assert.Equal("pre-switchover", source.StatusOf("query-migrate"));
    }

    [SkippableFact]
    public async Task Running_to_the_end_also_awaits_a_guest_on_its_destination()
    {
        using var scene = await MigrationScene.SetUpAsync("unattended migration");
        var progress = new Heard<QmpProgress>();
        var arrival = scene.Destination.RunMigrationToEndAsync(_ => Task.CompletedTask, progress);
        await UntilAsync(() => progress.Count > 0);

        scene.Machine.Ask("migrate", scene.Uri);

        Assert.Equal("completed", (await arrival).Status);
    }

    [Fact]
    public async Task A_cancellation_that_has_crossed_the_pause_is_seen_through()
    {
        using var fake = new FakeQmpServer();
        var status = "active";
        fake.On("query-migrate").ReturnsJson(_ => new System.Text.Json.Nodes.JsonObject { ["status"] = status });
        fake.On("migrate_cancel").Runs(_ => status = "cancelling");
        fake.On("migrate-continue").Runs(_ => status = "cancelled");
        await using var qemu = await fake.ConnectAsync();
        using var migration = await qemu.AttachMigrationAsync();

        Assert.Equal(QmpEnding.Cancelled, (await migration.CancelAsync()).Ending);

        var wake = Assert.Single(fake.Requests, request => request.Command == "migrate-continue");
        Assert.Equal("cancelling", wake.Arguments.GetProperty("state").GetString());
    }
}
