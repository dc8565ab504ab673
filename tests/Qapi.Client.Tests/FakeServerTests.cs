using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

public sealed class FakeServerTests
{
    [Fact]
    public async Task Replies_come_in_their_order_with_generated_types_and_requests_are_kept()
    {
        using var fake = new FakeQmpServer();
        fake.On("echo").SendsTypedEvent<TickEvent>("""{"number": 3}""").Returns(new Bundle { Numbers = [1] });
        fake.On("echo").Fails("not again", "Busy");
        fake.On("ping").Returns();
        await using var qemu = await fake.ConnectAsync();
        using var ticks = qemu.Subscribe<TickEvent>();

        Assert.Equal([1], (await qemu.EchoAsync(new() { Numbers = [7] })).Numbers!);
        var error = await Assert.ThrowsAsync<QapiCommandException>(() => qemu.EchoAsync(new()));
        await qemu.PingAsync(outOfBand: true);

        Assert.Equal(("Busy", "not again"), (error.ErrorClass, error.Description));
        Assert.Equal(3, (await ticks.NextAsync()).Number);
        Assert.Equal([7], fake.Requests[0].ArgumentsAs<Bundle>().Numbers!);
        Assert.Equal([false, false, true], fake.Requests.Select(request => request.IsOutOfBand));
    }

    [Fact]
    public async Task A_command_may_be_unknown_unanswered_or_the_last()
    {
        using var fake = new FakeQmpServer();
        fake.On("add").StaysSilent();
        await using var qemu = await fake.ConnectAsync(new() { CommandTimeout = TimeSpan.FromSeconds(2) });

        var unknown = await Assert.ThrowsAsync<QapiCommandException>(() => qemu.PingAsync());
        await Assert.ThrowsAsync<TimeoutException>(() => qemu.AddAsync(1));
        fake.Disconnect();

        Assert.Equal("CommandNotFound", unknown.ErrorClass);
        await Assert.ThrowsAsync<QapiConnectionException>(() => qemu.PingAsync());
    }
}
