using System.Runtime.Versioning;
using System.Text;
using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

/// <summary>Copies during which the agent stops, and later goes on.</summary>
[SupportedOSPlatform("linux")]
public sealed class GuestStallTests : IDisposable
{
    private const string Open = "guest-file-open";
    private const string Write = "guest-file-write";
    private const string Flush = "guest-file-flush";
    private const string Close = "guest-file-close";

    private readonly TempFolder _folder = new();
    private readonly CancellationTokenSource _cancellation = new();

    public void Dispose()
    {
        _cancellation.Dispose();
        _folder.Dispose();
    }

    [SkippableTheory]
    [InlineData(Open, true)]
    [InlineData(Write, true)]
    [InlineData(Write, false)]
    [InlineData(Close, false)]
    public async Task A_copy_that_timed_out_is_closed_and_never_overwrites_its_retry(string stalled, bool canFlush)
    {
        using var server = Agent(canFlush);
        var stall = new Stall(server, stalled);
        await using var agent = await GuestAgentConnection.ConnectAsync(
            server.EndPoint,
            new() { Logger = stall.Log, CommandTimeout = TimeSpan.FromSeconds(3) }
        );

        await Assert.ThrowsAsync<TimeoutException>(() => CopyAsync(agent, "the old key"));

        // The stall outlasts the timeout of any command that tidies up.
        await Task.Delay(TimeSpan.FromSeconds(4));
        server.Signal("CONT");
        await CopyAsync(agent, "new");

        Assert.Equal(0, HandlesOf(server));
        Assert.Equal("new", TextAfterExitOf(server));
    }

