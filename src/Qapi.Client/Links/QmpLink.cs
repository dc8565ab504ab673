using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// One negotiated session with a QMP server, from its first command to its end. No command outlives its link.
/// </summary>
internal sealed class QmpLink(Transport transport, QmpNegotiation negotiation)
{
    public const string ClosedByServer = "The server has closed the connection.";
    public const string ClosedByProgram = "The connection is closed.";

    /// <summary>How long the reader gets, after a write has failed, to find the last messages and the end.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(2);

    private readonly PendingCommands _pending = new();
    private readonly CommandPlaces _places = new(negotiation.EnablesOutOfBand);
    private readonly ExitSigns _exit = new();
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _sending = new();
    private long _lastId = negotiation.Id;
    private volatile QapiConnectionException? _refusal;
    private volatile bool _isUnwritable;
    private volatile Func<QapiConnectionException>? _newerRefusal;
    private volatile bool _isQuitInDoubt;
    private bool _isEndedByServer;

    public Transport Transport => transport;

    public QmpNegotiation Negotiation => negotiation;

    public (PendingCommand Pending, byte[] Request) Prepare(QapiCommand command)
    {
        if (command.OutOfBand && !negotiation.EnablesOutOfBand)
        {
            throw new InvalidOperationException(
                $"'{command.Name}' cannot be sent out of band, as this connection has not enabled that."
            );
        }

        // Only a later reply shows that a silent command has succeeded. Negotiating again gets one, and does nothing.
        var id = Interlocked.Increment(ref _lastId);
        var pending = new PendingCommand(command, id)
        {
            Probe = command.HasSuccessResponse ? null : new(new QapiCommand(QmpNegotiation.Command), -id),
        };
        var request = pending.Probe is { } probe
            ? [.. command.Encode(id), .. probe.Command.Encode(probe.Id)]
            : command.Encode(id);
        ThrowIfEnded(command);
        return (pending, request);
    }

    /// <summary>
    /// Writes a command when the server has room for it, and calls <paramref name="sending"/> just before.
    /// </summary>
    public async Task WriteAsync(
        PendingCommand pending,
        byte[] request,
        SafeHandle[] files,
        Action sending,
        CancellationToken cancellation
    )
    {
        try
        {
            await _places.TakeAsync(pending, files is not [], cancellation).ConfigureAwait(false);
            await transport.WriteAsync(request, files, Register, cancellation).ConfigureAwait(false);
        }
        catch (IOException) when (pending.Reply.Task.IsCompleted)
        {
            // The server has answered and closed the connection before the write returned.
        }
        catch (IOException e)
        {
            _pending.Withdraw(pending);
            _isUnwritable = true;
            if (transport.Options.Reconnect is not null)
            {
                // A link that can only be read would never be replaced.
                _ = Task.Delay(LastWords, CancellationToken.None)
                    .ContinueWith(_ => transport.Close(), TaskScheduler.Default);
            }

            // A stream does not say how much it has written before it failed.
            throw new QapiConnectionException($"'{pending.Command.Name}' may not have been sent. {e.Message}", e);
        }
        finally
        {
            if (pending.Order == 0)
            {
                _pending.Withdraw(pending);
            }
        }

        void Register()
        {
            lock (_sending)
            {
                ThrowIfEnded(pending.Command);
                _pending.Add(pending);
                _exit.HearRequest(pending);
                sending();
            }
        }
    }

    /// <summary>Passes on the events that came during the negotiation.</summary>
    public void ReplayEvents(Action<JsonElement, string> hear)
    {
        foreach (var message in negotiation.TakeEvents())
        {
            Receive(message, hear);
        }
    }

    /// <summary>
    /// Reads until the link ends. From then on it refuses commands, and those under way wait for <see cref="Close"/>.
    /// </summary>
    public async Task<QmpDisconnection> ReceiveAsync(Action<JsonElement, string> hear, CancellationToken disposal)
    {
        Exception? fault = null;
        try
        {
            // Disposing closes the transport, so that what has arrived by then is still passed on.
            while (await transport.ReadAsync(CancellationToken.None).ConfigureAwait(false) is { } message)
            {
                Receive(message, hear);
            }
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            fault = e;
        }

        lock (_sending)
        {
            var isDisposed = disposal.IsCancellationRequested;

            _isQuitInDoubt = transport.Options.Reconnect is not null && !_exit.ConfirmsQuit(_pending);

            // A QEMU that exits in order may leave the end of our last line unread, which resets the link.
            var isAnnounced = (_pending.IsQuitting && !_isQuitInDoubt) || (Transport.IsReset(fault) && _exit.IsCertain);
            fault = isDisposed || (fault is IOException && isAnnounced) ? null : fault;
            _refusal = new(fault?.Message ?? (isDisposed ? ClosedByProgram : ClosedByServer), fault);
            _isEndedByServer = (fault is null || Transport.IsReset(fault)) && !isDisposed;
            return _exit.Judge(_pending, isDisposed, fault is null ? null : _refusal);
        }
    }

    /// <summary>Settles the commands that were under way when the link ended.</summary>
    public void Close()
    {
        _pending.Close(_refusal!, _isEndedByServer);
        transport.Close();
        _closed.SetResult();
    }

    /// <summary>
    /// For a command that has ended without a reply. Where links are expected to break, a link's end proves no 'quit'.
    /// </summary>
    public void ThrowIfInDoubt(QapiCommand command)
    {
        if (command.Name == "quit" && _isQuitInDoubt)
        {
            throw new QapiConnectionException(
                "'quit' has no reply. The link has ended, and the server has announced no exit, so it may still run."
            );
        }
    }

    /// <summary>Whoever hears that a command has failed with its link should find the state changed already.</summary>
    public async Task AwaitCloseIfBrokenAsync(CancellationToken cancellation)
    {
        if (_refusal is not null || _isUnwritable)
        {
            var limit = _refusal is null && transport.Options.Reconnect is null ? LastWords : Timeout.InfiniteTimeSpan;
            await _closed.Task.WaitAsync(limit, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Gives the commands that this ended link refuses a newer reason.</summary>
    public void RefuseWith(Func<QapiConnectionException> reason) => _newerRefusal = reason;

    private void ThrowIfEnded(QapiCommand command)
    {
        if ((_newerRefusal?.Invoke() ?? _refusal) is { } reason)
        {
            throw reason.Unsent(command);
        }
    }

    private void Receive(JsonElement message, Action<JsonElement, string> hear)
    {
        if (message.TextOf("event") is { } name)
        {
            _exit.Hear(name, message.Member("data"), _pending);
            hear(message, name);
        }
        else
        {
            _exit.HearReply(message);
            _pending.Answer(message);
        }
    }
}
