using System.IO.Pipes;
using System.Net;
using System.Net.Sockets;

namespace Qapi.Client;

internal enum Route
{
    Streams,
    Socket,
    Pipe,
    Listener,

    /// <summary>To a fake server.</summary>
    Memory,
}

/// <summary>A way to reach a server.</summary>
internal sealed record Opener(Route Route, Func<QapiConnectionOptions, CancellationToken, Task<Transport>> OpenAsync)
{
    public bool CanReopen => Route != Route.Streams;
}

/// <summary>The ways to reach a server.</summary>
internal static class Openers
{
    public const string BusyMonitor =
        "Most likely the monitor is busy with another client, as it serves one at a time.";

    public static Opener Over(Stream input, Stream output)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        return new(Route.Streams, (options, _) => Task.FromResult(new Transport(input, output, options)));
    }

    public static Opener ToSocket(EndPoint endPoint) => new(Route.Socket, async (options, cancellation) =>
        {
            ArgumentNullException.ThrowIfNull(endPoint);
            var socket = endPoint is IPEndPoint or DnsEndPoint
                ? new Socket(SocketType.Stream, ProtocolType.Tcp)
                : new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
            await ConnectAsync(socket, $"{endPoint}", () => socket.ConnectAsync(endPoint, cancellation).AsTask())
                .ConfigureAwait(false);
            return Over(socket, options);
        });

    public static Opener From(Socket listener) => new(Route.Listener, async (options, cancellation) =>
        {
            try
            {
                return Over(await listener.AcceptAsync(cancellation).ConfigureAwait(false), options);
            }
            catch (SocketException e)
            {
                throw new QapiConnectionException($"Cannot accept a connection: {e.Message}", e);
            }
        });

    public static Opener ToPipe(string name) => new(Route.Pipe, async (options, cancellation) =>
        {
            if (OperatingSystem.IsLinux() && File.Exists(name + ".in") && File.Exists(name + ".out"))
            {
                return OverFifos(name, options);
            }

            var pipe = new NamedPipeClientStream(".", name, PipeDirection.InOut, PipeOptions.Asynchronous);
            await ConnectAsync(pipe, name, () => pipe.ConnectAsync(cancellation)).ConfigureAwait(false);
            return new Transport(pipe, pipe, options);
        });

    private static Transport Over(Socket socket, QapiConnectionOptions options)
    {
        if (socket.ProtocolType == ProtocolType.Tcp)
        {
            socket.NoDelay = true;
            if (options.Reconnect is not null)
            {
                // A link whose other end has vanished is silent, like an idle one, and would never be replaced.
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
                socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 15);
                socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 5);
            }
        }

        var stream = new NetworkStream(socket, ownsSocket: true);
        return new Transport(stream, stream, options);
    }

    private static Transport OverFifos(string name, QapiConnectionOptions options)
    {
        Stream? output = null;
        try
        {
            output = Posix.OpenFifo(name + ".in", PipeDirection.Out)
                ?? throw new QapiConnectionException($"Cannot connect to {name}: nobody reads {name}.in")
                {
                    IsServerAbsent = true,
                };
            return new Transport(Posix.OpenFifo(name + ".out", PipeDirection.In)!, output, options);
        }
        catch (IOException e)
        {
            output?.Dispose();
            throw new QapiConnectionException($"Cannot connect to {name}.in and {name}.out: {e.Message}", e);
        }
    }

    private static async Task ConnectAsync(IDisposable connection, string place, Func<Task> connect)
    {
        try
        {
            await connect().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            connection.Dispose();
            if (e is SocketException or IOException or UnauthorizedAccessException)
            {
                // .NET's own words for a Unix socket that does not exist are "Cannot assign requested address".
                var code = (e as SocketException)?.SocketErrorCode;
                var isMissing = code == SocketError.AddressNotAvailable;
                var problem =
                    isMissing ? "there is no such socket"
                    : code == SocketError.WouldBlock ? "its queue of connections is full. " + BusyMonitor
                    : e.Message;
                throw new QapiConnectionException($"Cannot connect to {place}: {problem}", e)
                {
                    IsServerAbsent = isMissing || code is SocketError.ConnectionRefused or SocketError.WouldBlock,
                };
            }

            throw;
        }
    }
}
