using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

/// <summary>Against a fake agent, which can answer as no real one does.</summary>
public sealed class GuestOperationTests
{
    [Theory]
    [InlineData("""{"count": 3, "buf-b64": "aGk=", "eof": true}""", "not its count")]
    [InlineData("""{"count": 2, "buf-b64": "!", "eof": true}""", "not base64")]
    [InlineData("""{"count": 2, "buf-b64": "aGk="}""", "not a boolean")]
    [InlineData("""{"count": 0, "buf-b64": "", "eof": false}""", "without moving any bytes")]
    public async Task A_guests_false_answer_ends_a_copy_and_closes_its_file(string answer, string reason)
    {
        using var fake = WithFile(answer);
        await using var agent = await fake.ConnectAsync();

        var failure = await Assert.ThrowsAsync<QapiOperationException>(() =>
            agent.CopyFileFromGuestAsync("f", Stream.Null)
        );

        Assert.Contains(reason, failure.Description);
        Assert.Equal("guest-file-close", fake.Requests[^1].Command);
    }

    [Fact]
    public async Task A_copy_reports_its_bytes_and_a_cancelled_one_closes_its_file()
    {
        using var fake = WithFile("""{"count": 2, "buf-b64": "aGk=", "eof": false}""");
        await using var agent = await fake.ConnectAsync();
        using var cancellation = new CancellationTokenSource();
        var progress = new Heard<long>(bytes => cancellation.CancelAfter(bytes < 4 ? Timeout.Infinite : 0));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            agent.CopyFileFromGuestAsync("f", Stream.Null, progress, null, cancellation.Token)
        );

        Assert.Equal([2, 4], progress.Take(2));
        Assert.Equal("guest-file-close", fake.Requests[^1].Command);
    }

    [Fact]
    public async Task A_program_is_awaited_until_it_ends_or_its_time_is_up()
    {
        using var fake = new FakeGuestAgent();
        fake.On("guest-exec-status").ReturnsJson("""{"exited": false}""");
        fake.On("guest-exec-status").ReturnsJson("""{"exited": true, "signal": 9, "err-truncated": true}""");
        fake.On("guest-exec-status").ReturnsJson("""{"exited": false}""");
        await using var agent = await fake.ConnectAsync();

        var result = await agent.RunOwnProgramToEndAsync(_ => Task.FromResult(7L));

        Assert.True(result is { ExitCode: null, Signal: 9, IsTruncated: true });
        Assert.Equal(7, fake.Requests[^1].Arguments.GetProperty("pid").GetInt32());
        await Assert.ThrowsAsync<TimeoutException>(() =>
            agent.RunOwnProgramToEndAsync(_ => Task.FromResult(8L), TimeSpan.FromMilliseconds(100))
        );
    }

    private static FakeGuestAgent WithFile(string answerToRead)
    {
        var fake = new FakeGuestAgent();
        fake.On("guest-file-open").ReturnsJson("5");
        fake.On("guest-file-read").ReturnsJson(answerToRead);
        fake.On("guest-file-close").Returns();
        return fake;
    }
}
