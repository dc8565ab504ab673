using System.ComponentModel;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// For generated code: tells the log where a schema has the feature 'secret'. Types go by their names, or by the
/// constants here. They are described in full, as what does not fit them is masked too.
/// </summary>
/// <remarks>
/// A connection belongs to no schema, and logs an event before any code has asked for it. So what is registered holds
/// for every connection of the process, by the name of the command or the event.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class QapiSecrets
{
    /// <summary>The name of a type that is secret as a whole.</summary>
    public const string Whole = "*";

    /// <summary>Stands for 'any'.</summary>
    public const string Any = "<any>";

    /// <summary>Stands for a string or an enum.</summary>
    public const string Text = "<string>";

    /// <summary>Stands for any type of number.</summary>
    public const string Number = "<number>";

    /// <summary>Stands for 'bool'.</summary>
    public const string Flag = "<boolean>";

    /// <summary>Stands for 'null'.</summary>
    public const string Null = "<null>";

    private static readonly Lock Registering = new();
    private static volatile ILookup<(string Message, string Member), SecretShape> _registered = Enumerable
        .Empty<Root>()
        .ToLookup(root => root.Place, root => root.Shape);

    private readonly Dictionary<string, SecretShape> _types = new()
    {
        [Whole] = SecretShape.Whole,
        [Any] = new(),
        [Text] = SecretShape.Scalar(JsonValueKind.String),
        [Number] = SecretShape.Scalar(JsonValueKind.Number),
        [Flag] = SecretShape.Scalar(JsonValueKind.True, JsonValueKind.False),
        [Null] = SecretShape.Scalar(JsonValueKind.Null),
    };
    private readonly List<Root> _roots = [];

    private QapiSecrets() { }

    /// <summary>Adds the secrets of a schema, which <paramref name="describe"/> lists.</summary>
    public static void Register(Action<QapiSecrets> describe)
    {
        var schema = new QapiSecrets();
        describe(schema);
        lock (Registering)
        {
            _registered = _registered
                .SelectMany(shapes => shapes, (shapes, shape) => new Root(shapes.Key, shape))
                .Concat(schema._roots)
                .ToLookup(root => root.Place, root => root.Shape);
        }
    }

    /// <summary>Gives the type of a command's "arguments" or "return", or of an event's "data".</summary>
    public void Message(string name, string member, string type) =>
        _roots.Add(new((name, member), SecretShape.Holding(member, Named(type))));

    /// <summary>Gives the type of a member of a struct or a union.</summary>
    public void Member(string owner, string name, string type) => Named(owner).Members[name] = Named(type);

    /// <summary>Gives the type of a list's items.</summary>
    public void Item(string list, string type) => Named(list).Item = Named(type);

    /// <summary>Gives a union's discriminator, and its values with spaces between them.</summary>
    public void Tag(string union, string name, string values) => Named(union).Tag = (name, [.. values.Split(' ')]);

    /// <summary>Gives the type of a union's branch.</summary>
    public void Branch(string union, string value, string type) => Named(union).Branches[value] = Named(type);

    /// <summary>Gives the type of an alternate's branch.</summary>
    public void Branch(string alternate, JsonValueKind kind, string type) => Named(alternate).Kinds[kind] = Named(type);

    /// <summary>The shapes of a whole message, for the secrets under one of its members.</summary>
    internal static IEnumerable<SecretShape> Of(string name, string member) => _registered[(name, member)];

    private SecretShape Named(string type) =>
        _types.TryGetValue(type, out var shape) ? shape : _types[type] = new() { IsComplete = true };

    private sealed record Root((string Message, string Member) Place, SecretShape Shape);
}
