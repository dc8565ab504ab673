using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

/// <summary>Whether a program's output is whole.</summary>
public sealed class GuestOutputTests
{
    private const int Limit = 16 << 20;

    [SkippableTheory]
    [InlineData(5, 1, false)]
    [InlineData(Limit - 1, 1, false)]
    [InlineData(Limit, 1, false)]
    [InlineData(Limit + 1, 1, true)]
    [InlineData(Limit + 100_000, 2, true)]
    public async Task The_real_agents_cut_output_is_truncated(int length, int stream, bool isTruncated)
    {
        using var server = ServerProcess.OfAgent(
            "guest-sync-delimited",
            "guest-exec",
            "guest-exec-status",
            "guest-info"
        );
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);

        var result = await agent.RunProgramToEndAsync("/bin/sh", ["-c", $"head -c {length} /dev/zero >&{stream}"]);

        Assert.Equal(Math.Min(length, Limit), (stream == 1 ? result.Output : result.Error).Length);
        Assert.Equal(isTruncated, result.IsTruncated);
    }

    [Theory]
    [InlineData("out", "7.2.19", true)]
    [InlineData("err", "10.1.0", true)]
    [InlineData("out", "108.0.2", true)]
    [InlineData("out", "unheard of", true)]
    [InlineData("out", null, true)]
    [InlineData("out", "7.2.20", false)]
    [InlineData("out", "10.1.1", false)]
    [InlineData("err", "11.0.0", false)]
    public async Task At_the_limit_a_false_flag_is_believed_only_from_a_version_that_sets_it_rightly(
        string stream,
        string? version,
        bool isTruncated
    )
    {
        using var fake = WithOutput(stream, Limit, $", \"{stream}-truncated\": false");
        if (version is not null)
        {
            fake.On("guest-info").ReturnsJson($$"""{"version": "{{version}}"}""");
        }

        Assert.Equal(isTruncated, (await RunAsync(fake)).IsTruncated);
    }

    [Theory]
    [InlineData(Limit, "", false)]
    [InlineData(Limit, """, "err-truncated": false""", false)]
    [InlineData(3, """, "out-truncated": false""", false)]
    [InlineData(3, """, "out-truncated": true""", true)]
    public async Task Other_replies_need_no_version(int length, string flags, bool isTruncated)
    {
        using var fake = WithOutput("out", length, flags);

        Assert.Equal(isTruncated, (await RunAsync(fake)).IsTruncated);
        Assert.Single(fake.Requests);
    }

    [Fact]
    public async Task The_output_survives_an_agent_that_goes_away_before_it_tells_its_version()
    {
        using var fake = WithOutput("out", Limit, """, "out-truncated": false""");
        fake.On("guest-info").Disconnects();

        Assert.True(await RunAsync(fake) is { IsTruncated: true, Output.Length: Limit });
    }

    private static FakeGuestAgent WithOutput(string stream, int length, string flags)
    {
        var fake = new FakeGuestAgent();
        var data = Convert.ToBase64String(new byte[length]);
        fake.On("guest-exec-status").ReturnsJson($$"""{"exited": true, "{{stream}}-data": "{{data}}"{{flags}}}""");
        return fake;
    }

    private static async Task<QapiProgramResult> RunAsync(FakeGuestAgent fake)
    {
        await using var agent = await fake.ConnectAsync();
        return await agent.RunOwnProgramToEndAsync(_ => Task.FromResult(1L));
    }
}
