using System.IO.Pipes;
using System.Net.Sockets;

namespace Qapi.Client.Tests;

/// <summary>Commands and the life of a connection, against a server that the test plays.</summary>
public sealed class QmpTests : IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(100);

    private readonly Peer _peer = new();

    public void Dispose() => _peer.Dispose();

    [Fact]
    public async Task Concurrent_commands_are_matched_by_id()
    {
        await using var qmp = await _peer.QmpAsync();
        var sums = Enumerable.Range(0, 50).Select(i => Task.Run(() => qmp.AddAsync(i))).ToList();
        var requests = new Stack<System.Text.Json.Nodes.JsonNode>();
        while (requests.Count < sums.Count)
        {
            requests.Push(await _peer.ReceiveAsync());
        }

        await _peer.SendAsync("{'return': 0, 'id': 'stranger'}{'novel': true}");
        foreach (var request in requests)
        {
            await _peer.ReplyAsync(request, $"{request["arguments"]!["a"]}");
        }

        Assert.Equal(Enumerable.Range(0, 50).Select(i => (long)i), await Task.WhenAll(sums));
    }

    [Fact]
    public async Task An_out_of_band_command_passes_seven_outstanding_ones_and_an_eighth_waits()
    {
        await using var qmp = await _peer.QmpAsync(capabilities: "'oob'");
        var inBand = Enumerable.Range(0, 8).Select(i => qmp.AddAsync(i)).ToList();
        var first = await _peer.ReceiveAsync();
        for (var i = 1; i < 7; i++)
        {
            await _peer.ReceiveAsync();
        }

        var urgent = qmp.PingAsync(outOfBand: true);
        var request = await _peer.ReceiveAsync();
        Assert.Equal("ping", (string?)request["exec-oob"]);
        await _peer.ReplyAsync(request);
        await urgent;

        await _peer.ReplyAsync(first, "1");
        Assert.Equal(7, (int)(await _peer.ReceiveAsync())["arguments"]!["a"]!);
        Assert.Equal(1, await await Task.WhenAny(inBand));
    }

    [Fact]
    public async Task Out_of_band_needs_the_capability()
    {
        await using var qmp = await _peer.QmpAsync();

        await Assert.ThrowsAsync<InvalidOperationException>(() => qmp.PingAsync(outOfBand: true));
    }

    [Fact]
    public async Task Messages_are_framed_by_structure_in_any_pieces()
    {
        await using var qmp = await _peer.QmpAsync();
        var raw = qmp.RawAsync("d", new() { ["more"] = 1, ["none"] = null });
        var request = await _peer.ReceiveAsync();
        foreach (var piece in $"\r\n{{\n 'id': {request["id"]},\n 'return': {{'label': '}}\\'\\\\'}}\n}}")
        {
            await _peer.SendAsync($"{piece}");
        }

        Assert.Equal("""{"driver":"d","more":1,"none":null}""", request["arguments"]!.ToJsonString());
        Assert.Equal("}\"\\", (await raw).Label);
    }

    [Fact]
    public async Task Errors_name_their_command_and_the_connection_goes_on()
    {
        await using var qmp = await _peer.QmpAsync();
        var (refused, garbled, unparsed) = (qmp.PingAsync(), qmp.EchoAsync(new()), qmp.AddAsync(1));
        await _peer.SendAsync(
            $"{{'error': {{'class': 'Novel', 'desc': 'no', 'hint': 1}}, 'id': {(await _peer.ReceiveAsync())["id"]}}}"
        );
        await _peer.ReplyAsync(await _peer.ReceiveAsync(), "{'moods': ['calm', 2]}");
        await _peer.ReceiveAsync();
        await _peer.SendAsync("{'error': {'class': 'GenericError', 'desc': 'no id'}}");

        var error = await Assert.ThrowsAsync<QapiCommandException>(() => refused);
        Assert.Equal(
            ("ping", "Novel", "no", 1),
            (error.Command, error.ErrorClass, error.Description, error.Error.GetProperty("hint").GetInt32())
        );
        Assert.Equal(
            "In the reply to 'echo', 'moods[1]' is 2, but must be a string.",
            (await Assert.ThrowsAsync<QapiFormatException>(() => garbled)).Message
        );
        Assert.Equal("no id", (await Assert.ThrowsAsync<QapiCommandException>(() => unparsed)).Description);
    }

    [Fact]
    public async Task After_a_timeout_or_a_cancellation_the_late_reply_is_dropped()
    {
        await using var qmp = await _peer.QmpAsync(new() { CommandTimeout = TimeSpan.FromSeconds(2) });
        using var cancellation = new CancellationTokenSource();
        var (late, cancelled) = (qmp.AddAsync(1), qmp.AddAsync(2, cancellationToken: cancellation.Token));
        var requests = new[] { await _peer.ReceiveAsync(), await _peer.ReceiveAsync() };
        await cancellation.CancelAsync();
        Assert.Equal(
            cancellation.Token,
            (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled)).CancellationToken
        );
        Assert.Contains("'add'", (await Assert.ThrowsAsync<TimeoutException>(() => late)).Message);

        await _peer.ReplyAsync(requests[0], "1");
        await _peer.ReplyAsync(requests[1], "2");
        var next = qmp.AddAsync(3);
        await _peer.ReplyAsync(await _peer.ReceiveAsync(), "3");
        Assert.Equal(3, await next);
    }

    [Fact]
    public async Task Connecting_can_time_out_be_cancelled_and_fail()
    {
        using var cancellation = new CancellationTokenSource(Moment);
        using var folder = new TempFolder();

        await Assert.ThrowsAsync<TimeoutException>(() =>
            QmpConnection.ConnectAsync(_peer.EndPoint, new() { ConnectTimeout = Moment })
        );
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            QmpConnection.ConnectAsync(_peer.EndPoint, null, cancellation.Token)
        );
        await Assert.ThrowsAsync<QapiConnectionException>(() =>
            QmpConnection.ConnectAsync(new MemoryStream("SSH-2.0"u8.ToArray()))
        );
        var absent = await Assert.ThrowsAsync<QapiConnectionException>(() =>
            QmpConnection.ConnectAsync(new UnixDomainSocketEndPoint(folder["absent"]))
        );
        Assert.Contains(folder["absent"], absent.Message);
    }

    [Fact]
    public async Task A_closed_connection_fails_every_call_but_quit()
    {
        await using var qmp = await _peer.QmpAsync(capabilities: "'oob'");
        Task[] calls = [qmp.QuitAsync(), .. Enumerable.Range(0, 20).Select(i => qmp.AddAsync(i))];
        await _peer.ReceiveAsync();

        _peer.HangUp();

        await calls[0];
        await qmp.Completion;
        await Assert.AllAsync(calls[1..].Append(qmp.PingAsync()), call =>
            Assert.ThrowsAsync<QapiConnectionException>(() => call)
        );
    }

    [Fact]
    public async Task Disposing_fails_pending_calls()
    {
        var qmp = await _peer.QmpAsync();
        var call = qmp.PingAsync();

        await qmp.DisposeAsync();
        await qmp.DisposeAsync();

        await Assert.ThrowsAsync<QapiConnectionException>(() => call);
    }

    [Fact]
    public async Task A_large_reply_is_read_up_to_the_cap()
    {
        await using var qmp = await _peer.QmpAsync(new() { MaxMessageSize = 20 << 20 });
        var fits = qmp.RawAsync("");
        await _peer.ReplyAsync(await _peer.ReceiveAsync(), $"{{'label': '{new string('x', 19 << 20)}'}}");
        Assert.Equal(19 << 20, (await fits).Label!.Length);

        var tooLarge = qmp.RawAsync("");
        await _peer.SendAsync("{'return': '" + new string('x', 20 << 20));
        Assert.Contains("MaxMessageSize", (await Assert.ThrowsAsync<QapiConnectionException>(() => tooLarge)).Message);
        await Assert.ThrowsAsync<QapiConnectionException>(() => qmp.Completion);
    }

    [Fact]
    public async Task A_named_pipe_carries_a_connection()
    {
        var name = Guid.NewGuid().ToString("N");
        await using var pipe = new NamedPipeServerStream(
            name,
            PipeDirection.InOut,
            1,
            PipeTransmissionMode.Byte,
            PipeOptions.Asynchronous
        );
        var connecting = QmpConnection.ConnectToPipeAsync(name);
        await pipe.WaitForConnectionAsync();
        _peer.Use(pipe);
        await _peer.GreetAsync("'oob'");

        await using var qmp = await connecting;

        Assert.True(qmp.IsOutOfBandEnabled);
    }
}
