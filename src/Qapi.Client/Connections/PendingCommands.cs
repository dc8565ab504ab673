using System.Text.Json;

namespace Qapi.Client;

/// <summary>A command that is on its way to a QMP server, or waits for its reply.</summary>
internal sealed class PendingCommand(QapiCommand command, long id)
{
    public QapiCommand Command => command;

    public long Id => id;

    /// <summary>Its place among the commands in the order of sending, from 1. It is 0 until it is sent.</summary>
    public long Order { get; set; }

    /// <summary>Null for a success that has no reply.</summary>
    public TaskCompletionSource<JsonElement?> Reply { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>Matches a QMP server's replies with commands. A cancelled command stays until its reply comes.</summary>
internal sealed class PendingCommands
{
    private readonly Dictionary<long, PendingCommand> _waiting = [];
    private long _sent;
    private QapiConnectionException? _closed;

    /// <summary>Whether 'quit' was sent and not refused, so that the end of the connection is no failure.</summary>
    public bool IsQuitting { get; private set; }

    public void Add(PendingCommand pending)
    {
        lock (_waiting)
        {
            if (_closed is not null)
            {
                throw Failure(pending);
            }

            pending.Order = ++_sent;
            _waiting.Add(pending.Id, pending);
            IsQuitting |= pending.Command.Name == "quit";
        }
    }

    /// <summary>Forgets a command that could not be sent.</summary>
    public void Withdraw(PendingCommand pending)
    {
        lock (_waiting)
        {
            _waiting.Remove(pending.Id);
            pending.Reply.TrySetResult(null);
        }
    }

    /// <summary>A negative id is that of the probe after a command that has no success response.</summary>
    public void Answer(JsonElement reply)
    {
        lock (_waiting)
        {
            // A request that the server could not parse has no id to echo, and in-band replies come in order.
            var id =
                reply.Member("id") is null && reply.Member("error") is not null
                    ? _waiting.Values.MinBy(pending => (pending.Command.OutOfBand, pending.Order))?.Id
                    : reply.IntegerOf("id");
            if (id is { } known && _waiting.Remove(known < 0 ? -known : known, out var answered))
            {
                IsQuitting &= answered.Command.Name != "quit" || reply.Member("error") is null;
                answered.Reply.SetResult(known < 0 ? null : reply);
            }
        }
    }

    /// <param name="reason">What the waiting commands, and all later ones, fail with.</param>
    /// <param name="byServer">Whether the server ended it, which is how some commands succeed.</param>
    public void Close(QapiConnectionException reason, bool byServer)
    {
        lock (_waiting)
        {
            _closed = reason;
            foreach (var pending in _waiting.Values)
            {
                if (byServer && pending.Command is { Name: "quit" } or { HasSuccessResponse: false })
                {
                    pending.Reply.SetResult(null);
                }
                else
                {
                    pending.Reply.SetException(Failure(pending));
                }
            }

            _waiting.Clear();
        }
    }

    private QapiConnectionException Failure(PendingCommand pending) =>
        new($"'{pending.Command.Name}' has no reply. {_closed!.Message}", _closed.InnerException);
}
