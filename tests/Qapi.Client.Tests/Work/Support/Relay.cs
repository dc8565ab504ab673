using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Qapi.Client.Tests;

/// <summary>Stands between one client and a real monitor, so that a test can act at any command or reply.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Socket _server = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private Socket? _client;
    private volatile bool _isCut;

    public Relay(EndPoint monitor)
    {
        _listener.Start();
        _server.Connect(monitor);
    }

    /// <summary>Gets each command and each reply, which passes when this has ended.</summary>
    public Func<JsonNode, Task> Before { get; set; } = _ => Task.CompletedTask;

    public async Task<QmpConnection> ConnectAsync()
    {
        var connecting = QmpConnection.ConnectAsync(_listener.LocalEndpoint, Options);
        _client = await _listener.AcceptSocketAsync();
        _client.NoDelay = true;
        _ = PassAsync(_client, _server);
        _ = PassAsync(_server, _client);
        return await connecting;
    }

    public QapiConnectionOptions Options { get; init; } = new();

    public void Dispose()
    {
        _isCut = true;
        _client?.Dispose();
        _server.Dispose();
        _listener.Dispose();
    }

    private async Task PassAsync(Socket from, Socket to)
    {
        try
        {
            using var reader = new StreamReader(new NetworkStream(from));
            while (await reader.ReadLineAsync() is { } line)
            {
                if (JsonNode.Parse(line) is { } message && message["id"] is not null)
                {
                    await Before(message);
                }

                if (!_isCut)
                {
                    await to.SendAsync(System.Text.Encoding.UTF8.GetBytes(line + "\n"));
                }
            }
        }
        catch (Exception e) when (e is IOException or SocketException or ObjectDisposedException)
        {
            // One side has gone, as a fault asks.
        }

        Dispose();
    }
}
