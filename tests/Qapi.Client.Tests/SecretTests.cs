using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Qapi.Client.Testing;
using Qapi.Client.Tests.Vault;

namespace Qapi.Client.Tests;

/// <summary>What the log hides. Of vault.json, only three commands are generated.</summary>
public sealed partial class SecretTests
{
    private readonly Recorder _log = new();

    private QapiConnectionOptions Options => new() { Logger = _log };

    // What must be masked stands between « and ».
    [Theory]
    [InlineData("{'pin':«{'digits':'1'}»,'pins':«[{'digits':'1'}]»,'suit':«'hearts'»,'code':«7»,'alarm':«'off'»}")]
    [InlineData("{'admin':{'user':'u','word':«'w'»,'rank':1},'card':{'digits':«'1'»,'bank':'b'}}")]
    [InlineData("{'entries':[{'user':'u','word':«'w'»,'way':'login'},{'way':'guest','word':'shown'}]}")]
    [InlineData("{'entries':[{'way':'pin','door':'d','digits':«'1'»},{'way':'hand','grip':«'thumb'»,'ridges':«'r'»}]}")]
    [InlineData("{'entries':[{'way':'logni','user':'u','word':«'w'»},{'digits':«'1'»}]}")]
    [InlineData("{'wrapped':[{'type':'pin','data':«{'digits':'1'}»},{'type':'name','data':'shown'}]}")]
    [InlineData("{'proofs':['shown',{'user':'u','word':«'w'»},«['spades']»,true]}")]
    [InlineData("{'inner':{'inner':{'maybe':«{'a':[null]}»}},'note':{'a':['shown']}}")]
    // What does not fit the schema may be a secret in the wrong place.
    [InlineData("{'entries':«{'way':'login','word':'w'}»,'admin':«[{'word':'w'}]»,'card':«'1'»,'inner':null}")]
    [InlineData("{'entries':[«[{'way':'login','word':'w'}]»,«'w'»],'inner':{'inner':«7»}}")]
    [InlineData("{'proofs':[«7»],'choice':«{'word':'w'}»,'inner':{'choice':[«'w'»]}}")]
    [InlineData("{'either':{'user':«'u'»,'digits':«'1'»},'inner':{'either':{'word':'shown'}}}")]
    [InlineData("{'entries':[{'way':'guest','digits':«'1'»},{'way':'none','door':'d','word':«'w'»}]}")]
    [InlineData("{'wrapped':[{'type':'name','data':«{'digits':'1'}»},{'type':'name','data':«1234»}]}")]
    [InlineData("{'admin':{'user':«{'word':'w'}»,'wrod':«'w'»,'rank':1},'word':«'w'»}")]
    public async Task The_feature_is_masked_in_requests_replies_and_unread_events(string marked)
    {
        var (plain, masked) = (Marked().Replace(Quoted(marked), "$1"), Marked().Replace(Quoted(marked), "\"***\""));
        using var server = new FakeQmpServer();
        server.On("safe-swap").SendsEvent("SAFE_FILLED", plain).ReturnsJson(plain);
        await using var qmp = await server.ConnectAsync(Options);
        var command = new QapiCommand("safe-swap", json => json.Extra(JsonNode.Parse(plain)!.AsObject()));

        var reply = await qmp.ExecuteAsync(command);
        await qmp.ExecuteAsync(command with { OutOfBand = true });

        Assert.Equal((plain, plain), ($"{server.Requests[0].Arguments}", $"{reply}"));
        Assert.All(["\"arguments\":", "\"data\":", "\"return\":"], member =>
            Assert.Equal(2, _log.Count(line => line.Contains(member + masked)))
        );
    }

