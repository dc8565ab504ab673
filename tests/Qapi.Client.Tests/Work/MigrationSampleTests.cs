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
    public async Task A_destination_that_an_earlier_run_has_made_listen_is_used()
    {
        using Machine source = new("-m", "2"),
            target = new("-m", "2", "-incoming", "defer");
        var uri = "unix:" + source.PathOf("m");
        target.Enable("return-path");
        target.Ask("migrate-incoming", $"'uri':'{uri}'");

        (
            await SampleProgram.RunAsync("Migration", source.Process.SocketPath, target.Process.SocketPath, uri)
        ).Succeeds();

        Assert.Equal("running", target.StatusOf("query-status"));
    }

    [SkippableFact]
    public async Task A_run_that_is_cut_off_is_finished_by_the_next()
    {
        using Machine source = new("-m", "64"),
            target = new("-m", "64", "-incoming", "defer");
        source.Ask("migrate-set-parameters", "'max-bandwidth':1000,'downtime-limit':1");
        int? start = null;
        bool IsAfterStart(string command, int number) => number > (start ??= command == "migrate" ? number : null);
        var cut = await SampleProgram.RunCutAsync(
            "Migration",
            source,
            IsAfterStart,
            target.Process.SocketPath,
            "unix:" + source.PathOf("m")
        );
        Assert.Contains("unknown outcome", cut!.Fails().Output);
        source.Ask("migrate-set-parameters", "'max-bandwidth':1000000000,'downtime-limit':1000");
        (
            await SampleProgram.RunAsync("Migration", source.Process.SocketPath, target.Process.SocketPath, "--attach")
        ).Succeeds();

        Assert.True(source.Process.Exits());
        Assert.Equal("running", target.StatusOf("query-status"));
    }
}
