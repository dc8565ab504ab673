using System.Net;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private const int MostInBand = 7;
    private const string Negotiate = "qmp_capabilities";

    private readonly PendingCommands _pending = new();
    private readonly SemaphoreSlim _inBand = new(MostInBand);
    private readonly SemaphoreSlim _entrance = new(1);
    private readonly SemaphoreSlim _filesTurn = new(1);
    private readonly TaskCompletionSource<JsonElement> _greeting = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly EventLog _events;

    // A late reply to an earlier client must not have the id of one of our commands.
    private long _lastId = Random.Shared.Next(1 << 20, 1 << 30);
    private volatile bool _isDisposed;

    private QmpConnection(Transport transport)
        : base(transport)
    {
        _events = new EventLog(Options);
        transport.ToleratesText = true;
        _greeting.Task.Observed();
        Completion = Task.Run(ReceiveAsync).Observed();
    }

    /// <summary>The greeting's "QMP" member, with the server's version and capabilities.</summary>
    public JsonElement Greeting { get; private set; }

    /// <summary>Whether commands can be sent out of band.</summary>
    public bool IsOutOfBandEnabled { get; private set; }

    /// <summary>
    /// How many events have made room for newer ones before any reader had them, and wait in no subscription.
    /// </summary>
    public long DroppedEvents => _events.Dropped;

    /// <summary>Ends with the connection. It fails if a stream failed or the server broke the protocol.</summary>
    public Task Completion { get; }

    internal Listeners Listeners { get; } = new();

    /// <summary>Connects to a Unix socket or a TCP port, and negotiates.</summary>
    public static Task<QmpConnection> ConnectAsync(
        EndPoint endPoint,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Openers.ToSocket(endPoint), options, cancellationToken);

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
    ) => OpenAsync(Openers.Over(fromServer, toServer), options, cancellationToken);

    /// <summary>
    /// Connects to what <c>-qmp pipe:NAME</c> serves, and negotiates. On Linux that is the FIFOs NAME.in and NAME.out.
    /// Without those it is a named pipe of this machine, given without <c>\\.\pipe\</c>.
    /// </summary>
    public static Task<QmpConnection> ConnectToPipeAsync(
        string pipeName,
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OpenAsync(Openers.ToPipe(pipeName), options, cancellationToken);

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
    /// The earlier events that no wait or stream has had, and all later ones, until the connection ends. An event that
    /// only open streams have had counts too, if it came after the latest command.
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

    /// <inheritdoc cref="WaitForEventAsync{T}(Func{T, bool}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)] // So that the argument 'default' is not ambiguous.
    public Task<T> WaitForEventAsync<T>(CancellationToken cancellationToken)
        where T : QapiEvent, IQapiEvent<T> => WaitForEventAsync<T>(null, cancellationToken);

    /// <summary>
    /// The first matching event of a type, among the earlier ones that no wait has returned and all later ones. An
    /// earlier event that a stream has had counts only if it came after the latest command.
    /// <see cref="Subscribe{T}"/> sees only what follows.
    /// </summary>
    /// <exception cref="QapiConnectionException">The connection ended first.</exception>
    /// <exception cref="QapiEventsLostException">The predicate is too slow for the events.</exception>
    public async Task<T> WaitForEventAsync<T>(
        Func<T, bool>? match = null,
        CancellationToken cancellationToken = default
    )
        where T : QapiEvent, IQapiEvent<T>
    {
        var found = _events.WaitAsync(
            T.WireName,
            entry => entry.SharedAs<T>() is var typed && match?.Invoke(typed) != false,
            cancellationToken
        );
        return (await found.ConfigureAwait(false)).As<T>()!;
    }

    internal override async Task<JsonElement> SendAsync(
        QapiCommand command,
        SafeHandle[] files,
        CancellationToken cancellation
    )
    {
        if (command.OutOfBand && !IsOutOfBandEnabled)
        {
            throw new InvalidOperationException(
                $"'{command.Name}' cannot be sent out of band, as this connection has not enabled that."
            );
        }

        if (files.Length > 1 && command.Name is "add-fd" or "getfd")
        {
            throw new ArgumentException(
                $"'{command.Name}' takes one file descriptor, and QEMU would close the others of these {files.Length}. "
                    + "Send the command once for each."
            );
        }

        // Only a later reply shows that a silent command has succeeded. Negotiating again gets one, and does nothing.
        var id = Interlocked.Increment(ref _lastId);
        var pending = new PendingCommand(command, id)
        {
            Probe = command.HasSuccessResponse ? null : new(new QapiCommand(Negotiate), -id),
        };
        var request = pending.Probe is { } probe
            ? [.. command.Encode(id), .. probe.Command.Encode(probe.Id)]
            : command.Encode(id);
        var reply = pending.Reply.Task.Observed();
        if (!command.IsOwn)
        {
            await Listeners.BeforeSendAsync(new(command, request, reply), cancellation).ConfigureAwait(false);
        }

        await WriteAsync(pending, request, files, cancellation).ConfigureAwait(false);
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

    internal static Task<QmpConnection> OpenAsync(
        Opener open,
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
        await SendAsync(command with { IsOwn = true }, [], cancellation).ConfigureAwait(false);
        IsOutOfBandEnabled = enable;
        return this;
    }

    /// <summary>Takes a place that is given back with the reply, even if the caller has stopped waiting.</summary>
    private static async Task OccupyAsync(SemaphoreSlim places, PendingCommand pending, CancellationToken cancellation)
    {
        await places.WaitAsync(cancellation).ConfigureAwait(false);
        _ = pending.Reply.Task.ContinueWith(_ => places.Release(), TaskScheduler.Default);
    }

    private async Task MakeRoomAsync(PendingCommand pending, bool hasFiles, CancellationToken cancellation)
    {
        // QEMU keeps only the descriptors that came last, and reads ahead of the command that it runs.
        if (hasFiles)
        {
            await OccupyAsync(_filesTurn, pending.Requests[^1], cancellation).ConfigureAwait(false);
        }

        if (IsOutOfBandEnabled && !pending.Command.OutOfBand)
        {
            // One at a time, or commands that need two places could each hold one for good.
            await _entrance.WaitAsync(cancellation).ConfigureAwait(false);
            try
            {
                foreach (var request in pending.Requests)
                {
                    await OccupyAsync(_inBand, request, cancellation).ConfigureAwait(false);
                }
            }
            finally
            {
                _entrance.Release();
            }
        }
    }

    private async Task WriteAsync(
        PendingCommand pending,
        byte[] request,
        SafeHandle[] files,
        CancellationToken cancellation
    )
    {
        try
        {
            await MakeRoomAsync(pending, files is not [], cancellation).ConfigureAwait(false);
            await Transport.WriteAsync(request, files, () => Register(pending), cancellation).ConfigureAwait(false);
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

    private void Register(PendingCommand pending)
    {
        _pending.Add(pending);
        if (!pending.Command.IsOwn)
        {
            _events.MarkCommand(pending.Command, pending.Reply.Task);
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
        _greeting.TrySetException(new QapiConnectionException(reason.Message + Transport.StrayText, fault));
        Listeners.Interrupt();
        _pending.Close(reason, byServer: (fault is null || Transport.IsReset(fault)) && !_isDisposed);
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
            Listeners.Hear(_events.Add(message, name));
        }
        else if (message.Member("QMP") is { } greeting)
        {
            _greeting.TrySetResult(greeting);
        }
        else
        {
            // QEMU may greet while it is still printing what it has set up. It replies only after that.
            Transport.ToleratesText = !_greeting.Task.IsCompleted;
            _pending.Answer(message);
        }
    }
}
