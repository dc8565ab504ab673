using System.IO.Pipes;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Carries messages over two streams, which may be one. Cancelling a call only ends the wait: a read or a write that
/// has begun goes on, so no message is ever cut.
/// </summary>
#pragma warning disable CA1001 // Neither the semaphore nor the token source holds a handle or a timer, and calls may outlive Close.
internal sealed class Transport(Stream input, Stream output, QapiConnectionOptions options)
#pragma warning restore CA1001
{
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly Framer _framer = new(options.MaxMessageSize);
    private readonly SemaphoreSlim _turn = new(1);
    private readonly CancellationTokenSource _closing = new();
    private ReadOnlyMemory<byte> _unread;
    private Task<int>? _reading;

    public delegate Task<Transport> Opener(QapiConnectionOptions options, CancellationToken cancellation);

    public QapiConnectionOptions Options => options;

    public static Opener Over(Stream input, Stream output)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        return (options, _) => Task.FromResult(new Transport(input, output, options));
    }

    public static Opener ToSocket(EndPoint endPoint) =>
        async (options, cancellation) =>
        {
            ArgumentNullException.ThrowIfNull(endPoint);
            var socket = endPoint is IPEndPoint or DnsEndPoint
                ? new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true }
                : new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
            await ConnectAsync(socket, $"{endPoint}", () => socket.ConnectAsync(endPoint, cancellation).AsTask())
                .ConfigureAwait(false);
            var stream = new NetworkStream(socket, ownsSocket: true);
            return new Transport(stream, stream, options);
        };

    public static Opener ToPipe(string name) =>
        async (options, cancellation) =>
        {
            var pipe = new NamedPipeClientStream(".", name, PipeDirection.InOut, PipeOptions.Asynchronous);
            await ConnectAsync(pipe, name, () => pipe.ConnectAsync(cancellation)).ConfigureAwait(false);
            return new Transport(pipe, pipe, options);
        };

    /// <summary>Drops what comes before a guest agent's next delimiter.</summary>
    public void SkipToDelimiter() => _framer.IsSkipping = true;

    /// <summary>The next message, or null at the end of the input. One caller reads at a time.</summary>
    /// <exception cref="InvalidDataException">The server sent something else.</exception>
    /// <exception cref="IOException">The stream failed.</exception>
    public async Task<JsonElement?> ReadAsync(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_framer.Take(ref _unread) is { } message)
            {
                return message;
            }

            _reading ??= UntilClosedAsync(async () =>
                    await input.ReadAsync(_buffer, _closing.Token).ConfigureAwait(false)
                )
                .Observed();
            var count = await _reading.WaitAsync(cancellation).ConfigureAwait(false);
            if (count == 0)
            {
                return null;
            }

            (_unread, _reading) = (_buffer.AsMemory(0, count), null);
        }
    }

    /// <param name="bytes">Whole messages.</param>
    /// <param name="beforeWrite">Runs when it is their turn, unless the call is cancelled first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <exception cref="IOException">The stream failed.</exception>
    public async Task WriteAsync(byte[] bytes, Action? beforeWrite, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        await WriteInTurnAsync().Observed().WaitAsync(cancellation).ConfigureAwait(false);

        async Task WriteInTurnAsync()
        {
            try
            {
                beforeWrite?.Invoke();
                await UntilClosedAsync(async () =>
                    {
                        await output.WriteAsync(bytes, _closing.Token).ConfigureAwait(false);
                        await output.FlushAsync(_closing.Token).ConfigureAwait(false);
                        return bytes.Length;
                    })
                    .ConfigureAwait(false);
            }
            finally
            {
                _turn.Release();
            }
        }
    }

    public void Close()
    {
        _closing.Cancel();
        foreach (var stream in new[] { output, input })
        {
            try
            {
                stream.Dispose();
            }
            catch (IOException)
            {
                // A stream flushes as it closes, and its peer may be gone.
            }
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
                var isAbsent = e is SocketException { SocketErrorCode: SocketError.AddressNotAvailable };
                throw new QapiConnectionException(
                    $"Cannot connect to {place}: {(isAbsent ? "there is no such socket" : e.Message)}",
                    e
                );
            }

            throw;
        }
    }

    /// <summary>
    /// Any stream may be given, and they differ in what they throw, and in whether they heed a token.
    /// </summary>
    private async Task<int> UntilClosedAsync(Func<Task<int>> transfer)
    {
        try
        {
            return await transfer().Observed().WaitAsync(_closing.Token).ConfigureAwait(false);
        }
        catch (Exception e) when (e is not IOException)
        {
            throw new IOException(_closing.IsCancellationRequested ? "The connection is closed." : e.Message, e);
        }
    }
}
