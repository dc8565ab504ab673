using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// A part of this library that follows what passes over a QMP connection. It has heard every event that came before a
/// reply by the time that reply is returned, and it loses none. It must not block.
/// </summary>
internal interface IConnectionListener
{
    void Hear(QapiEvent @event);

    /// <summary>The link to the server has ended, so whatever the server says next is not heard.</summary>
    void Interrupt();

    /// <summary>Runs before one of the program's commands is sent, and may refuse it by throwing.</summary>
    Task BeforeSendAsync(OutgoingCommand command, CancellationToken cancellation) => Task.CompletedTask;
}

/// <summary>A command of the program's, on its way to the server.</summary>
internal sealed class OutgoingCommand(QapiCommand command, byte[] request, Task<JsonElement?> reply)
{
    private JsonElement? _arguments;

    public string Name => command.Name;

    /// <summary>Parsed once, though each job of a transaction asks.</summary>
    public JsonElement Arguments => _arguments ??= ParseArguments();

    /// <summary>Whether the server has answered without an error, even after the sender has stopped waiting.</summary>
    public bool IsAccepted => reply.IsCompletedSuccessfully && reply.Result?.Member("return") is not null;

    /// <summary>The server's error, if it has answered with one.</summary>
    public string? Refusal =>
        reply.IsCompletedSuccessfully && reply.Result?.Member("error") is { } error ? error.TextOf("desc") ?? "" : null;

    /// <summary>The first word of a command for the human monitor.</summary>
    public string? HumanCommand =>
        Name == "human-monitor-command" ? Arguments.TextOf("command-line")?.Trim().Split(' ')[0] : null;

    private JsonElement ParseArguments()
    {
        var reader = new Utf8JsonReader(request, new() { MaxDepth = Elements.Limits.MaxDepth });
        return JsonElement.ParseValue(ref reader).Member("arguments") ?? default;
    }
}
