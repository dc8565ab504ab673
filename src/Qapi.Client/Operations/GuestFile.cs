using System.Text.Json;
using System.Text.Json.Nodes;

namespace Qapi.Client;

/// <summary>A file that is open in a guest. The agent keeps it open for good unless it is told otherwise.</summary>
internal sealed class GuestFile(GuestAgentConnection connection, string subject, long handle)
{
    private const int MostEmptyAnswers = 20;
    private static readonly TimeSpan EmptyAnswerPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan CloseWait = TimeSpan.FromSeconds(5);

    private int _emptyAnswers;

    /// <summary>Opens a file for some work, and closes it however that ends.</summary>
    public static async Task<long> UseAsync(
        GuestAgentConnection connection,
        string path,
        string mode,
        Func<GuestFile, CancellationToken, Task<long>> work,
        CancellationToken cancellation
    )
    {
        // Opening is not cancelled, as only its reply has the handle to close.
        var opening = OpenAsync(connection, path, mode);
        GuestFile file;
        long result;
        try
        {
            file = await opening.WaitAsync(cancellation).ConfigureAwait(false);
            result = await work(file, cancellation).ConfigureAwait(false);
        }
        catch
        {
            await AbandonAsync(opening)
                .Observed()
                .WaitAsync(CloseWait, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        // The agent buffers what is written, so a full disk may show only here.
        await file.CloseAsync().Observed().WaitAsync(cancellation).ConfigureAwait(false);
        return result;
    }

    public QapiOperationException Failure(string description) => new(subject, description);

    public async Task<(byte[] Bytes, bool IsLast)> ReadAsync(int count, CancellationToken cancellation)
    {
        var reply = await SendAsync("guest-file-read", new() { ["count"] = count }, cancellation).ConfigureAwait(false);
        var (bytes, isLast) = (reply.Bytes("buf-b64"), reply.RequiredFlag("eof"));
        if (bytes.Length > count || bytes.Length != reply.RequiredInteger("count"))
        {
            throw Failure($"the guest sent {bytes.Length} bytes, which is not its count or more than was asked for");
        }

        await NoteAsync(isLast || bytes.Length > 0, cancellation).ConfigureAwait(false);
        return (bytes, isLast);
    }

    public async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        while (!bytes.IsEmpty)
        {
            var data = new JsonObject { ["buf-b64"] = Convert.ToBase64String(bytes.Span) };
            var reply = await SendAsync("guest-file-write", data, cancellation).ConfigureAwait(false);
            var count = reply.RequiredInteger("count");
            if (count < 0 || count > bytes.Length)
            {
                throw Failure($"the guest claims to have written {count} of {bytes.Length} bytes");
            }

            await NoteAsync(count > 0, cancellation).ConfigureAwait(false);
            bytes = bytes[(int)count..];
        }
    }

    private static async Task<GuestFile> OpenAsync(GuestAgentConnection connection, string path, string mode)
    {
        var subject = $"Copying '{path}'";
        var reply = await connection
            .ExecuteAsync("guest-file-open", new() { ["path"] = path, ["mode"] = mode })
            .ConfigureAwait(false);
        return reply.ValueKind == JsonValueKind.Number && reply.TryGetInt64(out var handle)
            ? new(connection, subject, handle)
            : throw new QapiOperationException(subject, "the guest's handle is not an integer");
    }

    private static async Task AbandonAsync(Task<GuestFile> opening) =>
        await (await opening.ConfigureAwait(false)).CloseAsync().ConfigureAwait(false);

    private Task<GuestReply> CloseAsync() => SendAsync("guest-file-close", [], CancellationToken.None);

    private async Task<GuestReply> SendAsync(string command, JsonObject arguments, CancellationToken cancellation)
    {
        arguments["handle"] = handle;
        return new(subject, await connection.ExecuteAsync(command, arguments, cancellation).ConfigureAwait(false));
    }

    /// <summary>A pipe or a device may have nothing for a moment, but not without end.</summary>
    private Task NoteAsync(bool hasMoved, CancellationToken cancellation)
    {
        _emptyAnswers = hasMoved ? 0 : _emptyAnswers + 1;
        return _emptyAnswers >= MostEmptyAnswers ? throw Failure("the guest keeps answering without moving any bytes")
            : hasMoved ? Task.CompletedTask
            : Task.Delay(EmptyAnswerPause, cancellation);
    }
}
