namespace Qapi.Client;

/// <summary>A command to send. Generated methods build these.</summary>
/// <param name="Name">The name on the wire.</param>
/// <param name="Arguments">Writes the members of "arguments", or is null for none.</param>
public sealed record QapiCommand(string Name, Action<QapiOutput>? Arguments = null)
{
    /// <summary>Whether to send it with "exec-oob", so that it may overtake other commands.</summary>
    public bool OutOfBand { get; init; }

    /// <summary>False for a command that sends no reply when it succeeds.</summary>
    public bool HasSuccessResponse { get; init; } = true;

    /// <summary>Whether this library sends it of its own accord, as when it negotiates or follows a job.</summary>
    internal bool IsOwn { get; init; }

    internal byte[] Encode(long? id)
    {
        var request = QapiOutput.CollectRequest(json =>
        {
            json.Writer.WriteStartObject();
            json.Writer.WriteString(OutOfBand ? "exec-oob" : "execute", Name);
            if (Arguments is not null)
            {
                json.Writer.WriteStartObject("arguments");
                Arguments(json);
                json.Writer.WriteEndObject();
            }

            json.Optional("id", QapiType.Int64, id);
            json.Writer.WriteEndObject();
        });
        return RequestLimits.Problem(request.Span) is { } problem
            ? throw new ArgumentException($"The request for '{Name}' {problem}.")
            : [.. request.Span, (byte)'\n'];
    }
}
