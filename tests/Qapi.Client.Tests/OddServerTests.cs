namespace Qapi.Client.Tests;

/// <summary>What servers send besides well-formed replies to our own commands.</summary>
public sealed class OddServerTests : IDisposable
{
    private const string Unparsed = "{'error': {'class': 'GenericError', 'desc': 'no id'}}";

    private readonly Peer _peer = new();

    public void Dispose() => _peer.Dispose();

    [Theory]
    [InlineData("a line\n")]
    [InlineData("a {brace} and {'an open string\n")]
    [InlineData("'end of': {'a': 'reply'}}\r\nprompt> {")]
    public async Task Text_and_an_earlier_clients_replies_do_not_disturb_negotiation(string text)
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint);
        await _peer.AcceptAsync();
        await _peer.SendAsync(text + "{'QMP': {'capabilities': ['oob']}}");
        var request = await _peer.ReceiveAsync();
        await _peer.SendAsync(Unparsed + "{'error': {}, 'id': 1}");
        await _peer.ReplyAsync(request);

        await using var qmp = await connecting;

        Assert.True(qmp.IsOutOfBandEnabled);
    }

    [Fact]
    public async Task Text_is_skipped_after_the_greeting_until_the_first_reply()
    {
        var connecting = QmpConnection.ConnectAsync(_peer.EndPoint);
        await _peer.AcceptAsync();
        await _peer.SendAsync("{'QMP': {'capabilities': []}}\r\na terminal is at /dev/pts/1\n");
        await _peer.ReplyAsync(await _peer.ReceiveAsync());
        await using var qmp = await connecting;

        var ping = qmp.PingAsync();
        await _peer.ReceiveAsync();
        await _peer.SendAsync("more text\n");

        Assert.Contains("0x6D", (await Assert.ThrowsAsync<QapiConnectionException>(() => ping)).Message);
    }

    [Fact]
    public async Task Text_in_place_of_a_greeting_is_quoted()
    {
        var error = await Assert.ThrowsAsync<QapiConnectionException>(() =>
            QmpConnection.ConnectAsync(new MemoryStream("(qemu) \n"u8.ToArray()))
        );

        Assert.EndsWith("It sent this text: (qemu)", error.Message);
    }

    [Fact]
    public async Task Errors_without_an_id_fail_only_the_command_that_gets_no_reply()
    {
        await using var qmp = await _peer.QmpAsync(capabilities: "'oob'");
        var unparsed = qmp.PingAsync(outOfBand: true);
        await _peer.ReceiveAsync();
        var sum = qmp.AddAsync(1);
        var request = await _peer.ReceiveAsync();

        await _peer.SendAsync(Unparsed + Unparsed + Unparsed);
        await _peer.ReplyAsync(request, "7");

        Assert.Equal(7, await sum);
        Assert.Equal("no id", (await Assert.ThrowsAsync<QapiCommandException>(() => unparsed)).Description);
    }

    [Fact]
    public async Task Numbers_that_JSON_lacks_do_not_end_the_connection()
    {
        await using var qmp = await _peer.QmpAsync();
        var call = qmp.ExecuteAsync("rates");

        await _peer.ReplyAsync(await _peer.ReceiveAsync(), "[inf, -inf, nan, -nan, 'inf \\' nan']");

        var result = await call;
        Assert.Equal((double.MaxValue, double.MinValue), (result[0].GetDouble(), result[1].GetDouble()));
        Assert.Equal(["null", "null", "\"inf \\\" nan\""], result.EnumerateArray().Skip(2).Select(x => x.GetRawText()));
    }

    [Fact]
    public async Task A_strict_connection_refuses_replies_and_events_that_lack_a_member()
    {
        await using var qmp = await _peer.QmpAsync(new() { Strict = true });
        using var ticks = qmp.Subscribe<TickEvent>();
        var call = qmp.GuestInfoAsync();

        await _peer.SendAsync("{'event': 'TICK', 'data': {}}");
        await _peer.ReplyAsync(await _peer.ReceiveAsync());

        Assert.Equal("version", (await Assert.ThrowsAsync<QapiFormatException>(() => call)).Path);
        Assert.Equal("number", (await Assert.ThrowsAsync<QapiFormatException>(ticks.NextAsync)).Path);
    }

    [Fact]
    public async Task A_view_may_wait_longer_than_its_connection_and_does_not_close_it()
    {
        await using var qmp = await _peer.QmpAsync(new() { CommandTimeout = TimeSpan.FromMilliseconds(50) });
        var patient = qmp.WithTimeout(Peer.Patience);
        await patient.DisposeAsync();
        var call = patient.AddAsync(1);
        var request = await _peer.ReceiveAsync();

        await Assert.ThrowsAsync<TimeoutException>(() => qmp.AddAsync(2));
        await _peer.ReplyAsync(request, "1");

        Assert.Equal(1, await call);
        Assert.Throws<NotSupportedException>(() => qmp.WithFiles());
    }
}
