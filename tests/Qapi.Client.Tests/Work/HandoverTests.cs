using Qapi.Client.Testing;
using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>A migration has failed, or was cancelled, only if the guest cannot run on the destination.</summary>
public sealed class HandoverTests
{
    [SkippableFact]
    public async Task A_cancellation_after_the_last_byte_is_unknown_while_the_destination_may_still_start_the_guest()
    {
        using Machine source = new("-m", "1"),
            target = new("-m", "1", "-incoming", "defer");
        var uri = $"'uri':'unix:{source.PathOf("m")}'";
        Array.ForEach([source, target], machine => machine.Enable("return-path"));
        target.Ask("migrate-incoming", uri);
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        using var migration = await qemu.StartMigrationAsync(
            token =>
            {
                target.Process.Signal("STOP");
                return Send(qemu, "migrate", uri)(token);
            },
            new() { Destination = destination, ArrivalTimeout = TimeSpan.FromSeconds(1) }
        );
        await UntilAsync(() => source.StatusOf("query-status") == "finish-migrate");

        var outcome = await migration.CancelAsync();

        Assert.Equal((QmpEnding.Unknown, QmpRetry.Wait), (outcome.Ending, outcome.Retry));

        // QEMU 10.2 now and then calls this cancellation a failure.
        var mayFail = (int)source.Ask("query-version")["qemu"]!["major"]! >= 10;
        Assert.Matches(mayFail ? "^(cancelled|failed)$" : "^cancelled$", source.StatusOf("query-migrate"));
    }

    [SkippableFact]
    public async Task A_failure_while_the_guest_still_runs_needs_no_word_from_the_destination()
    {
        using Machine source = new("-m", "64"),
            target = new("-m", "64", "-incoming", "defer");
        var uri = $"'uri':'unix:{source.PathOf("m")}'";
        source.Ask("migrate-set-parameters", "'max-bandwidth':1000,'downtime-limit':1");
        target.Ask("migrate-incoming", uri);
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        using var migration = await qemu.StartMigrationAsync(
            Send(qemu, "migrate", uri),
            new() { Destination = destination }
        );

        target.Process.Kill();

        Assert.Equal(QmpEnding.Failed, (await migration.WaitAsync()).Ending);
    }

    [SkippableFact]
    public async Task A_paused_guest_that_was_sent_to_a_wrong_address_has_failed()
    {
        using Machine source = new("-m", "1", "-S"),
            target = new("-m", "1", "-incoming", "defer");
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        using var migration = await qemu.StartMigrationAsync(
            Send(qemu, "migrate", $"'uri':'unix:{source.PathOf("nobody")}'"),
            new() { Destination = destination }
        );

        Assert.Equal(QmpEnding.Failed, (await migration.WaitAsync()).Ending);
    }

    [Theory]
    [InlineData("postcopy-device", "fails")]
    [InlineData("postcopy-device", "goes")]
    [InlineData("postcopy-paused", "has gone")]
    public async Task A_postcopy_is_not_waited_for_without_its_destination(string status, string destinationThen)
    {
        using FakeQmpServer source = new(),
            target = new();
        source.On("query-migrate").ReturnsJson($$"""{"status": "{{status}}"}""");
        _ = destinationThen == "fails"
            ? target.On("query-migrate").ReturnsJson("""{"status": "failed"}""")
            : target.On("query-migrate").Disconnects();
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        if (destinationThen == "has gone")
        {
            target.Disconnect();
            await destination.Completion;
        }

        using var migration = await qemu.AttachMigrationAsync(new() { Destination = destination });

        Assert.Equal(QmpEnding.Unknown, (await migration.WaitAsync().WaitAsync(Peer.Patience)).Ending);
    }

