using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

public sealed class ServerSchemaTests
{
    [SkippableFact]
    public async Task A_real_qemu_tells_what_it_has_and_lacks()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);

        var schema = await qemu.GetServerSchemaAsync();

        Assert.True(schema.HasTypes && schema.HasCommand("stop") && schema.HasEvent("STOP"));
        Assert.False(schema.HasCommand("STOP") || schema.HasEvent("stop") || schema.HasCommand("query-nothing"));
        Assert.True(schema.HasEnumValue("blockdev-add", "driver=file.aio", "threads"));
        Assert.False(schema.HasEnumValue("blockdev-add", "driver=file.aio", "pigeons"));
        Assert.True(schema.HasResultMember("query-block", "inserted.image.backing-image.filename"));
        Assert.False(schema.HasResultMember("query-block", "inserted.colour"));
        Assert.True(schema.HasEventMember("SHUTDOWN", "reason"));
        Assert.False(schema.HasEventMember("STOP", "reason"));
        Assert.True(schema.HasFeature("x-query-roms", "unstable"));
        Assert.False(schema.HasFeature("stop", "unstable") || schema.HasArgument("query-nothing", "a"));
    }

    [SkippableFact]
    public async Task A_real_agent_lists_only_the_commands_that_it_allows()
    {
        using var server = ServerProcess.OfAgent("guest-sync-delimited", "guest-info");
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);

        var schema = await agent.GetAgentSchemaAsync();

        Assert.True(schema.HasCommand("guest-info"));
        Assert.False(schema.HasCommand("guest-exec") || schema.HasTypes);
    }

    [Fact]
    public async Task A_server_from_before_introspection_lists_names()
    {
        using var fake = new FakeQmpServer();
        fake.On("query-commands").ReturnsJson("""[{"name": "stop"}]""");
        fake.On("query-events").ReturnsJson("""[{"name": "STOP"}]""");
        await using var qemu = await fake.ConnectAsync();

        var schema = await qemu.GetServerSchemaAsync();

        Assert.True(schema.HasCommand("stop") && schema.HasEvent("STOP"));
        Assert.False(schema.HasTypes);
    }
}
