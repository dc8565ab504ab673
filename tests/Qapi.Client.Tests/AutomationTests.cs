using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

public sealed class AutomationTests
{
    [SkippableFact]
    public async Task A_real_qemu_tells_its_schema_and_runs_jobs_under_one_id()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        var schema = await qemu.GetServerSchemaAsync();
        Assert.True(schema.HasArgument("blockdev-add", "driver=qcow2.file.cache.direct"));
        Assert.False(schema.HasArgument("blockdev-add", "driver=null-co.file"));

        foreach (var name in new[] { "a", "b" })
        {
            await qemu.ExecuteAsync(
                "blockdev-add",
                new()
                {
                    ["driver"] = "null-co",
                    ["node-name"] = name,
                    ["size"] = 65536,
                }
            );
        }

        foreach (var command in new[] { "blockdev-backup", "blockdev-mirror" })
        {
            var end = await qemu.RunJobToEndAsync("j", token => qemu.ExecuteAsync(
                    command,
                    new()
                    {
                        ["job-id"] = "j",
                        ["device"] = "a",
                        ["target"] = "b",
                        ["sync"] = "full",
                        ["auto-finalize"] = false,
                        ["auto-dismiss"] = false,
                    },
                    token
                ));
            Assert.Equal("concluded", end.Status);
            Assert.Equal(0, (await qemu.ExecuteAsync("query-jobs")).GetArrayLength());
        }
    }

    [Fact]
    public async Task A_failed_migration_and_a_refused_removal_throw()
    {
        using var fake = new FakeQmpServer();
        fake.On("migrate").Returns();
        fake.On("query-migrate").Returns();
        fake.On("query-migrate").ReturnsJson("""{"status":"failed","error-desc":"full"}""");
        fake.On("device_del").SendsEvent("DEVICE_UNPLUG_GUEST_ERROR", """{"device":"nic"}""");
        await using var qemu = await fake.ConnectAsync();

        var failure = await Assert.ThrowsAsync<QapiOperationException>(() =>
            qemu.RunMigrationToEndAsync(token => qemu.ExecuteAsync("migrate", null, token))
        );
        Assert.Equal("full", failure.Description);
        await Assert.ThrowsAsync<QapiOperationException>(() => qemu.RemoveDeviceAndWaitAsync("nic"));
    }

    [Fact]
    public async Task A_program_runs_and_a_file_is_closed_however_its_copy_ends()
    {
        using var fake = new FakeGuestAgent();
        fake.On("guest-exec").ReturnsJson("""{"pid":7}""");
        fake.On("guest-exec-status").ReturnsJson("""{"exited":true,"exitcode":0,"out-data":"aGk="}""");
        fake.On("guest-file-open").ReturnsJson("5");
        fake.On("guest-file-read").ReturnsJson("""{"count":2,"buf-b64":"aGk=","eof":false}""");
        fake.On("guest-file-write").ReturnsJson("""{"count":1,"eof":false}""");
        fake.On("guest-file-close").Returns();
        await using var agent = await fake.ConnectAsync();
        using var copy = new MemoryStream();

        Assert.Equal("hi", (await agent.RunProgramToEndAsync("echo", ["hi"])).OutputText);
        await Assert.ThrowsAsync<QapiOperationException>(() =>
            agent.CopyFileFromGuestAsync("f", copy, options: new() { MaxLength = 5 })
        );
        copy.Position = 0;
        Assert.Equal(4, await agent.CopyFileToGuestAsync("g", copy));
        Assert.Equal(2, fake.Requests.Count(request => request.Command == "guest-file-close"));
    }
}
