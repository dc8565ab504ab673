using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// One turn with a guest agent. An agent that has stalled still runs what it was sent, so this also says how to keep a
/// late command from doing harm.
/// </summary>
internal sealed class AgentExchange(QapiCommand command)
{
    public QapiCommand Command => command;

    /// <summary>Whether the command is sent only to an agent that has just answered.</summary>
    public bool NeedsLiveAgent { get; init; } = !command.HasSuccessResponse;

    /// <summary>Goes out in the same write, so that the agent runs it whatever then becomes of this program.</summary>
    public QapiCommand? Sequel { get; init; }

    /// <summary>Gives the command that takes back a result which comes after the caller has given up.</summary>
    public Func<long, QapiCommand>? Undo { get; init; }

    /// <summary>The pid or the handle that the command names. It is not sent once that names something else.</summary>
    public AgentNumber? Number { get; init; }

    public bool IsSent { get; set; }

    public JsonElement SequelReply { get; set; }

    /// <summary>Those sent since the caller gave up. If the command was lost, an answer to one comes first.</summary>
    public HashSet<long> SyncNumbers => field ??= [];

    /// <summary>Old agents refuse a request that has an id, or do not echo it.</summary>
    public byte[] Encode() =>
        Sequel is null ? command.Encode(id: null) : [.. command.Encode(null), .. Sequel.Encode(null)];
}
