namespace Qapi.Client;

/// <summary>A command to send. Generated methods build these.</summary>
/// <param name="Name">The name on the wire.</param>
/// <param name="Arguments">Writes the members of "arguments", or is null for none.</param>
public sealed record QapiCommand(string Name, Action<QapiOutput>? Arguments = null)
{
    /// <summary>A server's limit. It would answer a longer request with errors that name no command.</summary>
    private const int LongestRequest = 64 << 20;

    /// <summary>Whether to send it with "exec-oob", so that it may overtake other commands.</summary>
    public bool OutOfBand { get; init; }

    /// <summary>False for a command that sends no reply when it succeeds.</summary>
    public bool HasSuccessResponse { get; init; } = true;

    internal byte[] Encode(long? id)
    {
        var request = QapiOutput.Collect(json =>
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
        return request.Length <= LongestRequest
            ? [.. request.Span, (byte)'\n']
            : throw new ArgumentException(
                $"The request for '{Name}' is longer than the {LongestRequest >> 20} MiB that a server takes."
            );
    }
}
