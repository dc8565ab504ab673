using System.ComponentModel;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Reads requests for a schema's commands as exactly as a server does, and gives commands that a connection can run.
/// The generated class QapiCommands has one, as RequestReader.
/// </summary>
public sealed class QapiRequestReader
{
    private const string InBand = "execute";
    private const string OutOfBand = "exec-oob";

    private static readonly JsonElement NoArguments = JsonElement.Parse("{}");

    // Leaves a member unread, with its place.
    private static readonly QapiType<QapiInput> Itself = new(json => json, (json, value) => json.Any(value.Element));

    private readonly Dictionary<string, QapiSignature> _commands;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public QapiRequestReader(params QapiSignature[] commands) =>
        _commands = commands.ToDictionary(command => command.Name);

    /// <summary>Reads a whole request. Its "id" is left out, as a connection gives each command its own.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    /// <exception cref="QapiFormatException">The request does not fit the schema.</exception>
    public QapiCommand Parse(string request) => Read(Elements.Parse(request));

    /// <summary>Reads the arguments of a command.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    /// <exception cref="QapiFormatException">There is no such command, or the arguments do not fit it.</exception>
    public QapiCommand Parse(string command, string arguments) =>
        Read(command, Elements.Parse(arguments));

    /// <summary>Reads a whole request from parsed JSON, which it copies.</summary>
    /// <exception cref="QapiFormatException">The request does not fit the schema.</exception>
    public QapiCommand Read(JsonElement request)
    {
        var json = ExactJson.Open(request, "the request");
        var members = json.Members()!;
        var (inBand, outOfBand) = (members.Optional(InBand, Itself), members.Optional(OutOfBand, Itself));
        var arguments = members.Optional("arguments", Itself) ?? new QapiInput(json, NoArguments, "arguments");
        members.Optional("id", Itself);
        members.RefuseTheRest();

        var name = inBand ?? outOfBand ?? members.Required(InBand, Itself);
        var signature = Find(name.String(), name.Fault);
        if (outOfBand is not null && (inBand is not null || !signature.AllowsOutOfBand))
        {
            throw outOfBand.Fault(
                inBand is null ? $"is not allowed for '{signature.Name}'" : $"cannot stand beside '{InBand}'"
            );
        }

        return signature.Bind(arguments) with
        {
            OutOfBand = outOfBand is not null,
        };
    }

    /// <summary>Reads the arguments of a command from parsed JSON, which it copies.</summary>
    /// <exception cref="QapiFormatException">There is no such command, or the arguments do not fit it.</exception>
    public QapiCommand Read(string command, JsonElement arguments)
    {
        ArgumentNullException.ThrowIfNull(command);
        return Find(command, problem => new QapiFormatException("the command's name", "", problem))
            .Bind(ExactJson.Open(arguments, $"the arguments of '{command}'"));
    }

    private QapiSignature Find(string name, Func<string, QapiFormatException> fault) =>
        _commands.GetValueOrDefault(name)
        ?? throw fault($"is {ExactJson.Quote(name)}, which is no command{ExactJson.Suggest(name, _commands.Keys)}");
}
