using static Qapi.Client.Tests.JobScene;
using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>A ready mirror ends without an error whether it is completed or cancelled.</summary>
public sealed class MirrorTests
{
    [SkippableTheory]
    [InlineData("another", "job-complete", true, QmpEnding.Succeeded)]
    [InlineData("another", "block-job-cancel", true, QmpEnding.Cancelled)]
    [InlineData("another", "block-job-cancel", false, QmpEnding.Unknown)]
    [InlineData("another", "job-cancel", false, QmpEnding.Cancelled)]
    [InlineData("this", "job-complete", false, QmpEnding.Succeeded)]
    [InlineData("this", "block-job-cancel", true, QmpEnding.Succeeded)]
    public async Task A_mirror_succeeds_only_if_it_has_switched_or_the_caller_wanted_a_copy(
        string client,
        string command,
        bool isPlugged,
        QmpEnding ending
    )
    {
        using var machine = WithBus();
        machine.AddDisks("a", "a-copy", "other");
        machine.Plug(isPlugged ? "a" : "other");
        await using var qemu = await machine.ConnectAsync();
        var arguments = command == "block-job-cancel" ? "'device':'a'" : "'id':'a'";
        var end =
            client == "this" ? Send(qemu, command, arguments) : _ => Task.FromResult(machine.Ask(command, arguments));
        using var job = await qemu.StartJobAsync(
            "a",
            Send(qemu, "blockdev-mirror", Copy("a")),
            new() { WhenReady = end }
        );

        Assert.Equal(ending, (await job.WaitAsync()).Ending);
        Assert.Equal(isPlugged && command == "job-complete", machine.PluggedNode == "a-copy");
    }

    [SkippableFact]
    public async Task A_cancellation_that_comes_just_before_the_completion_is_no_success()
    {
        using var machine = WithBus();
        machine.AddDisks("a", "a-copy");
        machine.Plug("a");
        using var relay = new Relay(machine.EndPoint);
        await using var qemu = await relay.ConnectAsync();
        relay.Before = message =>
            Task.FromResult(
                (string?)message["execute"] == "job-complete" ? machine.Ask("block-job-cancel", "'device':'a'") : null
            );

        var failure = await Assert.ThrowsAsync<QapiOperationException>(() =>
            qemu.RunJobToEndAsync("a", Send(qemu, "blockdev-mirror", Copy("a", Manual)))
        );

        Assert.True(failure.WasCancelled);
        Assert.Equal("a", machine.PluggedNode);
    }

    [SkippableTheory]
    [InlineData(false, QmpEnding.Succeeded)]
    [InlineData(true, QmpEnding.Unknown)]
    public async Task A_cancellation_that_follows_anothers_completion_does_not_undo_the_switch(
        bool attaches,
        QmpEnding ending
    )
    {
        using var machine = WithBus();
        await using var qemu = await machine.ConnectAsync();
        using var started = await StartSlowToEndAsync(machine, qemu);
        using var job = attaches ? await qemu.AttachJobAsync("a", new() { WatchOnly = true }) : started;

        machine.Ask("job-complete", "'id':'a'");
        await Send(qemu, "block-job-cancel", "'device':'a'")(default);
        Throttle(machine, 0);

        Assert.Equal(ending, (await job.WaitAsync()).Ending);
        Assert.Equal("a-copy", machine.PluggedNode);
    }

    [SkippableFact]
    public async Task A_mirror_that_another_client_is_ending_is_not_held_up()
    {
        using var machine = WithBus();
        await using var qemu = await machine.ConnectAsync();
        (await StartSlowToEndAsync(machine, qemu)).Dispose();
        machine.Ask("block-job-cancel", "'device':'a'");
        using var job = await qemu.AttachJobAsync("a");

        var wait = job.WaitAsync();
        await Task.WhenAny(wait, Task.Delay(TimeSpan.FromSeconds(2)));
        Throttle(machine, 0);

        Assert.Equal(QmpEnding.Unknown, (await wait).Ending);
    }

