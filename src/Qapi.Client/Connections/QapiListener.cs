using System.Net;
using System.Net.Sockets;

namespace Qapi.Client;

/// <summary>
/// Listens for a QEMU that connects to this program, as it does with <c>-qmp unix:PATH</c> and no <c>server=on</c>.
/// </summary>
public sealed class QapiListener : IDisposable
{
    private readonly Socket _socket;

    /// <summary>Listens on a Unix socket or a TCP port at once, so that QEMU can be started next.</summary>
    /// <exception cref="QapiConnectionException">The address is in use, or not allowed.</exception>
    public QapiListener(EndPoint endPoint)
    {
        ArgumentNullException.ThrowIfNull(endPoint);
        _socket = endPoint switch
        {
            DnsEndPoint => throw new ArgumentException("A listener needs an address, not a name.", nameof(endPoint)),
            IPEndPoint => new(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp),
            _ => new(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Unspecified),
        };
        try
        {
            _socket.Bind(endPoint);
            _socket.Listen();
        }
        catch (SocketException e)
        {
            _socket.Dispose();
            throw new QapiConnectionException($"Cannot listen on {endPoint}: {e.Message}", e);
        }

        EndPoint = _socket.LocalEndPoint!;
    }

    /// <summary>Where it listens. In place of port 0, this has the port that was chosen.</summary>
    public EndPoint EndPoint { get; }

    /// <summary>Takes the next connection, and negotiates. The connect timeout covers both.</summary>
    public Task<QmpConnection> AcceptQmpAsync(
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => QmpConnection.OpenAsync(Openers.From(_socket), options, cancellationToken);

    /// <summary>Takes the next connection, and waits for the agent's answer. The connect timeout covers both.</summary>
    public Task<GuestAgentConnection> AcceptGuestAgentAsync(
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => GuestAgentConnection.OpenAsync(Openers.From(_socket), options, cancellationToken);

    /// <summary>Stops listening, and removes a Unix socket's file. Accepted connections go on.</summary>
    public void Dispose() => _socket.Dispose();
}
