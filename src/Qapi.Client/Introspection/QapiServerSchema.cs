using System.Text.Json;

namespace Qapi.Client;

/// <summary>What a running server supports. All names are those on the wire.</summary>
/// <remarks>
/// A path is member names with dots between them, such as "cache.direct". It passes through arrays and alternates, and
/// through any branch of a union. "driver=qcow2" names an enum's value, and what follows it is looked up in that branch
/// only: "driver=qcow2.encrypt.format=luks".
/// </remarks>
public sealed class QapiServerSchema
{
    private readonly SchemaGraph? _graph;

    internal QapiServerSchema(SchemaGraph graph)
        : this(graph.NamesOf("command"), graph.NamesOf("event")) => _graph = graph;

    internal QapiServerSchema(IEnumerable<string> commands, IEnumerable<string> events) =>
        (Commands, Events) = (commands.ToHashSet(), events.ToHashSet());

    /// <summary>The names of the commands.</summary>
    public IReadOnlySet<string> Commands { get; }

    /// <summary>The names of the events.</summary>
    public IReadOnlySet<string> Events { get; }

    /// <summary>
    /// False for a guest agent and for QEMU before 2.5, which list only names. Asking about a path or a feature of
    /// something that they have then throws <see cref="NotSupportedException"/>.
    /// </summary>
    public bool HasTypes => _graph is not null;

    private SchemaGraph Graph =>
        _graph ?? throw new NotSupportedException("This server lists only the names of its commands and events.");

    /// <summary>Whether the server has a command.</summary>
    public bool HasCommand(string command) => Commands.Contains(command);

    /// <summary>Whether the server has an event.</summary>
    public bool HasEvent(string eventName) => Events.Contains(eventName);

    /// <summary>Whether a command's arguments have a path.</summary>
    public bool HasArgument(string command, string path) =>
        HasCommand(command) && Find(command, "arg-type", path).Count > 0;

    /// <summary>Whether the argument at a path takes an enum's value. It is short for "path=value".</summary>
    public bool HasEnumValue(string command, string path, string value) => HasArgument(command, $"{path}={value}");

    /// <summary>Whether a command's result has a path.</summary>
    public bool HasResultMember(string command, string path) =>
        HasCommand(command) && Find(command, "ret-type", path).Count > 0;

    /// <summary>Whether an event's data has a path.</summary>
    public bool HasEventMember(string eventName, string path) =>
        HasEvent(eventName) && Find(eventName, "arg-type", path).Count > 0;

    /// <summary>
    /// Whether a command or an event has a feature, such as "deprecated". With a path into its arguments or data:
    /// whether that member or its type has it, or that value or its branch.
    /// </summary>
    public bool HasFeature(string name, string feature, string? path = null) =>
        (HasCommand(name) || HasEvent(name))
        && (path is null ? [Graph[name]] : Find(name, "arg-type", path))
            .SelectMany(owner => owner.ItemsOf("features"))
            .Any(listed => listed.Text() == feature);

    private List<JsonElement> Find(string name, string part, string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Graph.Find(Graph[name].TextOf(part), path);
    }
}
