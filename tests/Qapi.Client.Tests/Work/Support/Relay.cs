using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Qapi.Client.Tests;

/// <summary>Stands between one client and a real monitor, so that a test can act at any command or reply.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Socket _listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly Socket _server = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private Socket? _client;
    private volatile bool _isCut;

    public Relay(EndPoint monitor)
    {
        _listener.Bind(new UnixDomainSocketEndPoint(SocketPath));
        _listener.Listen();
        _server.Connect(monitor);
        _ = ServeAsync();
    }

    public string SocketPath => _folder["relay"];

    /// <summary>Gets each command and each reply, and may change it. It passes when this has ended.</summary>
    public Func<JsonNode, Task> Before { get; set; } = _ => Task.CompletedTask;

    public QapiConnectionOptions Options { get; init; } = new();

    public Task<QmpConnection> ConnectAsync() => QmpConnection.ConnectAsync(_listener.LocalEndPoint!, Options);

    /// <summary>Hangs up on both sides. No message passes after this.</summary>
    public void Cut()
    {
        _isCut = true;
        _client?.Dispose();
        _server.Dispose();
    }

    public void Dispose()
    {
        Cut();
        _listener.Dispose();
        _folder.Dispose();
    }

    private async Task ServeAsync()
    {
        _client = await _listener.AcceptAsync();
        await Task.WhenAll(PassAsync(_client, _server), PassAsync(_server, _client));
    }

    private async Task PassAsync(Socket from, Socket to)
    {
        try
        {
            using var reader = new StreamReader(new NetworkStream(from));
            while (await reader.ReadLineAsync() is { } line)
            {
                var message = JsonNode.Parse(line)!;
                if (message["id"] is not null)
                {
                    await Before(message);
                }

                if (!_isCut)
                {
                    await to.SendAsync(Encoding.UTF8.GetBytes(message.ToJsonString() + "\n"));
                }
            }
        }
        catch (Exception e) when (e is IOException or SocketException or ObjectDisposedException)
        {
            // One side has gone, as a fault asks.
        }

        Cut();
    }
}
