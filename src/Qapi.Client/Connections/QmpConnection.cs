using System.Net;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// A connection to a QMP server, such as QEMU. Commands run concurrently, and events come as streams.
/// </summary>
#pragma warning disable CA1001 // A semaphore that is only awaited holds no handle, and late replies still release it.
public sealed class QmpConnection : QapiConnection
#pragma warning restore CA1001
{
    // A server with more in-band commands than this stops reading, and would not see an out-of-band one.
    private const int MostInBand = 8;
    private const string Negotiate = "qmp_capabilities";

    private readonly PendingCommands _pending = new();
    private readonly SemaphoreSlim _inBand = new(MostInBand);
    private readonly TaskCompletionSource<JsonElement> _greeting = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly EventLog _events;
    private long _lastId;
    private volatile bool _isDisposed;

    private QmpConnection(Transport transport)
        : base(transport)
    {
        _events = new EventLog(Options);
        _greeting.Task.Observed();
        Completion = Task.Run(ReceiveAsync).Observed();
    }

    /// <summary>The greeting's "QMP" member, with the server's version and capabilities.</summary>
    public JsonElement Greeting { get; private set; }

    /// <summary>Whether commands can be sent out of band.</summary>
    public bool IsOutOfBandEnabled { get; private set; }

    /// <summary>How many events have made room for newer ones before any stream read them.</summary>
    public long DroppedEvents => _events.Dropped;

    /// <summary>Ends with the connection. It fails if a stream failed or the server broke the protocol.</summary>
    public Task Completion { get; }

    /// <summary>Connects to a Unix socket or a TCP port, and negotiates.</summary>
    public static Task<QmpConnection> ConnectAsync(
        EndPoint endPoint,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Transport.ToSocket(endPoint), options, cancellationToken);

    /// <summary>Negotiates over a stream, which the connection then owns.</summary>
    public static Task<QmpConnection> ConnectAsync(
        Stream stream,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ConnectAsync(stream, stream, options, cancellationToken);

    /// <summary>
    /// Negotiates over two streams, such as a process's output and input, which the connection then owns.
    /// </summary>
    public static Task<QmpConnection> ConnectAsync(
        Stream fromServer,
        Stream toServer,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Transport.Over(fromServer, toServer), options, cancellationToken);

    /// <summary>Connects to a named pipe of this machine, given without <c>\\.\pipe\</c>, and negotiates.</summary>
    public static Task<QmpConnection> ConnectToPipeAsync(
        string pipeName,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Transport.ToPipe(pipeName), options, cancellationToken);

    /// <summary>Collects the events of one type from now on. Call it before the command that causes them.</summary>
    public QapiSubscription<T> Subscribe<T>()
        where T : QapiEvent, IQapiEvent<T> => new(_events, [T.WireName], raw => raw.As<T>()!);

    /// <summary>
    /// Collects the events with these names from now on, or all events if there is no name. They are plain
    /// <see cref="QapiEvent"/>s, which <see cref="QapiEvent.As{T}"/> turns into generated ones.
    /// </summary>
    public QapiSubscription<QapiEvent> Subscribe(params string[] eventNames)
    {
        ArgumentNullException.ThrowIfNull(eventNames);
        return new(_events, [.. eventNames], raw => raw);
    }

    /// <summary>
    /// The earlier events that no stream has read, and every event from this call on, until the connection ends.
    /// They are all plain <see cref="QapiEvent"/>s; the generated ReadEventsAsync gives each its own type.
    /// </summary>
    public IAsyncEnumerable<QapiEvent> ReadRawEventsAsync(CancellationToken cancellationToken = default) =>
        _events.Read(raw => raw, cancellationToken);

    /// <summary>Like <see cref="ReadRawEventsAsync"/>, for one type of event. The others stay unread.</summary>
    public IAsyncEnumerable<T> ReadEventsAsync<T>(CancellationToken cancellationToken = default)
        where T : QapiEvent, IQapiEvent<T> => _events.Read(raw => raw.As<T>(), cancellationToken);

    /// <summary>
    /// Like <see cref="ReadRawEventsAsync"/>. <paramref name="select"/> gives null for events that stay unread.
    /// </summary>
    public IAsyncEnumerable<QapiEvent> ReadEventsAsync(
        Func<QapiEvent, QapiEvent?> select,
        CancellationToken cancellationToken = default
    ) => _events.Read(select, cancellationToken);

    /// <summary>
    /// The first unread or new event of a type for which <paramref name="match"/> holds. The others stay unread.
    /// </summary>
    /// <exception cref="QapiConnectionException">The connection ended first.</exception>
    public async Task<T> WaitForEventAsync<T>(
        Func<T, bool>? match = null,
        CancellationToken cancellationToken = default
    )
        where T : QapiEvent, IQapiEvent<T>
    {
        var events = _events.Read(
            raw => raw.As<T>() is { } typed && match?.Invoke(typed) != false ? typed : null,
            cancellationToken
        );
        return await events.FirstOrDefaultAsync(cancellationToken).ConfigureAwait(false)
            ?? throw new QapiConnectionException($"The connection ended before the event '{T.WireName}' came.");
    }

    private protected override async Task<JsonElement> SendAsync(QapiCommand command, CancellationToken cancellation)
    {
        if (command.OutOfBand && !IsOutOfBandEnabled)
        {
            throw new InvalidOperationException(
                $"'{command.Name}' cannot be sent out of band, as this connection has not enabled that."
            );
        }

        // Only a later reply shows that a silent command has succeeded. Negotiating again gets one, and does nothing.
        var pending = new PendingCommand(command, Interlocked.Increment(ref _lastId));
        byte[] request =
        [
            .. command.Encode(pending.Id),
            .. command.HasSuccessResponse ? [] : new QapiCommand(Negotiate).Encode(-pending.Id),
        ];
        if (IsOutOfBandEnabled && !command.OutOfBand)
        {
            await _inBand.WaitAsync(cancellation).ConfigureAwait(false);
            _ = pending.Reply.Task.ContinueWith(_ => _inBand.Release(), TaskScheduler.Default);
        }

        var reply = pending.Reply.Task.Observed();
        await WriteAsync(pending, request, cancellation).ConfigureAwait(false);
        return await reply.WaitAsync(cancellation).ConfigureAwait(false) is { } message
            ? ResultOf(command, message)
            : EmptyResult;
    }

    private protected override async Task CloseAsync()
    {
        _isDisposed = true;
        Transport.Close();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static Task<QmpConnection> OpenAsync(
        Transport.Opener open,
        QapiConnectionOptions? options,
        CancellationToken cancellation
    ) =>
        OpenAsync(
            open,
            options,
            "The server's greeting",
            (transport, token) => new QmpConnection(transport).NegotiateAsync(token),
            cancellation
        );

    private async Task<QmpConnection> NegotiateAsync(CancellationToken cancellation)
    {
        Greeting = await _greeting.Task.WaitAsync(cancellation).ConfigureAwait(false);
        var enable =
            Options.EnableOutOfBand
            && Greeting.Member("capabilities") is { ValueKind: JsonValueKind.Array } offered
            && offered.EnumerateArray().Any(capability => capability.Text() == "oob");
        var command = new QapiCommand(
            Negotiate,
            enable ? json => json.Required("enable", QapiType.ListOf(QapiType.String), ["oob"]) : null
        );
        await SendAsync(command, cancellation).ConfigureAwait(false);
        IsOutOfBandEnabled = enable;
        return this;
    }

    private async Task WriteAsync(PendingCommand pending, byte[] request, CancellationToken cancellation)
    {
        try
        {
            await Transport.WriteAsync(request, () => _pending.Add(pending), cancellation).ConfigureAwait(false);
        }
        catch (IOException) when (pending.Reply.Task.IsCompleted)
        {
            // The server has answered and closed the connection before the write returned.
        }
        catch (IOException e)
        {
            // The reader may still find the last replies and events, and then it closes the connection.
            _pending.Withdraw(pending);
            throw new QapiConnectionException($"'{pending.Command.Name}' was not sent. {e.Message}", e);
        }
        finally
        {
            if (pending.Order == 0)
            {
                _pending.Withdraw(pending);
            }
        }
    }

    private async Task ReceiveAsync()
    {
        Exception? fault = null;
        try
        {
            while (await Transport.ReadAsync(CancellationToken.None).ConfigureAwait(false) is { } message)
            {
                Receive(message);
            }
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            fault = _isDisposed || (e is IOException && _pending.IsQuitting) ? null : e;
        }

        var reason = new QapiConnectionException(
            fault?.Message ?? (_isDisposed ? "The connection is closed." : "The server has closed the connection."),
            fault
        );
        _greeting.TrySetException(reason);
        _pending.Close(reason, byServer: fault is null && !_isDisposed);
        _events.Close(fault is null ? null : reason);
        Transport.Close();
        if (fault is not null)
        {
            throw reason;
        }
    }

    private void Receive(JsonElement message)
    {
        if (message.TextOf("event") is { } name)
        {
            _events.Add(message, name);
        }
        else if (message.Member("QMP") is { } greeting)
        {
            _greeting.TrySetResult(greeting);
        }
        else
        {
            _pending.Answer(message);
        }
    }
}
