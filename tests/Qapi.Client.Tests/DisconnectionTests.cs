using Sample;
using static Qapi.Client.QmpDisconnectionCause;

namespace Qapi.Client.Tests;

/// <summary>Telling a crash from an orderly exit.</summary>
public sealed class DisconnectionTests : IDisposable
{
    private const string Resumed = "{'event': 'RESUME'}";
    private const string ByGuest = "{'event': 'SHUTDOWN', 'data': {'guest': true, 'reason': 'guest-shutdown'}}";

    private readonly WatchedQemu _server = new();
    private readonly Peer _peer = new();

    public void Dispose()
    {
        _server.Dispose();
        _peer.Dispose();
    }

    [SkippableTheory]
    [InlineData("", "quit", Quit, "host-qmp-quit")]
    [InlineData("-no-shutdown", "quit-elsewhere", Quit, "host-qmp-quit")]
    [InlineData("-no-shutdown", "TERM", Signal, "host-signal")]
    [InlineData("", "KILL", Lost, null)]
    [InlineData("", "cut", Lost, null)]
    [InlineData("", "dispose", Disposed, null)]
    [InlineData("-M pc", "query power-off", GuestShutdown, "guest-shutdown")]
    [InlineData("-M pc -S", "query cont power-off", GuestShutdown, "guest-shutdown")]
    [InlineData("-M pc", "power-off", Unknown, "guest-shutdown")]
    [InlineData("-M pc -no-reboot", "query force-reset", GuestShutdown, "guest-reset")]
    [InlineData("-M pc -no-reboot -no-shutdown -S", "force-reset KILL", Unknown, "guest-reset")]
    [InlineData("-M pc -no-reboot -no-shutdown -S", "query force-reset KILL", Unknown, "guest-reset")]
    [InlineData("-M pc -no-reboot -no-shutdown", "query stop force-reset KILL", Unknown, "guest-reset")]
    [InlineData("-M pc -device pvpanic", "query panic", Unknown, "guest-panic")]
    [InlineData(
        "-M pc -device pvpanic -no-shutdown -action panic=exit-failure",
        "query panic KILL",
        Unknown,
        "guest-panic"
    )]
    [InlineData("-M pc -device ib700 -no-shutdown -action watchdog=poweroff", "watchdog", Watchdog, null)]
    [InlineData("-M pc -device ib700 -action watchdog=pause", "watchdog KILL", Lost, null)]
    [InlineData("-M pc -no-shutdown", "power-off KILL", Lost, null)]
    [InlineData("-M pc -no-shutdown", "power-off TERM", Signal, "host-signal")]
    [InlineData("-no-reboot", "reset", Unknown, "host-qmp-system-reset")]
    [InlineData("-no-reboot -no-shutdown", "reset KILL", Lost, null)]
    [InlineData("-no-reboot -no-shutdown -S", "reset KILL", Unknown, "host-qmp-system-reset")]
    [InlineData("-no-reboot -no-shutdown -S", "reset query KILL", Lost, null)]
    public async Task The_end_of_a_QEMU_has_its_cause(
        string flags,
        string steps,
        QmpDisconnectionCause cause,
        string? reason
    )
    {
        _server.Start(flags.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        await using var qemu = await QmpConnection.ConnectAsync(_server.EndPoint, WatchedQemu.Waiting);
        Assert.Equal((QmpConnectionStatus.Connected, null), (qemu.State.Status, qemu.State.Disconnection));

        foreach (var step in steps.Split(' '))
        {
            await TakeStepAsync(qemu, step);
        }

        // Whether the link is closed or reset depends on how much of the last request QEMU had read.
        var failure = await Record.ExceptionAsync(() => qemu.Completion.WaitAsync(Peer.Patience));
        Assert.True(
            failure is null || (failure is QapiConnectionException && cause is not (Quit or Signal or Watchdog))
        );
        var end = qemu.State.Disconnection!;
        Assert.Equal(
            (QmpConnectionStatus.Closed, cause, reason, steps == "quit"),
            (qemu.State.Status, end.Cause, end.ShutdownReason, end.WasQuitSent)
        );
    }

    [Fact]
    public async Task A_reset_after_an_announced_exit_is_no_failure()
    {
        await using var qmp = await _peer.QmpAsync();
        await _peer.EmitAsync(qmp, "{'event': 'SHUTDOWN', 'data': {'reason': 'host-signal'}}");

        _peer.Reset();

        await qmp.Completion.WaitAsync(Peer.Patience);
        Assert.Equal(Signal, qmp.State.Disconnection!.Cause);
    }

    [Theory]
    [InlineData("{'event': 'SHUTDOWN'}", Unknown)]
    [InlineData("{'event': 'SHUTDOWN', 'data': {'guest': false}}", Unknown)]
    [InlineData("{'event': 'SHUTDOWN', 'data': [1]}", Unknown)]
    [InlineData(Resumed + "{'event': 'SHUTDOWN', 'data': {'guest': true}}", GuestShutdown)]
    [InlineData(Resumed + ByGuest + "{'event': 'BLOCK_JOB_CANCELLED'}", GuestShutdown)]
    [InlineData(Resumed + "{'event': 'SUSPEND'}" + ByGuest, Unknown)]
    [InlineData("{'event': 'SUSPEND'}{'event': 'WAKEUP'}" + ByGuest, GuestShutdown)]
    [InlineData(ByGuest + "{'event': 'RESET'}", Lost)]
    [InlineData("{'event': 'SHUTDOWN', 'data': {'reason': 'host-signal'}}{'event': 'STOP'}", Signal)]
    [InlineData("{'event': 'TI", Lost)]
    public async Task The_last_words_of_other_releases_prove_no_more_than_they_say(
        string words,
        QmpDisconnectionCause cause
    )
    {
        await using var qmp = await _peer.QmpAsync();

        await _peer.SendAsync(words);
        _peer.HangUp();

        await qmp.Completion;
        Assert.Equal(cause, qmp.State.Disconnection!.Cause);
    }

    [Fact]
    public async Task A_status_that_a_stop_has_overtaken_does_not_show_the_guest_running()
    {
        await using var qmp = await _peer.QmpAsync();
        var status = qmp.ExecuteAsync("query-status");
        var request = await _peer.ReceiveAsync();

        await _peer.SendAsync("{'event': 'STOP'}");
        await _peer.ReplyAsync(request, "{'running': true}");
        await _peer.SendAsync(ByGuest);
        _peer.HangUp();

        await Task.WhenAll(status, qmp.Completion);
        Assert.Equal(Unknown, qmp.State.Disconnection!.Cause);
    }

    [Theory]
    [InlineData("'return': {}", Quit, true)]
    [InlineData("'error': {}", Lost, false)]
    [InlineData(null, Unknown, true)]
    public async Task Only_an_answer_proves_a_quit(string? answer, QmpDisconnectionCause cause, bool wasSent)
    {
        await using var qmp = await _peer.QmpAsync();
        var quit = qmp.ExecuteAsync("quit");
        var id = (await _peer.ReceiveAsync())["id"];

        await _peer.SendAsync(answer is null ? "" : $"{{{answer}, 'id': {id}}}");
        _peer.HangUp();

        await qmp.Completion;
        Assert.Equal(wasSent, await Record.ExceptionAsync(() => quit) is null);
        Assert.Equal((cause, wasSent), (qmp.State.Disconnection!.Cause, qmp.State.Disconnection.WasQuitSent));
    }

    [Theory]
    [InlineData(Lost)]
    [InlineData(ProtocolError)]
    public async Task A_failure_of_the_link_also_fails_the_completion(QmpDisconnectionCause cause)
    {
        await using var qmp = await _peer.QmpAsync();

        await _peer.SendAsync(cause == ProtocolError ? "text" : "");
        if (cause == Lost)
        {
            _peer.Reset();
        }

        var error = await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.Completion);
        Assert.Equal($"Closed after {cause}: {error.Message}", $"{qmp.State}");
        Assert.True((await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.PingAsync())).IsCommandUnsent);
    }

    /// <summary>Does what a guest would, without one.</summary>
    private static async Task WritePortsAsync(QmpConnection qemu, params string[] writes)
    {
        foreach (var write in writes)
        {
            await qemu.ExecuteAsync("human-monitor-command", new() { ["command-line"] = "o/" + write });
        }
    }

    /// <summary>The firmware gives the power management its ports, so they do nothing at first.</summary>
    private static async Task PowerOffAsync(QmpConnection qemu)
    {
        var shutdown = qemu.Subscribe("SHUTDOWN").NextAsync();
        while (!shutdown.IsCompleted)
        {
            await Record.ExceptionAsync(() => WritePortsAsync(qemu, "h 0x604 0x2000"));
            await Task.WhenAny(shutdown, Task.Delay(100));
        }
    }

    private async Task TakeStepAsync(QmpConnection qemu, string step)
    {
        switch (step)
        {
            case "quit-elsewhere" or "cut":
                await using (var second = await _server.SecondMonitorAsync())
                {
                    await (step == "cut" ? WatchedQemu.CutAsync(second) : second.ExecuteAsync("quit"));
                }

                break;
            case "TERM" or "KILL":
                _server.Signal(step);
                break;
            default:
                await (
                    step switch
                    {
                        "quit" => qemu.ExecuteAsync("quit"),
                        "query" => qemu.QueryStatusAsync(),
                        "dispose" => qemu.DisposeAsync().AsTask(),
                        "stop" or "cont" => qemu.ExecuteAsync(step),
                        "panic" => CauseAsync("SHUTDOWN", () => WritePortsAsync(qemu, "b 0x505 1")),
                        "force-reset" => CauseAsync("SHUTDOWN", () => WritePortsAsync(qemu, "b 0xcf9 6")),
                        "watchdog" => CauseAsync("WATCHDOG", () => WritePortsAsync(qemu, "b 0x443 15")),
                        "reset" => CauseAsync("SHUTDOWN", () => qemu.ExecuteAsync("system_reset")),
                        _ => PowerOffAsync(qemu),
                    }
                );
                break;
        }

        async Task CauseAsync(string name, Func<Task> act)
        {
            using var events = qemu.Subscribe(name);

            // QEMU may exit before it replies.
            await Record.ExceptionAsync(act);
            await events.NextAsync().WaitAsync(Peer.Patience);
        }
    }
}
