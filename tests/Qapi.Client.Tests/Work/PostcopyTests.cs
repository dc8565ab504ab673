using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>In postcopy each of two real machines has a part of the guest, so no ending may send it back.</summary>
public sealed class PostcopyTests : IAsyncLifetime
{
    private readonly List<Machine> _machines = [];
    private readonly List<QmpConnection> _connections = [];

    private Machine Source => _machines[0];

    private Machine Target => _machines[1];

    [SkippableFact]
    public async Task Cancelling_does_not_stop_it_and_a_later_wait_gives_the_success()
    {
        using var migration = await StartAsync();

        var refusal = await migration.CancelAsync();

        Assert.Equal((QmpEnding.Unknown, QmpRetry.Wait), (refusal.Ending, refusal.Retry));
        Assert.Equal("postcopy-active", Source.StatusOf("query-migrate"));
        await AssertArrivesAsync(migration);
    }

    [SkippableFact]
    public async Task A_restarted_program_attaches_to_it()
    {
        (await StartAsync()).Dispose();

        using var again = await _connections[0].AttachMigrationAsync(new() { Destination = _connections[1] });

        await AssertArrivesAsync(again);
    }

    [SkippableFact]
    public async Task A_broken_channel_is_a_pause_with_a_reason_and_the_same_handle_sees_the_recovery()
    {
        using var migration = await StartAsync();

        Source.Ask("migrate-pause");
        await UntilAsync(() =>
            migration.State?.PauseReason is not null && Target.StatusOf("query-migrate") == "postcopy-paused"
        );
        var uri = $"'uri':'unix:{Source.PathOf("second")}'";
        Target.Ask("migrate-recover", uri);
        await Send(_connections[0], "migrate", uri + ",'resume':true")(CancellationToken.None);

        await AssertArrivesAsync(migration);
    }

    [SkippableFact]
    public async Task A_destination_that_dies_is_no_failure_as_the_guest_has_run_there()
    {
        using var migration = await StartAsync();

        Target.Process.Kill();

        Assert.Equal(QmpEnding.Unknown, (await migration.WaitAsync().WaitAsync(Peer.Patience)).Ending);
        Assert.NotEqual("running", Source.StatusOf("query-status"));
    }

    [SkippableFact]
    public async Task A_cancellation_in_a_postcopy_that_was_not_seen_does_not_send_the_guest_back()
    {
        (await StartAsync()).Dispose();
        Skip.If(
            Record.Exception(() => Source.Ask("migrate_cancel")) is not null,
            "this QEMU does not let postcopy be cancelled"
        );
        await UntilAsync(() => Source.StatusOf("query-migrate") == "cancelled");

        using var again = await _connections[0].AttachMigrationAsync();

        Assert.Equal(QmpEnding.Unknown, (await again.WaitAsync()).Ending);
    }

    [SkippableFact]
    public async Task A_cancellation_before_postcopy_is_one()
    {
        using var migration = await StartAsync(switches: false);
        await migration.CancelAsync();

        using var again = await _connections[0].AttachMigrationAsync();

        Assert.Equal(QmpEnding.Cancelled, (await again.WaitAsync()).Ending);
        Assert.Equal("running", Source.StatusOf("query-status"));
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await Task.WhenAll(_connections.Select(connection => connection.DisposeAsync().AsTask()));
        _machines.ForEach(machine => machine.Dispose());
    }

    /// <summary>Gives a migration that is in postcopy or before it, and too slow to get further.</summary>
    private async Task<QmpMigration> StartAsync(bool switches = true)
    {
        _machines.Add(new("-m", "256"));
        _machines.Add(new("-m", "256", "-incoming", "defer"));
        try
        {
            _machines.ForEach(machine => machine.Enable("postcopy-ram"));
        }
        catch (InvalidDataException e)
        {
            throw new SkipException($"postcopy needs the right to call userfaultfd. {e.Message}");
        }

        var uri = $"'uri':'unix:{Source.PathOf("first")}'";
        Source.Ask("migrate-set-parameters", "'max-bandwidth':1000,'max-postcopy-bandwidth':1000,'downtime-limit':1");
        Target.Ask("migrate-incoming", uri);
        _connections.AddRange([await Source.ConnectAsync(), await Target.ConnectAsync()]);
        var migration = await _connections[0]
            .StartMigrationAsync(
                Send(_connections[0], "migrate", uri),
                new() { Destination = _connections[1], PollInterval = Brief }
            );
        if (switches)
        {
            Source.Ask("migrate-start-postcopy");
            await UntilAsync(() =>
                migration.State?.Status == "postcopy-active" && Target.StatusOf("query-status") == "running"
            );
        }

        return migration;
    }

    private async Task AssertArrivesAsync(QmpMigration migration)
    {
        await UntilAsync(() => Source.StatusOf("query-migrate") == "postcopy-active");
        Source.Ask("migrate-set-parameters", "'max-postcopy-bandwidth':1000000000");

        Assert.Equal(QmpEnding.Succeeded, (await migration.WaitAsync().WaitAsync(Peer.Patience)).Ending);
        Assert.Equal(("completed", "running"), (Target.StatusOf("query-migrate"), Target.StatusOf("query-status")));
    }
}
