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
}
