using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Qapi.Client;

/// <summary>
/// A file in a guest. The agent keeps it open for good unless it is told otherwise, and writes what it has buffered
/// when it exits, over whatever the file holds by then. So each write is flushed, and each handle is closed.
/// </summary>
internal sealed class GuestFile(GuestAgentConnection connection, string subject)
{
    private const string CloseCommand = "guest-file-close";
    private const int MostEmptyAnswers = 20;
    private static readonly TimeSpan EmptyAnswerPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan CloseWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(1);

    private AgentNumber? _handle;
    private AgentExchange? _closing;
    private long? _unansweredSince;
    private bool _canFlush = true;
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
        var file = new GuestFile(connection, $"Copying '{path}'");
        try
        {
            await file.OpenAsync(path, mode, cancellation).ConfigureAwait(false);
            var result = await work(file, cancellation).ConfigureAwait(false);

            // With an agent that cannot flush, a full disk may show only here.
            file._closing = file.Exchange(CloseCommand, []);
            await file.RunAsync(file._closing, cancellation).ConfigureAwait(false);
            return result;
        }
        catch
        {
            await file.AbandonAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
        finally
        {
            file._handle?.Dispose();
        }
    }

    public QapiOperationException Failure(string description) => new(subject, description);

    public async Task<(byte[] Bytes, bool IsLast)> ReadAsync(int count, CancellationToken cancellation)
    {
        var read = Exchange("guest-file-read", new() { ["count"] = count });
        var reply = new GuestReply(subject, await RunAsync(read, cancellation).ConfigureAwait(false));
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
            var write = Exchange("guest-file-write", data, sequel: _canFlush ? "guest-file-flush" : null);
            var reply = new GuestReply(subject, await RunAsync(write, cancellation).ConfigureAwait(false));
            CheckFlush(write);
            var count = reply.RequiredInteger("count");
            if (count < 0 || count > bytes.Length)
            {
                throw Failure($"the guest claims to have written {count} of {bytes.Length} bytes");
            }

            await NoteAsync(count > 0, cancellation).ConfigureAwait(false);
            bytes = bytes[(int)count..];
        }
    }

    private static QapiCommand Command(string name, long? handle, JsonObject arguments) => new(name, json =>
        {
            json.Extra(arguments);
            json.Optional("handle", QapiType.Int64, handle);
        });

    private AgentExchange Exchange(string name, JsonObject arguments, string? sequel = null) =>
        new(Command(name, _handle!.Value, arguments))
        {
            Number = _handle,
            Sequel = sequel is null ? null : Command(sequel, _handle.Value, []),
        };

    private async Task OpenAsync(string path, string mode, CancellationToken cancellation)
    {
        // Opening for writing empties the file, which an agent that is frozen now would do long after the call.
        var open = new AgentExchange(Command(AgentNumbers.Open, null, new() { ["path"] = path, ["mode"] = mode }))
        {
            NeedsLiveAgent = mode.Contains('w'),
            Undo = late => Command(CloseCommand, late, []),
        };
        var reply = await RunAsync(open, cancellation).ConfigureAwait(false);
        _handle =
            reply.ValueKind == JsonValueKind.Number && reply.TryGetInt64(out var handle)
                ? connection.Numbers.Hold(AgentNumbers.Open, handle, subject)
                : throw Failure("the guest's handle is not an integer");
    }

    /// <summary>What a failed flush could not write is lost, and closing the file then succeeds.</summary>
    private void CheckFlush(AgentExchange write)
    {
        try
        {
            if (write.Sequel is { } flush)
            {
                QapiConnection.ResultOf(flush, write.SequelReply);
            }
        }
        catch (QapiCommandException e)
            when (e.ErrorClass == "CommandNotFound" || e.Description.Contains("has been disabled"))
        {
            _canFlush = false;
        }
    }

    /// <summary>
    /// The close goes out however long the agent stalls. The wait is for one that is well, so that the file is closed
    /// when the call ends. It is short if the caller's time is up, and the silence so far counts towards it.
    /// </summary>
    private async Task AbandonAsync(CancellationToken cancellation)
    {
        // An agent may free a file twice if it is told again after a close that has failed.
        var posted =
            _handle is not null && _closing is not { IsSent: true }
                ? connection.PostAsync(Exchange(CloseCommand, [])).Observed()
                : null;
        if (posted is null && _unansweredSince is null)
        {
            return;
        }

        var isLate = cancellation.IsCancellationRequested || _unansweredSince is not null;
        var silence = _unansweredSince is { } start ? Stopwatch.GetElapsedTime(start) : TimeSpan.Zero;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(isLate ? default : cancellation);
        patience.CancelAfter(isLate ? LongestSilence - Deadline.Shorter(silence, LongestSilence) : CloseWait);
        await (posted ?? Task.CompletedTask).WaitAsync(patience.Token).ConfigureAwait(false);
        await connection.CatchUpAsync(patience.Token).ConfigureAwait(false);
    }

    private async Task<JsonElement> RunAsync(AgentExchange exchange, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            return await connection.RunAsync(exchange, cancellation).ConfigureAwait(false);
        }
        catch (Exception e) when (e is TimeoutException or OperationCanceledException)
        {
            // An open that was not sent has left nothing to wait for.
            _unansweredSince = exchange.IsSent || _handle is not null ? start : null;
            throw;
        }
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
