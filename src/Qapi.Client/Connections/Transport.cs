using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Carries messages over two streams, which may be one. Cancelling a call only ends the wait: a read or a write that
/// has begun goes on, so no message is ever cut.
/// </summary>
#pragma warning disable CA1001 // No field holds a handle or a timer, and calls may outlive Close.
internal sealed class Transport(Stream input, Stream output, QapiConnectionOptions options)
#pragma warning restore CA1001
{
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly Framer _framer = new(options.MaxMessageSize);
    private readonly SemaphoreSlim _turn = new(1);
    private readonly CancellationTokenSource _closing = new();
    private readonly TrafficLog? _log = options.Logger is { } logger ? new(logger) : null;
    private ReadOnlyMemory<byte> _unread;
    private Task<int>? _reading;

    public QapiConnectionOptions Options => options;

    public bool CanSendFiles =>
        OperatingSystem.IsLinux() && output is NetworkStream { Socket.AddressFamily: AddressFamily.Unix };

    /// <summary>A sentence on the text that came in place of a message, or "".</summary>
    public string StrayText => _framer.StrayText is "" ? "" : $" It sent this text: {_framer.StrayText}";

    /// <summary>Whether text between messages is passed over.</summary>
    public bool ToleratesText
    {
        set => _framer.ToleratesText = value;
    }

    /// <summary>Whether a failure only says that the other side closed with some of our bytes unread.</summary>
    public static bool IsReset(Exception? failure) =>
        failure?.InnerException
            is SocketException { SocketErrorCode: SocketError.ConnectionReset or SocketError.ConnectionAborted };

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
                _log?.Received(message);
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
    /// <param name="files">Descriptors that go with them.</param>
    /// <param name="beforeWrite">Runs when it is their turn, unless the call is cancelled first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <exception cref="IOException">The stream failed.</exception>
    public async Task WriteAsync(byte[] bytes, SafeHandle[] files, Action? beforeWrite, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        await WriteInTurnAsync().Observed().WaitAsync(cancellation).ConfigureAwait(false);

        async Task WriteInTurnAsync()
        {
            try
            {
                using var held = new HeldFiles();
                Array.ForEach(files, held.Hold);
                beforeWrite?.Invoke();
                _log?.Sent(bytes);
                await UntilClosedAsync(async () =>
                    {
                        var rest = bytes.AsMemory();
                        if (files is not [])
                        {
                            var socket = ((NetworkStream)output).Socket;
                            await held.SendAsync(socket, bytes[0], _closing.Token).ConfigureAwait(false);
                            rest = rest[1..];
                        }

                        await output.WriteAsync(rest, _closing.Token).ConfigureAwait(false);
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