    [Theory]
    [InlineData("active", "completed", QmpEnding.Unknown, "may run on both sides")]
    [InlineData("active", "active completed", QmpEnding.Unknown, "may run on both sides")]
    [InlineData("active", "active gone", QmpEnding.Unknown, "has not said whether it has the guest")]
    [InlineData("active", "active failed", QmpEnding.Failed, "cut")]
    [InlineData("active", "none", QmpEnding.Unknown, "has not said whether it has the guest")]
    [InlineData("postcopy-active", "failed", QmpEnding.Unknown, "in postcopy")]
    [InlineData("active", "ran failed", QmpEnding.Unknown, "has run on the destination")]
    public async Task A_source_that_fails_with_the_guest_stopped_does_not_decide(
        string last,
        string answers,
        QmpEnding ending,
        string reason
    )
    {
        using FakeQmpServer source = new(),
            target = new();
        source.On("query-status").ReturnsJson("""{"status": "running"}""");
        source.On("migrate").SendsEvent("STOP");
        source.On("query-migrate").Returns();
        source.On("query-migrate").ReturnsJson($$"""{"status": "{{last}}"}""");
        source.On("query-migrate").ReturnsJson("""{"status": "failed", "error-desc": "cut"}""");
        target.On("query-status").ReturnsJson("""{"status": "inmigrate"}""");
        foreach (var answer in answers.Split(' '))
        {
            _ = answer switch
            {
                "gone" => target.On("query-migrate").Disconnects(),
                "ran" => target.On("query-migrate").SendsEvent("RESUME"),
                _ => target.On("query-migrate").ReturnsJson($$"""{"status": "{{answer}}"}"""),
            };
        }

        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        using var migration = await qemu.StartMigrationAsync(
            Send(qemu, "migrate"),
            new()
            {
                Destination = destination,
                PollInterval = Brief,
                ArrivalTimeout = answers == "none" ? TimeSpan.FromSeconds(3) : Peer.Patience,
            }
        );

        var outcome = await migration.WaitAsync();

        Assert.Equal(ending, outcome.Ending);
        Assert.Contains(reason, outcome.Reason);
    }

    [Theory]
    [InlineData("migrate-start-postcopy", "")]
    [InlineData("human-monitor-command", "'command-line':'migrate_start_postcopy'")]
    public async Task A_migration_that_is_about_to_enter_postcopy_is_not_cancelled(string command, string arguments)
    {
        using var fake = new FakeQmpServer();
        fake.On("query-migrate").ReturnsJson("""{"status": "active"}""");
        fake.On(command).Returns();
        await using var qemu = await fake.ConnectAsync();
        using var migration = await qemu.AttachMigrationAsync();
        await Send(qemu, command, arguments)(default);

        var outcome = await migration.CancelAsync();

        Assert.Equal((QmpEnding.Unknown, QmpRetry.Wait), (outcome.Ending, outcome.Retry));
        Assert.DoesNotContain(fake.Requests, request => request.Command == "migrate_cancel");
    }

    [Fact]
    public async Task A_postcopy_that_its_pause_holds_back_is_cancelled()
    {
        using var fake = new FakeQmpServer();
        var status = "active";
        fake.On("query-migrate").ReturnsJson(_ => new System.Text.Json.Nodes.JsonObject { ["status"] = status });
        fake.On("query-migrate-capabilities")
            .ReturnsJson("""[{"capability": "pause-before-switchover", "state": true}]""");
        fake.On("migrate-start-postcopy").Returns();
        fake.On("migrate_cancel").Runs(_ => status = "cancelled");
        await using var qemu = await fake.ConnectAsync();
        using var migration = await qemu.AttachMigrationAsync();
        await Send(qemu, "migrate-start-postcopy")(default);

        Assert.Equal(QmpEnding.Cancelled, (await migration.CancelAsync()).Ending);
    }

    [Fact]
    public async Task A_paused_postcopy_can_be_resumed_and_is_unknown_once_its_destination_has_gone()
    {
        using FakeQmpServer source = new(),
            target = new();
        source.On("migrate").Returns();
        source.On("query-migrate").ReturnsJson("""{"status": "postcopy-paused"}""");
        target.On("query-status").ReturnsJson("""{"status": "running"}""");
        target.On("query-migrate").ReturnsJson("""{"status": "postcopy-paused"}""");
        await using var qemu = await source.ConnectAsync();
        await using var destination = await target.ConnectAsync();
        using var migration = await qemu.StartMigrationAsync(
            Send(qemu, "migrate", "'resume':true"),
            new() { Destination = destination }
        );

        target.Disconnect();

        Assert.Equal(QmpEnding.Unknown, (await migration.WaitAsync().WaitAsync(Peer.Patience)).Ending);
    }
}
