using System.Threading.Channels;

namespace Qapi.Client.Testing;

/// <summary>A client's end of a connection in memory. Neither side ever waits to write.</summary>
internal sealed class MemoryPipe : Stream
{
    private readonly Channel<byte[]> _toClient = Channel.CreateUnbounded<byte[]>();
    private readonly Channel<byte[]> _toServer = Channel.CreateUnbounded<byte[]>();
    private ReadOnlyMemory<byte> _unread;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>What the client has written, by line, as it ends each request with one.</summary>
    public async IAsyncEnumerable<byte[]> ReadClientLinesAsync()
    {
        List<byte> line = [];
        await foreach (var written in _toServer.Reader.ReadAllAsync().ConfigureAwait(false))
        {
            var start = 0;
            for (int end; (end = Array.IndexOf(written, (byte)'\n', start)) >= 0; start = end + 1)
            {
                yield return [.. line, .. written.AsSpan(start..end)];
                line.Clear();
            }

            line.AddRange(written.AsSpan(start));
        }
    }

    public void SendToClient(byte[] bytes) => _toClient.Writer.TryWrite(bytes);

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (_unread.IsEmpty && await _toClient.Reader.WaitToReadAsync(cancellationToken).ConfigureAwait(false))
        {
            _unread = _toClient.Reader.TryRead(out var next) ? next : default;
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        ReadAsync(buffer.AsMemory(offset, count)).AsTask().GetAwaiter().GetResult();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (!_toServer.Writer.TryWrite(buffer.ToArray()))
        {
            throw new IOException("The fake server has closed the connection.");
        }
    }

    public override void Flush() { }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Ends both directions. What was written before can still be read.</summary>
    protected override void Dispose(bool disposing)
    {
        _toServer.Writer.TryComplete();
        _toClient.Writer.TryComplete();
        base.Dispose(disposing);
    }
}
