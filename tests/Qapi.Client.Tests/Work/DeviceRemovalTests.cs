using static Qapi.Client.Tests.Machine;

namespace Qapi.Client.Tests;

/// <summary>No guest runs in these machines, so a device goes only at a reset.</summary>
public sealed class DeviceRemovalTests
{
    private static readonly TimeSpan Short = TimeSpan.FromMilliseconds(200);

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_second_call_goes_on_waiting(bool isAnotherProgram)
    {
        using var machine = WithCard();
        await using var qemu = await machine.ConnectAsync();
        if (isAnotherProgram)
        {
            machine.Ask("device_del", "'id':'rng'");
        }

        await Assert.ThrowsAsync<TimeoutException>(() => qemu.RemoveDeviceAndWaitAsync("rng", timeout: Short));
        Task[] waits = [qemu.RemoveDeviceAndWaitAsync("/machine/peripheral/rng"), qemu.RemoveDeviceAndWaitAsync("rng")];
        await qemu.ExecuteAsync("system_reset");

        await Task.WhenAll(waits);
        Assert.Contains(machine.Events("DEVICE_DELETED"), gone => (string?)gone["device"] == "rng");
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_device_that_went_between_two_calls_is_removed_unless_it_is_back(bool isBack)
    {
        using var machine = WithCard();
        await using var qemu = await machine.ConnectAsync();
        await Assert.ThrowsAsync<TimeoutException>(() => qemu.RemoveDeviceAndWaitAsync("rng", timeout: Short));
        await qemu.ExecuteAsync("system_reset");
        await UntilAsync(() => machine.Events("DEVICE_DELETED").Any(gone => (string?)gone["device"] == "rng"));

        if (isBack)
        {
            await Send(qemu, "device_add", "'driver':'virtio-rng-pci','id':'rng'")(default);
            await Assert.ThrowsAsync<TimeoutException>(() => qemu.RemoveDeviceAndWaitAsync("rng", timeout: Short));
        }
        else
        {
            await qemu.RemoveDeviceAndWaitAsync("rng");
            await Assert.ThrowsAsync<QapiCommandException>(() => qemu.RemoveDeviceAndWaitAsync("rng"));
        }
    }

    private static Machine WithCard() => new("-M", "pc", "-m", "16", "-S", "-device", "virtio-rng-pci,id=rng");
}
