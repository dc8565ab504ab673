using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// The life of a QMP connection: one link or, if it reconnects, one after another. It tells the listeners of a link's
/// end, then changes its state, and only then tells the readers of events and fails the link's commands.
/// </summary>
#pragma warning disable CA1001 // A token source without a timer holds nothing, and late calls still read it.
internal sealed class QmpSession
#pragma warning restore CA1001
{
    private readonly CancellationTokenSource _disposal = new();
    private readonly Reconnector? _reconnector;

    // While there is no link, the one that has ended, which refuses commands.
    private volatile QmpLink _link;
    private volatile QmpConnectionState _state;
    private QapiConnectionException? _failure;

    public QmpSession(QmpLink first, Reconnector? reconnector)
    {
        (_link, _reconnector) = (first, reconnector);
        _state = new(QmpConnectionStatus.Connected, first.Negotiation.Greeting, 0, null);
        Events = new(first.Transport.Options);
        ReplayEvents(first);
        Completion = Task.Run(RunAsync).Observed();
    }

    public EventLog Events { get; }

    public Listeners Listeners { get; } = new();

    public Task Completion { get; }

    public QmpLink Link => _link;

    public QmpConnectionState State => _state;

    /// <summary>Gives the reply, or null for a success that has none.</summary>
    public async Task<JsonElement?> SendAsync(QapiCommand command, SafeHandle[] files, CancellationToken cancellation)
    {
        // What a listener finds out before a command holds for this link, so the command goes to no other.
        var link = _link;
        try
        {
            return await SendAsync(link, command, files, cancellation).ConfigureAwait(false);
        }
        catch (QapiConnectionException)
        {
            await link.AwaitCloseIfBrokenAsync(cancellation).ConfigureAwait(false);
            throw;
        }
    }

    public async Task CloseAsync()
    {
        _disposal.Cancel();
        _link.Transport.Close();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<JsonElement?> SendAsync(
        QmpLink link,
        QapiCommand command,
        SafeHandle[] files,
        CancellationToken cancellation
    )
    {
        var (pending, request) = link.Prepare(command);
        var reply = pending.Reply.Task.Observed();
        try
        {
            if (!command.IsOwn)
            {
                await Listeners.BeforeSendAsync(new(command, request, reply), cancellation).ConfigureAwait(false);
            }
        }
        catch (QapiConnectionException e)
        {
            throw e.Unsent(command);
        }

        await link.WriteAsync(pending, request, files, Mark, cancellation).ConfigureAwait(false);
        var answer = await reply.WaitAsync(cancellation).ConfigureAwait(false);
        if (answer is null)
        {
            link.ThrowIfInDoubt(command);
        }

        return answer;

        void Mark()
        {
            if (!command.IsOwn)
            {
                Events.MarkCommand(command, reply);
            }
        }
    }

    private async Task RunAsync()
    {
        while (await LiveAsync(_link).ConfigureAwait(false) is { } loss)
        {
            try
            {
                Adopt(await _reconnector!.ConnectAsync(_link.RefuseWith, _disposal.Token).ConfigureAwait(false));
            }
            catch (Exception e) when (_disposal.IsCancellationRequested || e is QapiConnectionException)
            {
                var failure = _disposal.IsCancellationRequested ? null : (QapiConnectionException)e;
                _link.RefuseWith(() => failure ?? new(QmpLink.ClosedByProgram));
                End(loss, failure);
                break;
            }
        }

        if (_failure is not null)
        {
            throw _failure;
        }
    }

    /// <summary>Follows a link to its end. Gives that end if another link is to follow, and otherwise null.</summary>
    private async Task<QmpDisconnection?> LiveAsync(QmpLink link)
    {
        QmpDisconnection end;
        using (_disposal.Token.Register(link.Transport.Close))
        {
            end = await link.ReceiveAsync(Hear, _disposal.Token).ConfigureAwait(false);
        }

        try
        {
            Listeners.Interrupt();
            if (_disposal.IsCancellationRequested || _reconnector?.IsWantedAfter(end) != true)
            {
                End(end, end.Error);
                return null;
            }

            Publish(QmpConnectionStatus.Reconnecting, end);
            Events.BeginGap(end);
            return end;
        }
        catch (QapiConnectionException failure)
        {
            End(end, failure);
            return null;
        }
        finally
        {
            link.Close();
        }
    }

    private void Adopt(QmpLink link)
    {
        Events.EndGap();
        _link = link;
        Publish(QmpConnectionStatus.Connected, _state.Disconnection);
        ReplayEvents(link);
    }

    private void End(QmpDisconnection end, QapiConnectionException? failure)
    {
        _failure = failure;
        Publish(QmpConnectionStatus.Closed, end);
        Events.Close(failure);
    }

    private void Publish(QmpConnectionStatus status, QmpDisconnection? end)
    {
        var before = _state;
        var reconnections = before.Reconnections + (status == QmpConnectionStatus.Connected ? 1 : 0);
        _state = new(status, _link.Negotiation.Greeting, reconnections, end);
        before.GiveWayTo(_state);
    }

    private void ReplayEvents(QmpLink link)
    {
        Events.CountDropped(link.Negotiation.DroppedEvents);
        link.ReplayEvents(Hear);
    }

    private void Hear(JsonElement message, string name) => Listeners.Hear(Events.Add(message, name));
}
