using System.Text.Json;

namespace Qapi.Client;

/// <summary>A command that is on its way to a QMP server, or waits for its reply.</summary>
internal sealed class PendingCommand(QapiCommand command, long id)
{
    public QapiCommand Command => command;

    public long Id => id;

    /// <summary>Its place among the commands in the order of sending, from 1. It is 0 until it is sent.</summary>
    public long Order { get; set; }

    /// <summary>For a command without a success response, the one that follows it to get a reply.</summary>
    public PendingCommand? Probe { get; init; }

    /// <summary>An error without an id that is this command's, unless its own reply still comes.</summary>
    public JsonElement? Suspicion { get; set; }

    /// <summary>Null for a success that has no reply.</summary>
    public TaskCompletionSource<JsonElement?> Reply { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The requests that it puts into the server's queue.</summary>
    public PendingCommand[] Requests => Probe is null ? [this] : [this, Probe];
}

/// <summary>Matches a QMP server's replies with commands. A cancelled command stays until its reply comes.</summary>
internal sealed class PendingCommands
{
    /// <summary>How long a command's own reply may take to show that an error without an id was not for it.</summary>
    private static readonly TimeSpan Doubt = TimeSpan.FromSeconds(2);

    private readonly Dictionary<long, PendingCommand> _waiting = [];

    /// <summary>The order of the latest command.</summary>
    public long Sent { get; private set; }

    /// <summary>The order of the latest in-band command that has its reply.</summary>
    public long LastAnswered { get; private set; }

    public bool IsQuitAccepted { get; private set; }

    /// <summary>Whether 'quit' was sent and not refused, so that the end of the connection is no failure.</summary>
    public bool IsQuitting { get; private set; }

    public void Add(PendingCommand pending)
    {
        lock (_waiting)
        {
            foreach (var request in pending.Requests)
            {
                request.Order = ++Sent;
                _waiting.Add(request.Id, request);
            }

            IsQuitting |= pending.Command.Name == "quit";
        }
    }

    /// <summary>Forgets a command that could not be sent.</summary>
    public void Withdraw(PendingCommand pending)
    {
        lock (_waiting)
        {
            Array.ForEach(pending.Requests, request => Settle(request, null));
        }
    }

    /// <summary>A negative id is that of the probe after a command that has no success response.</summary>
    public void Answer(JsonElement reply)
    {
        lock (_waiting)
        {
            if (reply.IntegerOf("id") is { } id && _waiting.TryGetValue(id, out var answered))
            {
                Settle(answered, reply);
                if (!answered.Command.OutOfBand)
                {
                    LastAnswered = answered.Order;
                    SettleThoseBefore(answered);
                }
                else if (answered.Suspicion is { } error)
                {
                    Suspect(error);
                }
            }
            else if (reply.Member("id") is null && reply.Member("error") is not null)
            {
                Suspect(reply);
            }
        }
    }

    /// <param name="reason">What the waiting commands fail with.</param>
    /// <param name="byServer">Whether the server ended it, which is how some commands succeed.</param>
    public void Close(QapiConnectionException reason, bool byServer)
    {
        lock (_waiting)
        {
            foreach (var pending in _waiting.Values)
            {
                if (
                    pending.Suspicion is not null
                    || pending.Id < 0
                    || (byServer && pending.Command is { Name: "quit" } or { HasSuccessResponse: false })
                )
                {
                    pending.Reply.SetResult(pending.Suspicion);
                }
                else
                {
                    pending.Reply.SetException(
                        new QapiConnectionException(
                            $"'{pending.Command.Name}' has no reply. {reason.Message}",
                            reason.InnerException
                        )
                    );
                }
            }

            _waiting.Clear();
        }
    }

    /// <summary>In-band replies and parse errors come in order, so these commands will hear nothing more.</summary>
    private void SettleThoseBefore(PendingCommand answered)
    {
        var passed = _waiting.Values.Where(pending =>
            pending.Probe == answered || (pending.Suspicion is not null && pending.Order < answered.Order)
        );
        passed.ToList().ForEach(pending => Settle(pending, pending.Suspicion));
    }

    /// <summary>
    /// A request that the server could not parse has no id to echo, and may get several errors. So the oldest command
    /// is only suspected, until later replies or their absence decide.
    /// </summary>
    private void Suspect(JsonElement error)
    {
        var unsuspected = _waiting.Values.Where(pending => pending is { Suspicion: null, Id: > 0 });
        if (unsuspected.MinBy(pending => pending.Order) is { } oldest)
        {
            oldest.Suspicion = error;
            _ = Task.Delay(Doubt).ContinueWith(_ => Settle(oldest, error), TaskScheduler.Default);
        }
    }

    private void Settle(PendingCommand pending, JsonElement? reply)
    {
        lock (_waiting)
        {
            _waiting.Remove(pending.Id);
            if (pending.Reply.TrySetResult(reply) && pending.Command.Name == "quit")
            {
                IsQuitting &= reply?.Member("error") is null;
                IsQuitAccepted |= reply?.Member("return") is not null;
            }
        }
    }
}
