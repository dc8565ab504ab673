namespace Qapi.Client.Tests;

public sealed class RealAutomationTests
{
    [SkippableFact]
    public async Task The_real_agent_reads_a_file_in_chunks()
    {
        using var server = ServerProcess.OfAgent(
            "guest-sync-delimited",
            "guest-file-open",
            "guest-file-read",
            "guest-file-close"
        );
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);
        using var folder = new TempFolder();
        using var copy = new MemoryStream();

        await agent.CopyFileFromGuestAsync(folder.Write("f", "abcdef"), copy, options: new() { ChunkSize = 3 });

        Assert.Equal("abcdef"u8.ToArray(), copy.ToArray());
    }

    [SkippableFact]
    public async Task The_real_agent_writes_a_file_in_chunks()
    {
        using var server = ServerProcess.OfAgent(
            "guest-sync-delimited",
            "guest-file-open",
            "guest-file-write",
            "guest-file-flush",
            "guest-file-close"
        );
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);
        using var folder = new TempFolder();
        byte[] bytes = [.. Enumerable.Range(0, 3_000_001).Select(place => (byte)(place * 251))];
        using var source = new MemoryStream(bytes);

        var count = await agent.CopyFileToGuestAsync(folder.Write("f", "to be replaced"), source);

        Assert.Equal(bytes.Length, count);
        Assert.Equal(bytes, await File.ReadAllBytesAsync(folder["f"]));
    }

    [SkippableFact]
    public async Task The_real_agent_runs_a_program_with_its_input_and_environment()
    {
        using var server = ServerProcess.OfAgent("guest-sync-delimited", "guest-exec", "guest-exec-status");
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);

        var result = await agent.RunProgramToEndAsync(
            "/bin/sh",
            ["-c", "read -r line; echo $line; echo $WORD >&2; exit 3"],
            new() { Input = "tea\n"u8.ToArray(), Environment = ["WORD=cup"] }
        );

        Assert.Equal((3, "tea\n", "cup\n"), (result.ExitCode, result.OutputText, result.ErrorText));
    }

    [SkippableTheory]
    [InlineData("", "late\n")]
    [InlineData(">/dev/null 2>&1", "")]
    public async Task A_background_child_is_awaited_only_while_it_holds_the_output(string redirection, string output)
    {
        using var server = ServerProcess.OfAgent("guest-sync-delimited", "guest-exec", "guest-exec-status");
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);
        using var folder = new TempFolder();

        // The child that is not awaited lives until the test's folder is gone.
        var child = output is "" ? """while [ -e "$0" ]; do sleep 0.1; done""" : "sleep 0.5; echo late";
        var result = await agent.RunProgramToEndAsync(
            "/bin/sh",
            ["-c", $"({child}) {redirection} & exit 0", folder.Write("alive", "")],
            new() { Timeout = TimeSpan.FromMinutes(1) }
        );

        Assert.Equal((0, output), (result.ExitCode, result.OutputText));
    }

    [SkippableFact]
    public async Task A_machine_migrates_to_another()
    {
        using var folder = new TempFolder();
        var uri = "unix:" + folder["m"];
        using var source = ServerProcess.OfQemu();
        using var target = ServerProcess.OfQemu("-incoming", uri);
        await using var qemu = await QmpConnection.ConnectAsync(source.EndPoint);
        await using var other = await QmpConnection.ConnectAsync(target.EndPoint);

        var end = await qemu.RunMigrationToEndAsync(token =>
            qemu.ExecuteAsync("migrate", new() { ["uri"] = uri }, token)
        );

        Assert.Equal("completed", end.Status);
    }
}
