using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>The oracle is a restore: the newest chain must give each disk's very bytes.</summary>
public sealed class BackupSampleTests : IDisposable
{
    private const int Size = 8 << 20;
    private static readonly string[] Disks = ["a", "b"];

    private readonly TempFolder _folder = new();
    private int _writes;

    private string Archive => _folder["archive"];

    private List<string> Points =>
        [.. Directory.GetDirectories(Archive).Select(path => Path.GetFileName(path)).Order()];

    [SkippableFact]
    public void The_guide_makes_a_full_and_an_incremental_backup()
    {
        var run = SampleProgram.RunGuide("Backup", Page.Example("docs/backup-guide.md", "sh"), _folder.Root).Succeeds();

        Assert.Equal(Page.Example("docs/backup-guide.md", "text"), run.Output);
    }

    [SkippableFact]
    public async Task No_change_is_lost_wherever_a_run_is_cut_off()
    {
        using var machine = Launch();
        await BackUpAsync(machine);

        var step = 1;
        for (
            Write(machine);
            await SampleProgram.RunCutAsync("Backup", machine, (_, number) => number == step, [Archive, .. Disks])
                is { } cut;
            step++
        )
        {
            Assert.True(cut.Status is 0 or 3, cut.Text);
            Write(machine);
            await BackUpAsync(machine);
            await AssertRestoresAsync(machine);
            Write(machine);
        }

        Assert.InRange(step, 15, 100);
        Assert.InRange(Points.Count(point => point.EndsWith("-full", StringComparison.Ordinal)), 1, step / 3);
        Assert.Empty(machine.Ask("query-jobs").AsArray());
    }

    [SkippableFact]
    public async Task A_run_that_is_cut_off_as_it_starts_its_jobs_is_unknown_and_a_full_backup_follows()
    {
        using var machine = Launch();
        await BackUpAsync(machine);
        Write(machine);
        await SampleProgram.RunCutAsync(
            "Backup",
            machine,
            (command, _) => command == "transaction",
            [Archive, .. Disks]
        );

        await BackUpAsync(machine);

        Assert.Equal(["0001-full", "0002-incremental.unknown", "0003-full"], Points);
    }

    [SkippableFact]
    public async Task A_new_QEMU_has_no_bitmaps_and_so_starts_a_new_chain()
    {
        using (var first = Launch())
        {
            await BackUpAsync(first);
            Write(first);
        }

        using var second = Launch();
        await BackUpAsync(second);
        Write(second);
        await BackUpAsync(second);

        Assert.Equal(["0001-full", "0002-full", "0003-incremental"], Points);
        await AssertRestoresAsync(second);
    }

    [SkippableFact]
    public async Task A_backup_that_fails_on_one_disk_is_dropped_and_the_next_has_its_changes()
    {
        using var machine = Launch();
        await BackUpAsync(machine);
        Write(machine);
        using (var relay = new Relay(machine.EndPoint))
        {
            relay.Before = message =>
            {
                if (
                    message["arguments"] is { } target
                    && (string?)target["node-name"] == "to-b"
                    && target["file"] is { } file
                )
                {
                    target["file"] = System.Text.Json.Nodes.JsonNode.Parse(
                        $$"""
                        {"driver": "blkdebug", "image": {{file.ToJsonString()}},
                         "inject-error": [{"event": "write_aio", "errno": 28}]}
                        """
                    );
                }

                return Task.CompletedTask;
            };
            var failed = await SampleProgram.RunAsync("Backup", [relay.SocketPath, Archive, .. Disks]);
            Assert.Contains("No space left on device", failed.Fails().Output);
        }

        await BackUpAsync(machine);

        Assert.Equal(["0001-full", "0002-incremental"], Points);
        await AssertRestoresAsync(machine);
    }

    [SkippableFact]
    public async Task A_backup_whose_parent_was_moved_away_is_a_full_one()
    {
        using var machine = Launch();
        await BackUpAsync(machine);
        Write(machine);
        await BackUpAsync(machine);
        Directory.Move($"{Archive}/0002-incremental", _folder["tape"]);
        Write(machine);

        await BackUpAsync(machine);

        Assert.Equal(["0001-full", "0002-full"], Points);
        await AssertRestoresAsync(machine);
    }

    [SkippableFact]
    public async Task A_node_that_its_drive_has_left_is_refused_and_a_refused_start_costs_no_full_backup()
    {
        using var machine = WithBus();
        machine.AddDisks("a", "a-copy");
        machine.Plug("a");
        string[] arguments = [machine.Process.SocketPath, Archive, "a"];
        (await SampleProgram.RunAsync("Backup", arguments)).Succeeds();
        machine.Ask("blockdev-mirror", JobScene.Copy("a"));
        (await SampleProgram.RunAsync("Backup", arguments)).Fails();
        machine.Ask("job-cancel", "'id':'a'");
        await UntilAsync(() => machine.Job("a") is null);
        (await SampleProgram.RunAsync("Backup", arguments)).Succeeds();
        machine.Ask("blockdev-mirror", JobScene.Copy("a"));
        await UntilAsync(() => machine.JobStatus("a") == "ready");
        machine.Ask("job-complete", "'id':'a'");
        await UntilAsync(() => machine.Job("a") is null);

        var refused = await SampleProgram.RunAsync("Backup", arguments);

        Assert.Contains("no drive uses it directly", refused.Fails().Error);
        Assert.Equal(["0001-full", "0002-incremental"], Points);
    }

    public void Dispose() => _folder.Dispose();

    private Machine Launch()
    {
        var machine = new Machine();
        foreach (var disk in Disks)
        {
            var file = File.Exists(_folder[disk]) ? _folder[disk] : _folder.Write(disk, new byte[Size]);
            machine.Ask("blockdev-add", $"'driver':'file','node-name':'{disk}','filename':'{file}'");
        }

        return machine;
    }

    /// <summary>Each write has a cluster of its own, so that no later one fills a hole in the chain.</summary>
    private void Write(Machine machine)
    {
        var write = $"write -P {++_writes} {_writes * 65536} 4k";
        Array.ForEach(Disks, disk =>
            machine.Ask("human-monitor-command", $"'command-line':'qemu-io {disk} \"{write}\"'")
        );
    }

    private async Task BackUpAsync(Machine machine) =>
        (await SampleProgram.RunAsync("Backup", [machine.Process.SocketPath, Archive, .. Disks])).Succeeds();

    private async Task AssertRestoresAsync(Machine machine)
    {
        foreach (var disk in Disks)
        {
            var (image, copy) = ($"{Archive}/{Points[^1]}/{disk}.qcow2", _folder.Write("copy", new byte[Size]));
            machine.Ask(
                "blockdev-add",
                $"'driver':'qcow2','node-name':'r','read-only':true,'file':{{'driver':'file','filename':'{image}'}}"
            );
            machine.Ask("blockdev-add", $"'driver':'file','node-name':'r-copy','filename':'{copy}'");
            machine.Ask("blockdev-backup", JobScene.Copy("r"));
            await UntilAsync(() => machine.Job("r") is null);
            machine.Ask("blockdev-del", "'node-name':'r'");
            machine.Ask("blockdev-del", "'node-name':'r-copy'");
            var bytes = await File.ReadAllBytesAsync(_folder[disk]);
            Assert.Equal(_writes, bytes[_writes * 65536]);
            var restored = await File.ReadAllBytesAsync(copy);
            Assert.True(bytes.AsSpan().SequenceEqual(restored), $"{Points[^1]} has lost a change of {disk}");
        }
    }
}