    [Theory]
    [InlineData("object-add", "{'qom-type':'secert','id':'s','data':«'hunter2'»}")]
    [InlineData("object-add", "{'qom_type':'secret','props':{'data':«'hunter2'»,'format':'raw'}}")]
    [InlineData("blockdev-add", "{'filename':«'rbd:pool/img:id=admin:key=hunter2'»,'node-name':'key'}")]
    [InlineData("blockdev-add", @"{'file':«'json:{\'key\' : \'hunter2\'}'»,'backing':'/keys/metadata=1'}")]
    [InlineData("other", "{'a':«'secert,id=s,data=hunter2'»,'b':«'API_KEY=hunter2'»,'c':'the key: lost'}")]
    public async Task A_secret_is_masked_without_a_schema(string command, string marked)
    {
        using var server = new FakeQmpServer();
        server.On(command).Fails("hunter2 is wrong");
        await using var qmp = await server.ConnectAsync(Options);
        var arguments = JsonNode.Parse(Marked().Replace(Quoted(marked), "$1"))!.AsObject();

        await Assert.ThrowsAsync<QapiCommandException>(() => qmp.ExecuteAsync(command, arguments));

        AssertLogged("'arguments':" + Marked().Replace(marked, "'***'"));
    }

    [Fact]
    public async Task The_error_of_a_write_is_masked_although_a_flush_was_sent_after_it()
    {
        using var guest = new FakeGuestAgent();
        guest.On("guest-file-open").ReturnsJson("5");
        guest.On("guest-file-write").Fails("hunter2 is wrong");
        await using var agent = await guest.ConnectAsync(Options);

        await Assert.ThrowsAsync<QapiCommandException>(() => agent.CopyFileToGuestAsync("f", new MemoryStream([1])));

        AssertLogged("guest-file-flush", "'desc':'***'");
    }

    [Fact]
    public async Task Arguments_results_and_whole_messages_can_be_secret()
    {
        using var server = new FakeQmpServer();
        server.On("safe-open").SendsEvent("SAFE_RESET", Quoted("{'door':'d','fresh':'f'}"));
        server.On("safe-remind").SendsEvent("SAFE_HEARD", Quoted("{'text':'t'}")).Returns(new Pin { Digits = "1" });
        server.On("safe-whisper").ReturnsJson(Quoted("{'word':'w'}"));
        await using var qmp = await server.ConnectAsync(Options);

        await qmp.SafeOpenAsync("d", 1234);
        var pin = await qmp.SafeRemindAsync();
        await qmp.ExecuteAsync("safe-whisper", new() { ["text"] = "t" });

        AssertLogged("'arguments':{'door':'d','combination':'***'}", "'data':{'door':'d','fresh':'***'}");
        AssertLogged("'SAFE_HEARD','data':'***'", "'safe-whisper','arguments':'***'");
        Assert.Equal(2, _log.Count(line => line.Contains(Quoted("'return':'***'"))));
        Assert.Equal(Quoted("{'digits':'1'}"), $"{pin}");
    }

    [Fact]
    public async Task An_error_is_masked_if_its_request_was()
    {
        using var server = new FakeQmpServer();
        server.On("safe-open").Fails("1234 is wrong");
        server.On("safe-open").Fails("It is locked");
        server.On("other").Fails("1234 is late");
        await using var qmp = await server.ConnectAsync(Options);

        var error = await Assert.ThrowsAsync<QapiCommandException>(() => qmp.SafeOpenAsync("d", 1234));
        await Assert.ThrowsAsync<QapiCommandException>(() => qmp.SafeOpenAsync("d"));
        await Assert.ThrowsAsync<QapiCommandException>(() =>
            qmp.ExecuteAsync("other", new() { ["long"] = new string('x', 5000), ["password"] = "1234" })
        );

        Assert.Equal("1234 is wrong", error.Description);
        AssertLogged("'error':{'class':'GenericError','desc':'***'}", "'desc':'It is locked'");
        Assert.DoesNotContain(_log, line => line.Contains("1234 is"));
    }

    [Theory]
    [InlineData("'retrn':{'digits':'hunter2'}", "'retrn':'***'")]
    [InlineData("'event':'E','return':{'digits':'hunter2'}", "'event':'E','return':'***'")]
    public async Task A_secret_result_is_masked_in_a_malformed_reply(string members, string logged)
    {
        using var peer = new Peer();
        await using var qmp = await peer.QmpAsync(Options);
        _ = qmp.SafeRemindAsync();

        await peer.EmitAsync(qmp, $"{{{members},'id':{(await peer.ReceiveAsync())["id"]}}}");

        AssertLogged(logged);
    }

