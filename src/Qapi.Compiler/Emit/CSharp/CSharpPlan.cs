using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Decides which types a schema's C# has, and the names of all that lies directly in its namespace.</summary>
internal sealed class CSharpPlan
{
    // The types of the namespaces that a client has open, and the members that a type cannot share its name with.
    private static readonly HashSet<string> Reserved =
    [
        .. Ascii.Words(Resources.Read("system-types.txt")),
        .. CSharpNames.ObjectMembers,
        "IsKnown",
        "Q",
        "WireName",
        "WireNames",
        "WriteValue",
    ];

    // A connection's own methods would hide extension methods of these names.
    private static readonly string[] ConnectionMethods =
    [
        "Connect",
        "ConnectToPipe",
        "Dispose",
        "Execute",
        "ReadEvents",
        "ReadRawEvents",
        "WaitForEvent",
    ];

    private readonly Dictionary<Definition, string> _names = [];

    public CSharpPlan(Schema schema, CompilerOptions options, Library library, DiagnosticBag diagnostics)
    {
        Imports = new CSharpImports(schema, library);
        Schema = schema;
        Options = options;
        Namespace = CSharpNames.EscapeParts(options.Namespace);

        var prefix = CSharpNames.Pascal(options.Prefix);
        var types = new Scope(Reserved);
        var methods = new Scope(ConnectionMethods);
        CommandsClass = types.Claim(prefix + "QapiCommands");
        EventsMethod = prefix.Length == 0 ? "ReadEvents" : methods.Claim($"Read{prefix}Events");

        // The types that the schema names come first, so that they keep their names.
        foreach (var type in NamedTypes().Concat(UsedUnnamedTypes()))
        {
            var name = TypeName(type);
            _names.Add(type, types.Claim(Reserved.Contains(name) ? "Qapi" + name : name));
        }

        foreach (var message in schema.Definitions.OfType<Message>())
        {
            var name = CSharpNames.Pascal(message.Name);
            _names.Add(message, message is Command ? methods.Claim(name) : types.Claim(name + "Event"));
        }

        CheckSize(diagnostics);
    }

    public Schema Schema { get; }

    public CompilerOptions Options { get; }

    public CSharpImports Imports { get; }

    /// <summary>The definitions that have a name in C#, be they generated here or borrowed.</summary>
    public IEnumerable<Definition> Named => _names.Keys;

    /// <summary>As C# spells it, or "" for the global one.</summary>
    public string Namespace { get; }

    public string Access => Options.InternalAccess ? "internal" : "public";

    public string CommandsClass { get; }

    /// <summary>The method that reads the schema's events, without "Async".</summary>
    public string EventsMethod { get; }

    /// <summary>The full names of the generated types, which no other schema of a project may have.</summary>
    public IEnumerable<string> Symbols =>
        _names
            .Where(named => IsGenerated(named.Key))
            .SelectMany(named =>
                named.Key is Event
                    ? [named.Value, CommandsClass]
                    : new[] { named.Key is Command ? CommandsClass : named.Value }
            )
            .Select(name => $"{Namespace}.{name}".TrimStart('.'));

    /// <summary>
    /// The members of a command or an event that lists them itself, or has none. Null if it names a type.
    /// </summary>
    public static IReadOnlyList<Member>? InlineMembers(Message message) =>
        message.Data?.Type switch
        {
            null => [],
            ObjectType { IsImplicit: true } data => data.AllMembers(),
            _ => null,
        };

    /// <summary>The plan that a schema would have on its own, for where only its names are wanted.</summary>
    public static CSharpPlan OfNames(Schema schema, CompilerOptions options)
    {
        var unheard = new DiagnosticBag();
        return new(
            schema,
            options,
            new Library(options with { References = [] }, [], new DiskSources(), unheard),
            unheard
        );
    }

    /// <summary>The model may have doc comments just for the manual.</summary>
    public Documentation? DocsOf(Definition definition) =>
        Options.Documentation ? definition.Heading.Documentation : null;

    public bool IsGenerated(Definition definition) =>
        _names.ContainsKey(definition) && Imports.PlaceOf(definition) is null;

    /// <summary>The name of a type or an event, or of a command's method without "Async".</summary>
    public string NameOf(Definition definition) =>
        definition is not Command && Imports.PlaceOf(definition) is { } place
            ? place.Substring(place.LastIndexOf('.') + 1)
            : _names[definition];

    /// <summary>The name that a definition has here, or would have if it were not borrowed.</summary>
    public string OwnNameOf(Definition definition) => _names[definition];

    /// <summary>The full name of a type or an event, or of a command's class. It is "" if there is none.</summary>
    public string PlaceOf(Definition definition) =>
        Imports.PlaceOf(definition)
        ?? (
            _names.TryGetValue(definition, out var name)
                ? $"{Namespace}.{(definition is Command ? CommandsClass : name)}".TrimStart('.')
                : ""
        );

    /// <summary>Whether a definition is borrowed from a namespace other than this and the global one.</summary>
    public bool IsElsewhere(Definition definition) =>
        Imports.PlaceOf(definition) is { } place
        && place.LastIndexOf('.') is > 0 and var dot
        && place.Substring(0, dot) != Namespace;

    /// <summary>How code names a type or an event, in full if the plain name could mean something else.</summary>
    public string Mention(Definition definition, bool inFull) =>
        inFull || !IsGenerated(definition) ? "global::" + PlaceOf(definition) : _names[definition];

    private static string TypeName(SchemaType type) =>
        Ascii.IsUpper(type.Name[0]) && type.Name.All(Ascii.IsLetterOrDigit)
            ? type.Name
            : CSharpNames.Pascal(type.Name.HasPrefix("q_obj_") ? type.Name.Substring("q_obj_".Length) : type.Name);

    private IEnumerable<SchemaType> NamedTypes() =>
        Schema.Definitions.OfType<SchemaType>().Where(type => type is not ArrayType && !type.IsImplicit);

    /// <summary>QType, and the implicit types that are not just a list of members to put somewhere else.</summary>
    private List<SchemaType> UsedUnnamedTypes()
    {
        var used = new List<SchemaType>();
        foreach (var definition in Schema.Definitions)
        {
            Uses.Visit(definition, (user, reference) =>
            {
                var type = (reference.Type as ArrayType)?.Element ?? reference.Type;
                var isSpread =
                    reference == (user as Message)?.Data
                    || (definition is ObjectType { Variants: not null } && user is not Member);
                if (type is EnumType { Span: null } || (type.IsImplicit && !isSpread))
                {
                    used.Add(type);
                }
            });
        }

        return [.. used.Distinct()];
    }

    /// <summary>Every value of a discriminator gets a class, which reads and writes all its members.</summary>
    private void CheckSize(DiagnosticBag diagnostics)
    {
        var members = 0L;
        foreach (var union in Schema.Definitions.OfType<ObjectType>().Where(type => type.Variants is not null))
        {
            members +=
                ((long)union.Variants!.TagType.Values.Count * union.AllMembers().Count)
                + union.Branches.Sum(branch => (long)((ObjectType)branch.Type).AllMembers().Count);
            if (members > Limits.ExpandedMembers)
            {
                diagnostics.Add(
                    Errors.PastLimit(
                        union.Span!,
                        "the number of members in all branches of unions",
                        Limits.ExpandedMembers,
                        "split the schema"
                    )
                );
                return;
            }
        }
    }
}
