using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// A connection to a guest agent. It runs one command at a time. The guest is not trusted: whatever it sends fails at
/// most the current command, and the next one synchronizes afresh.
/// </summary>
#pragma warning disable CA1001 // A semaphore that is only awaited holds no handle, and late calls still use it.
public sealed class GuestAgentConnection : QapiConnection
#pragma warning restore CA1001
{
    private const int LongestSyncFactor = 8;

    private static readonly TimeSpan ListeningTurn = TimeSpan.FromMilliseconds(200);

    private readonly SemaphoreSlim _turn = new(1);
    private bool _isSynchronized;

    // An exchange that was given up and can be undone. Its reply, if it ever comes, is the next message.
    private AgentExchange? _overdue;

    private GuestAgentConnection(Transport transport)
        : base(transport) { }

    internal AgentNumbers Numbers { get; } = new();

    /// <summary>Connects to a Unix socket or a TCP port, and waits until the agent answers.</summary>
    public static Task<GuestAgentConnection> ConnectAsync(
        EndPoint endPoint,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Openers.ToSocket(endPoint), options, cancellationToken);

    /// <summary>Waits until the agent answers over a stream, which the connection then owns.</summary>
    public static Task<GuestAgentConnection> ConnectAsync(
        Stream stream,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ConnectAsync(stream, stream, options, cancellationToken);

    /// <summary>Waits until the agent answers over two streams, which the connection then owns.</summary>
    public static Task<GuestAgentConnection> ConnectAsync(
        Stream fromAgent,
        Stream toAgent,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Openers.Over(fromAgent, toAgent), options, cancellationToken);

    /// <summary>
    /// Connects to a pipe, as <see cref="QmpConnection.ConnectToPipeAsync"/> does, and waits until the agent answers.
    /// </summary>
    public static Task<GuestAgentConnection> ConnectToPipeAsync(
        string pipeName,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Openers.ToPipe(pipeName), options, cancellationToken);

    internal override async Task<JsonElement> SendAsync(
        QapiCommand command,
        SafeHandle[] files,
        CancellationToken cancellation
    )
    {
        if (command.OutOfBand)
        {
            throw new InvalidOperationException("A guest agent has no out-of-band commands.");
        }

        if (files is not [])
        {
            throw new NotSupportedException("A guest agent takes no file descriptors.");
        }

        return await ExchangeAsync(new(command), cancellation).ConfigureAwait(false);
    }

    internal Task<JsonElement> RunAsync(AgentExchange exchange, CancellationToken cancellation) =>
        Deadline.RunAsync(
            $"The reply to '{exchange.Command.Name}'",
            Options.CommandTimeout,
            token => ExchangeAsync(exchange, token),
            cancellation
        );

    /// <summary>
    /// Sends a command without waiting for the agent, and drops its reply. The stream keeps the order, so an agent that
    /// has stalled runs it after what it was sent before, and before any later command, also of another connection.
    /// </summary>
    internal async Task PostAsync(AgentExchange exchange)
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            exchange.Number?.ThrowIfReissued();
            _isSynchronized = false;
            await WriteUnheardAsync(exchange.Command).ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Waits until the agent has run all that it was sent.</summary>
    internal async Task CatchUpAsync(CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            await SynchronizeAsync(cancellation).ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }

    private protected override Task CloseAsync()
    {
        Transport.Close();
        return Task.CompletedTask;
    }

    internal static Task<GuestAgentConnection> OpenAsync(
        Opener open,
        QapiConnectionOptions? options,
        CancellationToken cancellation
    )
    {
        return OpenAsync(open, options, "The guest agent's answer", StartAsync, cancellation);

        static async Task<GuestAgentConnection> StartAsync(Transport transport, CancellationToken token)
        {
            var connection = new GuestAgentConnection(transport);
            await connection.SynchronizeAsync(token).ConfigureAwait(false);
            return connection;
        }
    }

    private static byte[] SyncRequest(int number) =>
        new QapiCommand("guest-sync-delimited", json => json.Required("id", QapiType.Int32, number)).Encode(id: null);

    private async Task<JsonElement> ExchangeAsync(AgentExchange exchange, CancellationToken cancellation)
    {
        var (command, request) = (exchange.Command, exchange.Encode());
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            exchange.Number?.ThrowIfReissued();
            _isSynchronized &= !exchange.NeedsLiveAgent;
            await SynchronizeAsync(cancellation).ConfigureAwait(false);
            _isSynchronized = false;
            if (!command.HasSuccessResponse)
            {
                return await SendSilentAsync(command, request, cancellation).ConfigureAwait(false);
            }

            await Transport.WriteAsync(request, [], () => exchange.IsSent = true, cancellation).ConfigureAwait(false);
            var reply = await ReadAsync(cancellation).ConfigureAwait(false);
            Numbers.Hear(command.Name, reply);
            var result = ResultOf(command, reply);
            if (exchange.Sequel is not null)
            {
                exchange.SequelReply = await ReadAsync(cancellation).ConfigureAwait(false);
            }

            // Not after an error, as a request that the agent cannot parse may get several.
            _isSynchronized = exchange.Sequel is null || exchange.SequelReply.Member("return") is not null;
            return result;
        }
        catch (OperationCanceledException) when (exchange is { IsSent: true, Undo: not null })
        {
            _overdue = exchange;
            _ = ListenAsync(exchange).Observed();
            throw;
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw new QapiConnectionException($"'{command.Name}' has no reply. {e.Message}", e);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>
    /// Waits for an overdue reply while no command does. It takes short turns, as the reply may never come.
    /// </summary>
    private async Task ListenAsync(AgentExchange exchange)
    {
        for (var isOverdue = true; isOverdue;)
        {
            await _turn.WaitAsync().ConfigureAwait(false);
            try
            {
                using var turn = new CancellationTokenSource(ListeningTurn);
                isOverdue = _overdue == exchange;
                await (isOverdue ? UndoAsync(exchange, turn.Token) : Task.CompletedTask).ConfigureAwait(false);
            }
            catch (OperationCanceledException)
            {
                // The agent is still silent.
            }
            finally
            {
                _turn.Release();
            }
        }
    }

    private async Task UndoAsync(AgentExchange overdue, CancellationToken cancellation)
    {
        long? result = null;
        try
        {
            result = (await ReadAsync(cancellation).ConfigureAwait(false)).IntegerOf("return");
        }
        catch (InvalidDataException)
        {
            // The reply is garbled, so there is nothing to go by.
        }

        _overdue = null;
        if (result is { } number && !overdue.SyncNumbers.Contains(number))
        {
            await WriteUnheardAsync(overdue.Undo!(number)).Observed().WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    private Task WriteUnheardAsync(QapiCommand command) =>
        Transport.WriteAsync(command.Encode(id: null), [], null, CancellationToken.None);

    /// <summary>
    /// Success shows as the answer to a later request, as silence from a guest that sleeps, or as its end.
    /// </summary>
    private async Task<JsonElement> SendSilentAsync(QapiCommand command, byte[] request, CancellationToken cancellation)
    {
        await Transport.WriteAsync([.. request, .. SyncRequest(0)], [], null, cancellation).ConfigureAwait(false);
        try
        {
            var reply = await Deadline
                .RunAsync("An error", Options.SilenceTimeout, ReadAsync, cancellation)
                .ConfigureAwait(false);
            return reply.Member("return") is null ? ResultOf(command, reply) : EmptyResult;
        }
        catch (Exception e) when (e is TimeoutException or EndOfStreamException || Transport.IsReset(e))
        {
            return EmptyResult;
        }
    }

    private async Task<JsonElement> ReadAsync(CancellationToken cancellation) =>
        await Transport.ReadAsync(cancellation).ConfigureAwait(false)
        ?? throw new EndOfStreamException("The other side has closed the connection.");

    /// <summary>
    /// The waits grow, as an agent that is slower than they are would always answer an outdated attempt.
    /// </summary>
    private async Task SynchronizeAsync(CancellationToken cancellation)
    {
        for (var factor = 1; !_isSynchronized; factor = Math.Min(factor * 2, LongestSyncFactor))
        {
            var wait = Options.SyncInterval * (Options.SyncInterval == Timeout.InfiniteTimeSpan ? 1 : factor);
            try
            {
                _isSynchronized = await Deadline
                    .RunAsync("An answer", wait, TrySynchronizeAsync, cancellation)
                    .ConfigureAwait(false);
            }
            catch (TimeoutException)
            {
                // The guest may still be booting.
            }
            catch (IOException e)
            {
                throw new QapiConnectionException($"The guest agent did not answer. {e.Message}", e);
            }
        }
    }

    private async Task<bool> TrySynchronizeAsync(CancellationToken cancellation)
    {
        var number = RandomNumberGenerator.GetInt32(int.MaxValue);
        _overdue?.SyncNumbers.Add(number);
        await Transport
            .WriteAsync([Framer.Delimiter, .. SyncRequest(number)], [], null, cancellation)
            .ConfigureAwait(false);
        if (_overdue is { } overdue)
        {
            // What undoes it follows this attempt in the stream, so another must follow that.
            await UndoAsync(overdue, cancellation).ConfigureAwait(false);
            return false;
        }

        while (true)
        {
            try
            {
                Transport.SkipToDelimiter();
                if ((await ReadAsync(cancellation).ConfigureAwait(false)).IntegerOf("return") == number)
                {
                    return true;
                }
            }
            catch (InvalidDataException)
            {
                // Anything may be left from earlier clients.
            }
        }
    }
}
