using System.Collections.Concurrent;
using static Qapi.Client.Tests.JobScene;
using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>BeforeFinalize, and the jobs of a transaction, in a real QEMU.</summary>
public sealed class JobHookTests
{
    private static readonly QmpJobOptions Hooked = new() { BeforeFinalize = _ => Task.CompletedTask };

    [SkippableTheory]
    [InlineData("blockdev-backup", "'job-id':'a','device':'a','target':'a-copy','sync':'full'")]
    [InlineData("blockdev-mirror", "'device':'a','target':'a-copy','sync':'full','auto-finalize':true")]
    [InlineData(
        "transaction",
        "'actions':[{'type':'blockdev-backup','data':{'job-id':'a','device':'a','target':'a-copy','sync':'full'}}]"
    )]
    [InlineData("blockdev-create", "'job-id':'a','options':{'driver':'qcow2','file':'a','size':0}")]
    [InlineData("human-monitor-command", "'command-line':'block_stream a'")]
    public async Task A_job_that_would_skip_its_hook_is_never_started(string command, string arguments)
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();

        var refusal = await Assert.ThrowsAsync<QapiOperationException>(() =>
            qemu.RunJobToEndAsync("a", Send(qemu, command, arguments), options: Hooked)
        );

        Assert.Contains("BeforeFinalize would be skipped", refusal.Message);
        Assert.Null(QmpOutcome.Of(refusal));
        Assert.Empty(machine.Events("JOB_STATUS_CHANGE"));
    }

    [SkippableFact]
    public async Task Attaching_with_a_hook_to_a_job_that_finalizes_itself_is_refused_and_harms_nothing()
    {
        using var machine = WithDisks("a", "a-copy");
        machine.Ask("blockdev-backup", Copy("a", Slow));
        await using var qemu = await machine.ConnectAsync();

        await Assert.ThrowsAsync<QapiOperationException>(() => qemu.AttachJobAsync("a", Hooked));

        Assert.Equal("running", machine.JobStatus("a"));
    }

    [SkippableFact]
    public async Task A_hook_that_another_client_has_passed_is_reported_with_the_success()
    {
        using var machine = WithDisks("a", "a-copy");
        machine.Ask("blockdev-backup", Copy("a", Manual));
        await UntilAsync(() => machine.JobStatus("a") == "pending");
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.AttachJobAsync("a", Hooked);
        machine.Ask("job-finalize", "'id':'a'");

        var outcome = await job.WaitAsync();

        Assert.Equal(QmpEnding.Succeeded, outcome.Ending);
        Assert.Contains("before BeforeFinalize could run", Assert.Single(outcome.CallbackErrors).Message);
    }

    [SkippableTheory]
    [InlineData("started")]
    [InlineData("attached together")]
    [InlineData("attached one by one")]
    public async Task Each_hook_of_a_transaction_ends_before_any_job_is_finalized(string how)
    {
        using var machine = WithDisks("a", "a-copy", "b", "b-copy");
        await using var qemu = await machine.ConnectAsync();
        var transaction = Grouped(Copy("a", Manual), Copy("b", Manual));
        ConcurrentBag<string> seen = [];
        QmpJobOptions OptionsOf(string id) =>
            new()
            {
                BeforeFinalize = async token =>
                {
                    await Task.Delay(id == "b" ? 200 : 0, token);
                    seen.Add($"{id} {machine.JobStatus(id)}");
                },
            };
        if (how != "started")
        {
            machine.Ask("transaction", transaction);
        }

        var jobs = how switch
        {
            "started" => await qemu.StartJobsAsync(["a", "b"], Send(qemu, "transaction", transaction), OptionsOf),
            "attached together" => await qemu.AttachJobsAsync(["a", "b"], OptionsOf),
            _ => [await qemu.AttachJobAsync("a", OptionsOf("a")), await qemu.AttachJobAsync("b", OptionsOf("b"))],
        };

        (await jobs[0].WaitAsync()).EnsureSucceeded();
        Assert.Empty((await jobs[1].WaitAsync()).CallbackErrors);
        Assert.Equal(["a pending", "b pending"], seen.Order());
    }

    [SkippableFact]
    public async Task A_hook_that_throws_holds_its_transaction_up_and_the_next_wait_repeats_it()
    {
        using var machine = WithDisks("a", "a-copy", "b", "b-copy");
        await using var qemu = await machine.ConnectAsync();
        var calls = 0;
        var jobs = await qemu.StartJobsAsync(
            ["a", "b"],
            Send(qemu, "transaction", Grouped(Copy("a", Manual), Copy("b", Manual))),
            id =>
                new()
                {
                    BeforeFinalize = _ => id == "b" && ++calls == 1 ? throw new FormatException() : Task.CompletedTask,
                }
        );

        var held = await Assert.ThrowsAsync<QmpStepException>(() => jobs[0].WaitAsync());

        Assert.IsType<FormatException>(held.InnerException);
        Assert.StartsWith("The job 'b' is held up, as BeforeFinalize failed", held.Message);
        Assert.Equal(("pending", "pending"), (machine.JobStatus("a"), machine.JobStatus("b")));
        (await jobs[0].WaitAsync()).EnsureSucceeded();
        (await jobs[1].WaitAsync()).EnsureSucceeded();
        Assert.Equal(2, calls);
    }

    [SkippableFact]
    public async Task Without_a_handle_a_hook_that_throws_cancels_the_job_and_its_exception_says_so()
    {
        using var machine = WithDisks("a", "a-copy");
        machine.Dirty("a");
        await using var qemu = await machine.ConnectAsync();
        var options = new QmpJobOptions { BeforeFinalize = _ => throw new FormatException() };

        var veto = await Assert.ThrowsAsync<FormatException>(() =>
            qemu.RunJobToEndAsync("a", Send(qemu, "blockdev-backup", Backup("a", Manual)), options: options)
        );

        Assert.Equal(QmpEnding.Cancelled, QmpOutcome.Of(veto)!.Ending);
        Assert.True(machine.IsDirty("a"));
        Assert.Null(machine.Job("a"));
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Disposing_cancels_a_hooks_token_only_while_the_hook_runs(bool isRunning)
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        var given = new TaskCompletionSource<CancellationToken>(TaskCreationOptions.RunContinuationsAsynchronously);
        var options = new QmpJobOptions
        {
            BeforeFinalize = token => Task.Delay(given.TrySetResult(token) && isRunning ? Timeout.Infinite : 0, token),
        };
        using (var job = await qemu.StartJobAsync("a", Send(qemu, "blockdev-backup", Copy("a", Manual)), options))
        {
            await (isRunning ? given.Task : (Task)job.WaitAsync());
        }

        Assert.Equal(isRunning, (await given.Task).IsCancellationRequested);
        Assert.Equal(isRunning ? "pending" : "concluded", machine.JobStatus("a"));
    }

    [SkippableTheory]
    [InlineData(true, true, QmpEnding.Unknown)]
    [InlineData(true, false, QmpEnding.Unknown)]
    [InlineData(false, true, QmpEnding.Cancelled)]
    public async Task A_hook_that_never_ends_does_not_hold_up_the_wait_for_work_that_is_over(
        bool kills,
        bool heeds,
        QmpEnding ending
    )
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        var given = new TaskCompletionSource<CancellationToken>(TaskCreationOptions.RunContinuationsAsynchronously);
        var options = new QmpJobOptions
        {
            CancelTimeout = heeds ? Timeout.InfiniteTimeSpan : Brief,
            BeforeFinalize = token =>
                Task.Delay(Timeout.Infinite, given.TrySetResult(token) && heeds ? token : default),
        };
        using var job = await qemu.StartJobAsync("a", Send(qemu, "blockdev-backup", Copy("a", Manual)), options);
        var token = await given.Task;
        Action end = kills ? machine.Process.Kill : () => machine.Ask("job-cancel", "'id':'a'");

        end();

        Assert.Equal(ending, (await job.WaitAsync().WaitAsync(Peer.Patience)).Ending);
        Assert.True(token.IsCancellationRequested);
    }

    [SkippableFact]
    public async Task A_hook_may_cancel_its_own_job_and_wait_for_it()
    {
        using var machine = WithDisks("a", "a-copy");
        machine.Ask("blockdev-backup", Copy("a", Manual));
        await using var qemu = await machine.ConnectAsync();
        QmpJob? job = null;
        job = await qemu.AttachJobAsync(
            "a",
            new() { BeforeFinalize = _ => Task.WhenAll(job!.CancelAsync(default), job.WaitAsync(null, default)) }
        );

        Assert.Equal(QmpEnding.Cancelled, (await job.WaitAsync().WaitAsync(Peer.Patience)).Ending);
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData(Manual)]
    public async Task A_siblings_failure_is_no_cancellation(string settings)
    {
        using var machine = WithDisks("a", "a-copy", "b");
        machine.AddFullDisk("b-copy");
        await using var qemu = await machine.ConnectAsync();
        var start = Send(qemu, "transaction", Grouped(Copy("a", settings), Copy("b", settings)));

        var failure = await Assert.ThrowsAsync<QapiOperationException>(() => qemu.RunJobToEndAsync("a", start));

        Assert.False(failure.WasCancelled);
        Assert.Equal("the job 'b' of its transaction failed: No space left on device", failure.Description);
    }

    [SkippableFact]
    public async Task An_old_failure_of_another_job_does_not_hide_a_cancellation()
    {
        using var machine = WithDisks("a", "a-copy", "b");
        machine.AddFullDisk("b-copy");
        machine.Ask("blockdev-backup", Copy("b", Manual));
        await UntilAsync(() => machine.JobStatus("b") == "concluded");
        machine.Ask("blockdev-backup", Copy("a", Manual + Slow));
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.AttachJobAsync("a");
        machine.Ask("job-cancel", "'id':'a'");

        Assert.Equal(QmpEnding.Cancelled, (await job.WaitAsync()).Ending);
    }

    [SkippableTheory]
    [InlineData("a", QmpEnding.Unknown)]
    [InlineData("a c", QmpEnding.Cancelled)]
    [InlineData("a b", QmpEnding.Failed)]
    public async Task After_the_end_only_the_caller_can_say_that_a_failed_job_is_a_sibling(string ids, QmpEnding ending)
    {
        using var machine = WithDisks("a", "a-copy", "b", "c", "c-copy");
        machine.AddFullDisk("b-copy");
        machine.Ask("blockdev-backup", Copy("b", Manual));
        machine.Ask("transaction", Grouped(Copy("a", Manual + Slow), Copy("c", Manual + Slow)));
        machine.Ask("job-cancel", "'id':'a'");
        await UntilAsync(() => "abc".All(id => machine.JobStatus($"{id}") == "concluded"));
        await using var qemu = await machine.ConnectAsync();

        var jobs = await qemu.AttachJobsAsync(ids.Split(' '));

        Assert.Equal(ending, (await jobs[0].WaitAsync()).Ending);
    }

    [SkippableFact]
    public async Task A_hook_for_a_job_that_is_never_ready_is_reported_with_the_success()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.StartJobAsync(
            "a",
            Send(qemu, "blockdev-backup", Copy("a")),
            new() { WhenReady = _ => Task.CompletedTask }
        );

        var outcome = await job.WaitAsync();

        Assert.Equal(QmpEnding.Succeeded, outcome.Ending);
        Assert.Contains("before WhenReady could run", Assert.Single(outcome.CallbackErrors).Message);
    }

    [SkippableFact]
    public async Task A_started_job_waits_for_the_hook_of_a_sibling_that_was_attached_to()
    {
        using var machine = WithDisks("a", "a-copy", "b", "b-copy");
        await using var qemu = await machine.ConnectAsync();
        var start = Send(qemu, "transaction", Grouped(Copy("a", Manual + Slow), Copy("b", Manual)));
        using var started = await qemu.StartJobAsync("a", start);
        string? seen = null;
        using var attached = await qemu.AttachJobAsync(
            "b",
            new() { BeforeFinalize = _ => Task.FromResult(seen = machine.JobStatus("b")) }
        );

        machine.Ask("block-job-set-speed", "'device':'a','speed':0");

        Assert.Equal(QmpEnding.Succeeded, (await started.WaitAsync()).Ending);
        Assert.Equal("pending", seen);
    }
}
