using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Qapi.Client.Tests;

/// <summary>
/// The server's end of a connection, which a test plays by hand. Its text has single quotes, and a byte per character.
/// </summary>
internal sealed class Peer : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private Stream _stream = Stream.Null;
    private StreamReader _reader = StreamReader.Null;

    public Peer() => _listener.Start();

    public EndPoint EndPoint => _listener.LocalEndpoint;

    public static string Tick(int number) => $"{{'event': 'TICK', 'data': {{'number': {number}}}}}";

    public async Task<Stream> AcceptAsync()
    {
        Use(new NetworkStream(await _listener.AcceptSocketAsync(), ownsSocket: true));
        return _stream;
    }

    /// <summary>
    /// Plays the same part on each connection until the client is done. A client that retries gives a silent connection
    /// up, which on a loaded machine can happen before the test has had its turn.
    /// </summary>
    public async Task ServeUntilAsync(Task done, Func<Task> play)
    {
        using var needless = new CancellationTokenSource(Patience);
        Task<Socket> next;
        while (await Task.WhenAny(done, next = _listener.AcceptSocketAsync(needless.Token).AsTask()) != done)
        {
            Use(new NetworkStream(await next, ownsSocket: true));
            await Record.ExceptionAsync(play);
        }

        await needless.CancelAsync();
    }

    public void Use(Stream stream) => (_stream, _reader) = (stream, new StreamReader(stream, Encoding.Latin1, false));

    public async Task<QmpConnection> QmpAsync(QapiConnectionOptions? options = null, string capabilities = "")
    {
        var connecting = QmpConnection.ConnectAsync(EndPoint, options);
        await AcceptAsync();
        await GreetAsync(capabilities);
        return await connecting;
    }

    public async Task<GuestAgentConnection> AgentAsync(QapiConnectionOptions? options = null)
    {
        var connecting = GuestAgentConnection.ConnectAsync(
            EndPoint,
            (options ?? new()) with
            {
                SyncInterval = Patience,
            }
        );
        await AcceptAsync();
        await SynchronizeAsync();
        return await connecting;
    }

    public async Task GreetAsync(string capabilities = "")
    {
        await SendAsync($"{{'QMP': {{'version': {{}}, 'capabilities': [{capabilities}]}}}}\r\n");
        await ReplyAsync(await ReceiveAsync());
    }

    public async Task SynchronizeAsync() =>
        await SendAsync($"\u00FF{{'return': {(await ReceiveAsync())["arguments"]!["id"]}}}\n");

    public async Task SendAsync(string text) =>
        await _stream.WriteAsync(Encoding.Latin1.GetBytes(text.Replace('\'', '"')));

    public async Task<JsonNode> ReceiveAsync() =>
        JsonNode.Parse((await _reader.ReadLineAsync().WaitAsync(Patience))!.TrimStart('\u00FF'))!;

    public Task ReplyAsync(JsonNode request, string result = "{}") =>
        SendAsync($"{{'return': {result}, 'id': {request["id"]}}}\r\n");

    /// <summary>Sends events, and then the reply to a command, so that they have arrived when this returns.</summary>
    public async Task EmitAsync(QmpConnection qmp, string events)
    {
        var call = qmp.PingAsync();
        var request = await ReceiveAsync();
        await SendAsync(events);
        await ReplyAsync(request);
        await call;
    }

    /// <summary>Ends the connection as the system does for a process that exits with input unread.</summary>
    public void Reset() => ((NetworkStream)_stream).Socket.Close(timeout: 0);

    public void HangUp() => _stream.Dispose();

    public void Dispose()
    {
        _reader.Dispose();
        _listener.Dispose();
    }
}
