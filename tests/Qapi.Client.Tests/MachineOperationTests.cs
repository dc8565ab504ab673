using Qapi.Client.Testing;
using static Qapi.Client.Tests.JobTests;

namespace Qapi.Client.Tests;

/// <summary>Migration and the removal of devices.</summary>
public sealed class MachineOperationTests
{
    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_real_migration_is_continued_or_cancelled_at_its_switchover(bool cancels)
    {
        const string Pause = """{"capabilities": [{"capability": "pause-before-switchover", "state": true}]}""";
        using var folder = new TempFolder();
        var uri = "unix:" + folder["m"];
        using var source = ServerProcess.OfQemu();
        using var target = ServerProcess.OfQemu("-incoming", uri);
        await using var qemu = await QmpConnection.ConnectAsync(source.EndPoint);
        await using var other = await QmpConnection.ConnectAsync(target.EndPoint);
        await Send(qemu, "migrate-set-capabilities", Pause)(CancellationToken.None);
        using var cancellation = new CancellationTokenSource();
        var options = new QmpMigrationOptions
        {
            PollInterval = TimeSpan.FromMilliseconds(20),
            BeforeSwitchover = _ => cancels ? cancellation.CancelAsync() : Task.CompletedTask,
        };
        var progress = new Heard<QmpProgress>();
        var start = Send(qemu, "migrate", $$"""{"uri": "{{uri}}"}""");

        var thrown = await Record.ExceptionAsync(() =>
            qemu.RunMigrationToEndAsync(start, progress, options, cancellation.Token)
        );

        Assert.Equal(cancels, thrown is OperationCanceledException);
        Assert.Contains(progress, state => state.Status == "pre-switchover");
        var status = (await qemu.ExecuteAsync("query-migrate")).GetProperty("status").GetString();
        Assert.Equal(cancels ? "cancelled" : "completed", status);
    }

    [SkippableFact]
    public async Task A_real_device_goes_unless_it_needs_a_guest_that_is_not_there()
    {
        string[] machine = ["-M", "pc", "-S", "-device", "virtio-serial", "-device", "virtio-rng-pci,id=rng"];
        using var server = ServerProcess.OfQemu([.. machine, "-device", "virtserialport,id=port"]);
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);

        await qemu.RemoveDeviceAndWaitAsync("port");

        await Assert.ThrowsAsync<QapiCommandException>(() => qemu.RemoveDeviceAndWaitAsync("port"));
        await Assert.ThrowsAsync<TimeoutException>(() =>
            qemu.RemoveDeviceAndWaitAsync("rng", timeout: TimeSpan.FromMilliseconds(200))
        );
    }

    [Fact]
    public async Task A_migration_in_postcopy_is_not_cancelled()
    {
        using var fake = new FakeQmpServer();
        fake.On("migrate").Returns();
        fake.On("query-migrate").Returns();
        fake.On("query-migrate").ReturnsJson("""{"status": "postcopy-active", "ram": {"total": 8, "remaining": 3}}""");
        await using var qemu = await fake.ConnectAsync();
        using var cancellation = new CancellationTokenSource();
        var progress = new Heard<QmpProgress>(_ => cancellation.Cancel());

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            qemu.RunMigrationToEndAsync(Send(qemu, "migrate"), progress, null, cancellation.Token)
        );

        Assert.Equal("postcopy-active 5/8", $"{Assert.Single(progress)}");
        Assert.DoesNotContain(fake.Requests, request => request.Command == "migrate_cancel");
    }
}
