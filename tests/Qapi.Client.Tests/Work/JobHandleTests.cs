using Qapi.Client.Testing;
using static Qapi.Client.Tests.JobScene;
using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>Holding, waiting, cancelling and dismissing a job of a real QEMU.</summary>
public sealed class JobHandleTests
{
    [SkippableFact]
    public async Task A_record_stays_until_the_caller_has_the_outcome_and_dismisses_it()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.StartJobAsync("a", Send(qemu, "blockdev-backup", Copy("a", Manual)));
        await UntilAsync(() => machine.JobStatus("a") == "concluded");
        await Assert.ThrowsAsync<InvalidOperationException>(() => job.DismissAsync());

        var outcome = await job.WaitAsync();

        Assert.Equal(("a", QmpEnding.Succeeded, QmpRetry.None), (outcome.JobId, outcome.Ending, outcome.Retry));
        Assert.Equal("concluded", machine.JobStatus("a"));
        await job.DismissAsync();
        Assert.Null(machine.Job("a"));
    }

    [SkippableFact]
    public async Task A_handle_leaves_a_later_job_with_its_id_alone()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.StartJobAsync("a", Send(qemu, "blockdev-backup", Copy("a", Manual)));
        await job.WaitAsync();
        machine.Ask("job-dismiss", "'id':'a'");
        machine.Ask("blockdev-backup", Copy("a", ",'auto-dismiss':false"));
        await UntilAsync(() => machine.JobStatus("a") == "concluded");
        await qemu.ExecuteAsync("query-status");

        await job.DismissAsync();

        Assert.Equal(QmpEnding.Succeeded, (await job.CancelAsync()).Ending);
        Assert.Equal("concluded", machine.JobStatus("a"));
    }

    [SkippableFact]
    public async Task Neither_a_cancelled_wait_nor_disposing_touches_the_job_and_an_attached_handle_cancels_it()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        using (var job = await qemu.StartJobAsync("a", Send(qemu, "blockdev-backup", Copy("a", Manual + Slow))))
        {
            using var cancellation = new CancellationTokenSource();
            var progress = new Heard<QmpProgress>(_ => cancellation.Cancel());
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => job.WaitAsync(progress, cancellation.Token));
        }

        using var again = await qemu.AttachJobAsync("a");

        Assert.Equal("running", again.State!.Status);
        Assert.Equal("The job 'a' did not finish: it was cancelled", $"{await again.CancelAsync()}");
        Assert.Equal("Operation canceled", (string?)machine.Job("a")!["error"]);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_attached_handle_takes_no_step_before_a_wait_or_if_it_only_watches(bool watches)
    {
        using var machine = WithDisks("a", "a-copy");
        machine.Ask("blockdev-backup", Copy("a", Manual));
        await UntilAsync(() => machine.JobStatus("a") == "pending");
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.AttachJobAsync("a", new() { WatchOnly = watches, PollInterval = Brief });
        var progress = new Heard<QmpProgress>();
        if (watches)
        {
            _ = job.WaitAsync(progress);
            await UntilAsync(() => progress.Count > 3);
        }

        Assert.Equal(QmpEnding.Cancelled, (await job.CancelAsync()).Ending);
    }

    [SkippableFact]
    public async Task A_record_that_attaching_has_found_counts_after_another_client_dismisses_it()
    {
        using var machine = WithDisks("a", "a-copy");
        machine.Ask("blockdev-backup", Copy("a", ",'auto-dismiss':false"));
        await UntilAsync(() => machine.JobStatus("a") == "concluded");
        await using var qemu = await machine.ConnectAsync();
        using var job = await qemu.AttachJobAsync("a");
        machine.Ask("job-dismiss", "'id':'a'");

        Assert.Equal(QmpEnding.Succeeded, (await job.WaitAsync()).Ending);
        await job.DismissAsync();
    }

    [SkippableFact]
    public async Task A_job_without_a_record_is_unknown_and_no_failure()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();

        var missing = await Assert.ThrowsAsync<QmpUnknownOutcomeException>(() => qemu.AttachJobAsync("a"));
        using var misnamed = await qemu.StartJobAsync("b", Send(qemu, "blockdev-backup", Copy("a")));

        Assert.Equal("a", missing.Outcome.JobId);
        Assert.Null(await qemu.TryAttachJobAsync("c"));
        Assert.Equal(QmpEnding.Unknown, (await misnamed.WaitAsync()).Ending);
    }

    [SkippableFact]
    public async Task A_full_disk_is_named_as_the_reason_for_a_pause_and_the_job_is_resumed()
    {
        using var machine = WithDisks("a");
        machine.AddFullDisk("a-copy", once: true);
        await using var qemu = await machine.ConnectAsync();
        var start = Send(qemu, "blockdev-backup", Copy("a", ",'on-target-error':'enospc'"));
        using var job = await qemu.StartJobAsync("a", start);

        await UntilAsync(() => job.State is { IsOutOfSpace: true });

        Assert.Equal("a write has failed, as no space is left", job.State!.PauseReason);
        Assert.EndsWith(": a write has failed, as no space is left", $"{job.State}");
        await job.ResumeAsync();
        Assert.Equal(QmpEnding.Succeeded, (await job.WaitAsync()).Ending);
    }

    [SkippableFact]
    public async Task A_callback_that_blocks_or_throws_holds_nothing_up_and_its_error_is_kept()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        using var release = new ManualResetEventSlim();
        var progress = new Heard<QmpProgress>(_ =>
        {
            release.Wait();
            throw new FormatException();
        });

        var run = qemu.RunJobToEndAsync("a", Send(qemu, "blockdev-backup", Copy("a", Manual)), progress);
        await UntilAsync(() => machine.JobStatus("a") == "concluded");
        release.Set();

        Assert.IsType<FormatException>(Assert.Single((await run).Outcome!.CallbackErrors));
        Assert.Equal("concluded", progress[^1].Status);
    }

    [SkippableFact]
    public async Task A_frozen_server_gives_an_unknown_outcome_and_a_later_wait_gives_the_true_one()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        machine.Ask("blockdev-backup", Copy("a", Manual + Slow));
        using var job = await qemu.AttachJobAsync("a", new() { StallTimeout = TimeSpan.FromSeconds(2) });
        machine.Process.Signal("STOP");

        var frozen = await job.WaitAsync();
        machine.Process.Signal("CONT");
        machine.Ask("block-job-set-speed", "'device':'a','speed':0");

        Assert.Equal((QmpEnding.Unknown, QmpRetry.Wait), (frozen.Ending, frozen.Retry));
        Assert.Throws<QmpUnknownOutcomeException>(frozen.EnsureSucceeded);
        await Assert.ThrowsAsync<InvalidOperationException>(() => job.DismissAsync());
        Assert.Equal(QmpEnding.Succeeded, (await job.WaitAsync()).Ending);
    }

    [Fact]
    public async Task A_cancellation_that_is_not_confirmed_is_not_reported_as_one()
    {
        using var fake = new FakeQmpServer();
        fake.On("query-jobs").ReturnsJson("[]");
        fake.On("query-jobs").ReturnsJson("""[{"id": "a", "status": "running"}]""");
        fake.On("block-stream").Returns();
        fake.On("job-cancel").Returns();
        await using var qemu = await fake.ConnectAsync();
        using var cancellation = new CancellationTokenSource();
        var progress = new Heard<QmpProgress>(_ => cancellation.Cancel());

        var thrown = await Assert.ThrowsAsync<TimeoutException>(() =>
            qemu.RunJobToEndAsync(
                "a",
                Send(qemu, "block-stream"),
                progress,
                new() { CancelTimeout = Brief },
                cancellation.Token
            )
        );

        Assert.Equal(QmpEnding.Unknown, QmpOutcome.Of(thrown)!.Ending);
    }

    [SkippableFact]
    public async Task A_tokens_cancellation_reaches_a_server_that_was_frozen_until_the_call_had_ended()
    {
        using var machine = WithDisks("a", "a-copy");
        await using var qemu = await machine.ConnectAsync();
        using var cancellation = new CancellationTokenSource();

        await Assert.ThrowsAsync<TimeoutException>(() =>
            qemu.RunJobToEndAsync(
                "a",
                async token =>
                {
                    await Send(qemu, "blockdev-backup", Copy("a", Manual + Slow))(token);
                    machine.Process.Signal("STOP");
                    await cancellation.CancelAsync();
                },
                options: new() { CancelTimeout = Brief },
                cancellationToken: cancellation.Token
            )
        );
        machine.Process.Signal("CONT");

        await UntilAsync(() => machine.JobStatus("a") == "concluded");
        Assert.Single(machine.Events("BLOCK_JOB_CANCELLED"));
    }
}