    [Fact]
    public async Task A_late_reply_is_masked_and_so_is_one_to_an_unknown_request()
    {
        using var peer = new Peer();
        await using var qmp = await peer.QmpAsync(Options);
        using var cancellation = new CancellationTokenSource();
        var call = qmp.SafeRemindAsync(cancellation.Token);
        var request = await peer.ReceiveAsync();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);

        await peer.ReplyAsync(request, "{'digits':'hunter2'}");
        await peer.EmitAsync(
            qmp,
            "{'return':{'digits':'hunter2'},'id':5} {'error':{'class':'C','desc':'hunter2'},'id':'earlier'}"
        );

        AssertLogged($"'return':'***','id':{request["id"]}", "'return':'***','id':5", "'class':'C','desc':'***'");
        AssertLogged("<- {'QMP':{'version':{}", "<- {'return':{},");
    }

    [Fact]
    public async Task A_reply_is_masked_if_the_log_was_off_for_its_request()
    {
        using var server = new FakeQmpServer();
        using var guest = new FakeGuestAgent();
        await using var qmp = await server.ConnectAsync(Options);
        await using var agent = await guest.ConnectAsync(Options);
        foreach (var (fake, connection) in new (FakeServer, QapiConnection)[] { (server, qmp), (guest, agent) })
        {
            fake.On("ping");
            fake.On("safe-remind").Runs(_ => _log.IsOn = true).Returns(new Pin { Digits = "hunter2" });
            await connection.PingAsync();

            _log.IsOn = false;
            await connection.SafeRemindAsync();

            Assert.StartsWith(Quoted("<- {'return':'***'"), _log.Last());
        }
    }

    [Fact]
    public async Task An_agents_replies_are_masked_although_they_have_no_id()
    {
        using var guest = new FakeGuestAgent();
        guest.On("safe-remind").Returns(new Pin { Digits = "hunter2" });
        guest.On("safe-slam").Fails("hunter2 is wrong");
        guest.On("add").ReturnsJson("77");
        await using var agent = await guest.ConnectAsync(Options);

        await agent.SafeRemindAsync();
        await Assert.ThrowsAsync<QapiCommandException>(() =>
            agent.SafeSlamAsync(new() { User = "u", Word = "hunter2" })
        );
        await agent.AddAsync(77);

        AssertLogged("<- {'return':'***'}", "'desc':'***'", "<- {'return':77}");
        Assert.Matches("""^<- {"return":\d+}$""", _log.First(line => line[0] == '<'));
    }

    [SkippableFact]
    public async Task QEMUs_monitor_lines_ring_buffers_and_queries_of_URLs_are_masked()
    {
        using var server = ServerProcess.OfQemu("-chardev", "ringbuf,id=ring");
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint, Options);

        await qemu.ExecuteAsync("ringbuf-write", new() { ["device"] = "ring", ["data"] = "hunter2" });
        var read = await qemu.ExecuteAsync("ringbuf-read", new() { ["device"] = "ring", ["size"] = 99 });
        var echo = await qemu.ExecuteAsync("human-monitor-command", new() { ["command-line"] = "hunter2" });
        var error = await Assert.ThrowsAsync<QapiCommandException>(() =>
            qemu.ExecuteAsync("blockdev-add", new() { ["driver"] = "none://disk/\"é\"?sig=hunter2" })
        );

        Assert.All([$"{read}", $"{echo}", error.Description], text => Assert.Contains("hunter2", text));
        AssertLogged("'device':'ring','data':'***'", "'command-line':'***'", @"'driver':'none://disk/\'é\'?***'");
    }

    private static string Quoted(string json) => json.Replace('\'', '"');

    [GeneratedRegex("«(.*?)»")]
    private static partial Regex Marked();

    private void AssertLogged(params string[] parts)
    {
        Assert.DoesNotContain(_log, line => line.Contains("hunter2"));
        Assert.All(parts, part => Assert.Contains(Quoted(part), string.Join('\n', _log)));
    }
}
