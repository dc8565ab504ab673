namespace Qapi.Client.Tests;

public sealed class MigrationSampleTests
{
    [SkippableFact]
    public void The_guide_moves_a_guest()
    {
        using var folder = new TempFolder();

        var run = SampleProgram
            .RunGuide("Migration", Page.Example("docs/migration-guide.md", "sh"), folder.Root)
            .Succeeds();

        Assert.Equal(Page.Example("docs/migration-guide.md", "text"), run.Output);
    }

    [SkippableFact]
    public async Task A_guest_that_the_destination_cannot_load_stays_on_the_source()
    {
        using Machine source = new("-m", "2"),
            target = new("-m", "4", "-incoming", "defer");

        var run = await SampleProgram.RunAsync(
            "Migration",
            source.Process.SocketPath,
            target.Process.SocketPath,
            "unix:" + source.PathOf("m")
        );

        Assert.Equal(1, run.Status);
        await Machine.UntilAsync(() => source.StatusOf("query-status") == "running");
    }

    [SkippableFact]
    public async Task A_run_that_is_cut_off_is_finished_by_the_next()
    {
        using Machine source = new("-m", "2"),
            target = new("-m", "2", "-incoming", "defer");

        // The eighth message is the reply to 'migrate'.
        var cut = await SampleProgram.RunCutAsync(
            "Migration",
            source,
            8,
            target.Process.SocketPath,
            "unix:" + source.PathOf("m")
        );
        Assert.Contains("unknown outcome", cut!.Fails().Output);
        (
            await SampleProgram.RunAsync("Migration", source.Process.SocketPath, target.Process.SocketPath, "--attach")
        ).Succeeds();

        Assert.True(source.Process.Exits());
        Assert.Equal("running", target.StatusOf("query-status"));
    }
}
