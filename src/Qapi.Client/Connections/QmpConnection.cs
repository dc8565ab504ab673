using System.Net;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// A connection to a QMP server, such as QEMU. Commands run concurrently, and events come as streams.
/// </summary>
public sealed class QmpConnection : QapiConnection
{
    private readonly QmpSession _session;

    private QmpConnection(QmpSession session)
        : base(session.Link.Transport) => _session = session;

    /// <summary>The latest greeting's "QMP" member, with the server's version and capabilities.</summary>
    public JsonElement Greeting => _session.Link.Negotiation.Greeting;

    /// <summary>Whether commands can be sent out of band. Each new link negotiates that afresh.</summary>
    public bool IsOutOfBandEnabled => _session.Link.Negotiation.EnablesOutOfBand;

    /// <summary>
    /// How many events have made room for newer ones before an open stream came to them, or before any reader had
    /// them. One of the latter does not count while it waits in a subscription.
    /// </summary>
    public long DroppedEvents => Events.Dropped;

    /// <summary>
    /// Ends with the connection. It fails if a stream failed or the server broke the protocol, or if reconnecting was
    /// given up. A crash mostly looks like a quit here, and <see cref="State"/> tells them apart.
    /// </summary>
    public Task Completion => _session.Completion;

    /// <summary>Whether the connection has a link to its server, and how the latest link has ended.</summary>
    public QmpConnectionState State => _session.State;

    internal Listeners Listeners => _session.Listeners;

    private EventLog Events => _session.Events;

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
        where T : QapiEvent, IQapiEvent<T> => new(_session, [T.WireName], raw => raw.As<T>()!);

    /// <summary>
    /// Collects the events with these names from now on, or all events if there is no name. They are plain
    /// <see cref="QapiEvent"/>s, which <see cref="QapiEvent.As{T}"/> turns into generated ones.
    /// </summary>
    public QapiSubscription<QapiEvent> Subscribe(params string[] eventNames)
    {
        ArgumentNullException.ThrowIfNull(eventNames);
        return new(_session, [.. eventNames], raw => raw);
    }

    /// <summary>
    /// The earlier events that no wait or stream has had, and all later ones, until the connection ends. An event that
    /// only open streams have had counts too, if it came after the latest command.
    /// They are all plain <see cref="QapiEvent"/>s; the generated ReadEventsAsync gives each its own type.
    /// A stream that falls behind skips the events that have made room, and <see cref="DroppedEvents"/> counts them.
    /// </summary>
    public IAsyncEnumerable<QapiEvent> ReadRawEventsAsync(CancellationToken cancellationToken = default) =>
        Events.Read(null, raw => raw, cancellationToken);

    /// <summary>Like <see cref="ReadRawEventsAsync"/>, for one type of event. The others stay unread.</summary>
    public IAsyncEnumerable<T> ReadEventsAsync<T>(CancellationToken cancellationToken = default)
        where T : QapiEvent, IQapiEvent<T> => Events.Read(T.WireName, raw => raw.As<T>(), cancellationToken);

    /// <summary>
    /// Like <see cref="ReadRawEventsAsync"/>. <paramref name="select"/> gives null for events that stay unread.
    /// </summary>
    public IAsyncEnumerable<QapiEvent> ReadEventsAsync(
        Func<QapiEvent, QapiEvent?> select,
        CancellationToken cancellationToken = default
    ) => Events.Read(null, select, cancellationToken);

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
    /// <exception cref="QapiEventsLostException">There was a gap, or the predicate is too slow.</exception>
    public async Task<T> WaitForEventAsync<T>(
        Func<T, bool>? match = null,
        CancellationToken cancellationToken = default
    )
        where T : QapiEvent, IQapiEvent<T>
    {
        var found = Events.WaitAsync(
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
        if (files.Length > 1 && command.Name is "add-fd" or "getfd")
        {
            throw new ArgumentException(
                $"'{command.Name}' takes one file descriptor, and QEMU would close the others of these {files.Length}. "
                    + "Send the command once for each."
            );
        }

        return await _session.SendAsync(command, files, cancellation).ConfigureAwait(false) is { } message
            ? ResultOf(command, message)
            : EmptyResult;
    }

    private protected override Task CloseAsync() => _session.CloseAsync();

    internal static async Task<QmpConnection> OpenAsync(
        Opener opener,
        QapiConnectionOptions? options,
        CancellationToken cancellation
    )
    {
        options ??= new();
        if (options.Reconnect is not null && !opener.CanReopen)
        {
            throw new ArgumentException(
                "A connection over streams cannot reconnect. Use an endpoint, a pipe or a listener.",
                nameof(options)
            );
        }

        var dialer = new Dialer<QmpLink>(opener, options, QmpNegotiation.Handshake);
        var first = await dialer.ConnectAsync(cancellation).ConfigureAwait(false);
        return new(new QmpSession(first, options.Reconnect is { } policy ? new(opener, options, policy) : null));
    }
}