    [SkippableTheory]
    [InlineData("filter", "job-complete", QmpEnding.Unknown)]
    [InlineData("top", "job-complete", QmpEnding.Succeeded)]
    [InlineData("top", "block-job-cancel", QmpEnding.Cancelled)]
    public async Task A_commit_is_judged_by_the_node_that_it_replaces(string plugged, string command, QmpEnding ending)
    {
        using var machine = WithBus();
        await using var qemu = await machine.ConnectAsync();
        machine.AddDisks("base");
        await machine.AddImageAsync(qemu, "top", ",'backing':'base'");
        if (plugged == "filter")
        {
            machine.Ask("blockdev-add", "'driver':'copy-on-read','node-name':'filter','file':'top'");
        }

        machine.Plug(plugged);
        var arguments = command == "job-complete" ? "'id':'a'" : "'device':'a'";
        using var job = await qemu.StartJobAsync(
            "a",
            Send(qemu, "block-commit", $"'job-id':'a','device':'{plugged}','top-node':'top','base-node':'base'"),
            new() { WhenReady = _ => Task.FromResult(machine.Ask(command, arguments)) }
        );

        Assert.Equal(ending, (await job.WaitAsync()).Ending);
    }

    [SkippableFact]
    public async Task A_mirror_that_has_ended_unseen_is_unknown()
    {
        using var machine = WithDisks("a", "a-copy");
        machine.Ask("blockdev-mirror", Copy("a", Manual));
        await UntilAsync(() => machine.JobStatus("a") == "ready");
        machine.Ask("block-job-cancel", "'device':'a'");
        await UntilAsync(() => machine.JobStatus("a") == "pending");
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.AttachJobAsync("a");

        var outcome = await job.WaitAsync();

        Assert.Equal((QmpEnding.Unknown, QmpRetry.None), (outcome.Ending, outcome.Retry));
    }

    [SkippableFact]
    public async Task A_mirror_stays_ready_until_the_caller_completes_it()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        var ready = new TaskCompletionSource();
        var options = new QmpJobOptions { WhenReady = _ => Task.FromResult(ready.TrySetResult()) };
        using var job = await qemu.StartJobAsync("a", Send(qemu, "blockdev-mirror", Copy("a")), options);
        await ready.Task;

        await job.CompleteAsync();

        Assert.Equal(QmpEnding.Succeeded, (await job.WaitAsync()).Ending);
    }

    /// <summary>Gives a mirror that is ready, and has changes left that its target takes only slowly.</summary>
    private static async Task<QmpJob> StartSlowToEndAsync(Machine machine, QmpConnection qemu)
    {
        await File.WriteAllBytesAsync(machine.PathOf("a"), new byte[4 << 20]);
        machine.Ask("blockdev-add", $"'driver':'file','node-name':'a','filename':'{machine.PathOf("a")}'");
        machine.AddDisks("slow");
        machine.Plug("a");
        machine.Ask("object-add", "'qom-type':'throttle-group','id':'g'");
        machine.Ask("blockdev-add", "'driver':'throttle','node-name':'a-copy','throttle-group':'g','file':'slow'");
        var job = await qemu.StartJobAsync(
            "a",
            Send(qemu, "blockdev-mirror", Copy("a", ",'buf-size':65536,'auto-dismiss':false")),
            new() { WatchOnly = true }
        );
        await UntilAsync(() => machine.JobStatus("a") == "ready");
        Throttle(machine, 65536);
        machine.Ask("human-monitor-command", """ 'command-line':'qemu-io -d drive "write 0 4M"' """);
        return job;
    }

    private static void Throttle(Machine machine, int bytesPerSecond) =>
        machine.Ask("qom-set", $"'path':'g','property':'limits','value':{{'bps-write':{bytesPerSecond}}}");
}