    [SkippableTheory]
    [InlineData(Open)]
    [InlineData(Write)]
    public async Task A_cancelled_copy_is_closed_without_another_command(string stalled)
    {
        using var server = Agent();
        var stall = new Stall(server, stalled, _cancellation.Cancel);
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint, new() { Logger = stall.Log });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => CopyAsync(agent, "old", _cancellation.Token));
        server.Signal("CONT");

        await UntilAsync(() => File.Exists(_folder["f"]) && HandlesOf(server) == 0);
        Assert.Equal(stalled == Write ? "old" : "", _folder.Read("f"));
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_copy_that_was_given_up_with_its_connection_never_overwrites_the_next_ones(bool canFlush)
    {
        using var server = Agent(canFlush);
        var stall = new Stall(server, Write, _cancellation.Cancel);
        await using (var first = await GuestAgentConnection.ConnectAsync(server.EndPoint, new() { Logger = stall.Log }))
        {
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => CopyAsync(first, "old", _cancellation.Token));
        }

        server.Signal("CONT");
        await using var second = await GuestAgentConnection.ConnectAsync(server.EndPoint);
        await CopyAsync(second, "new");

        Assert.Equal(0, HandlesOf(server));
        Assert.Equal("new", TextAfterExitOf(server));
    }

    [SkippableFact]
    public async Task A_program_that_dies_in_a_copy_leaves_nothing_that_overwrites_the_next_programs()
    {
        using var server = Agent();
        await using (var first = await GuestAgentConnection.ConnectAsync(server.EndPoint))
        {
            var death = new Heard<long>(_ => first.DisposeAsync().AsTask().Wait());
            await Assert.ThrowsAsync<QapiConnectionException>(() =>
                first.CopyFileToGuestAsync(_folder["f"], new MemoryStream("the old key"u8.ToArray()), death)
            );
        }

        await using var second = await GuestAgentConnection.ConnectAsync(server.EndPoint);
        await CopyAsync(second, "new");

        Assert.Equal("new", TextAfterExitOf(server));
    }

    [SkippableFact]
    public async Task An_agent_that_is_frozen_beforehand_is_not_told_to_empty_the_file()
    {
        using var server = Agent();
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);
        var path = _folder.Write("f", "precious");

        server.Signal("STOP");
        await Assert.ThrowsAsync<TimeoutException>(() =>
            agent.CopyFileToGuestAsync(path, Stream.Null, options: new() { Timeout = TimeSpan.FromSeconds(0.2) })
        );
        server.Signal("CONT");
        await agent.ExecuteAsync("guest-ping");

        Assert.Equal("precious", _folder.Read("f"));
    }

    [Fact]
    public async Task An_open_that_is_never_answered_does_not_hold_up_other_commands_or_close_anything()
    {
        using var fake = new FakeGuestAgent();
        fake.On(Open).Runs(_ => _cancellation.Cancel()).StaysSilent();
        fake.On("guest-ping").Returns();
        await using var agent = await fake.ConnectAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => CopyAsync(agent, "old", _cancellation.Token));
        await agent.ExecuteAsync("guest-ping");

        Assert.Equal([Open, "guest-ping"], fake.Requests.Select(request => request.Command));
    }

    [Theory]
    [InlineData("CommandNotFound", "The command guest-file-flush has not been found")]
    [InlineData("GenericError", "The command guest-file-flush has been disabled for this instance")]
    public async Task An_agent_that_cannot_flush_is_asked_once(string errorClass, string description)
    {
        using var fake = WithFile();
        fake.On(Flush).Fails(description, errorClass);
        fake.On(Close).Returns();
        await using var agent = await fake.ConnectAsync();

        Assert.Equal(2, await CopyAsync(agent, "ab"));

        Assert.Equal([Open, Write, Flush, Write, Close], fake.Requests.Select(request => request.Command));
    }

    // A C library drops what it could not flush, and an agent that is told twice to close a file may free it twice.
    [Theory]
    [InlineData(Flush)]
    [InlineData(Close)]
    public async Task A_full_disk_fails_the_copy_and_the_file_is_closed_once(string failing)
    {
        using var fake = WithFile();
        fake.On(failing).Fails("No space left on device");
        fake.On(failing == Flush ? Close : Flush).Returns();
        await using var agent = await fake.ConnectAsync();

        var failure = await Assert.ThrowsAsync<QapiCommandException>(() => CopyAsync(agent, "a"));

        Assert.Equal(failing, failure.Command);
        Assert.Equal([Open, Write, Flush, Close], fake.Requests.Select(request => request.Command));
    }

    private static FakeGuestAgent WithFile()
    {
        var fake = new FakeGuestAgent();
        fake.On(Open).ReturnsJson("5");
        fake.On(Write).ReturnsJson("""{"count": 1, "eof": false}""");
        return fake;
    }

    private static ServerProcess Agent(bool canFlush = true) =>
        ServerProcess.OfAgent("guest-sync-delimited", "guest-ping", Open, Write, Close, canFlush ? Flush : Close);

    private static async Task UntilAsync(Func<bool> isMet)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!isMet())
        {
            await Task.Delay(20, patience.Token);
        }
    }

    private Task<long> CopyAsync(GuestAgentConnection agent, string text, CancellationToken cancellation = default) =>
        agent.CopyFileToGuestAsync(
            _folder["f"],
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            cancellationToken: cancellation
        );

    private int HandlesOf(ServerProcess server) =>
        Directory.GetFiles($"/proc/{server.Id}/fd").Count(link => new FileInfo(link).LinkTarget == _folder["f"]);

    /// <summary>An agent writes its buffers out as it exits.</summary>
    private string TextAfterExitOf(ServerProcess server)
    {
        server.Signal("TERM");
        Assert.True(server.Exits());
        return _folder.Read("f");
    }

    /// <summary>Freezes the agent just before it first gets a command, which is when the log sees that.</summary>
    private sealed class Stall
    {
        private bool _isOver;

        public Stall(ServerProcess server, string command, Action? then = null) =>
            Log = new(line =>
            {
                if (!_isOver && line.Contains(command))
                {
                    _isOver = true;
                    server.Signal("STOP");
                    then?.Invoke();
                }
            });

        public Recorder Log { get; }
    }
}
