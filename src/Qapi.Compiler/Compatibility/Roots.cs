using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>Finds the definitions from which a comparison starts.</summary>
/// <param name="only">The patterns of Only.</param>
/// <param name="old">The older side. If it has no commands and events, it describes files.</param>
internal sealed class Roots(IReadOnlyList<string> only, Schema old)
{
    private readonly HashSet<string> _names = [.. only];
    private readonly List<Wildcard> _wildcards =
    [
        .. only.Where(pattern => pattern.Contains('*')).Select(pattern => new Wildcard(pattern)),
    ];

    public bool AreSelected => only.Count > 0;

    /// <summary>The types that a user has named.</summary>
    public static IEnumerable<SchemaType> Types(Schema schema) =>
        schema.Definitions.OfType<SchemaType>().Where(type => type is { IsImplicit: false } and not ArrayType);

    public static bool HasMessages(Schema schema) => schema.Definitions.OfType<Message>().Any();

    public List<Message> Messages(Schema schema) => [.. schema.Definitions.OfType<Message>().Where(IsSelected)];

    public List<SchemaType> TypesNamedInFull(Schema schema) =>
        [.. Types(schema).Where(type => _names.Contains(type.Name))];

    /// <summary>
    /// The types of files. One that another root reaches is compared where it stands, so that it may be renamed or
    /// give members to a base. It is a root as well only if Only has its full name.
    /// </summary>
    public List<SchemaType> Formats(Schema schema) =>
        AreSelected ? Outermost(schema, Messages(schema))
        : HasMessages(old) ? []
        : Outermost(schema, []);

    /// <summary>The types of a main file that would be formats, but for the messages of its includes.</summary>
    public List<SchemaType> OvershadowedFormats(Schema schema, SourceFile main)
    {
        var hasOnlyTypes = Types(schema).Any(IsInMain) && !Messages(schema).Exists(IsInMain);
        return hasOnlyTypes && !AreSelected && HasMessages(old)
            ? Outermost(schema, Messages(schema)).FindAll(IsInMain)
            : [];

        bool IsInMain(Definition definition) => definition.Span?.File == main;
    }

    private List<SchemaType> Outermost(Schema schema, List<Message> messages)
    {
        var named = TypesNamedInFull(schema);
        var reached = Uses.Reach([.. messages, .. named]);

        // A type that the first pass keeps can be reached only from those that it keeps later.
        var candidates = Unreached(Types(schema).Where(IsSelected), [.. reached]);
        var outermost = Unreached(Enumerable.Reverse(candidates), reached);
        return [.. named, .. Enumerable.Reverse(outermost)];
    }

    private static List<SchemaType> Unreached(IEnumerable<SchemaType> types, HashSet<Definition> reached)
    {
        var kept = new List<SchemaType>();
        foreach (var type in types.Where(type => !reached.Contains(type)))
        {
            kept.Add(type);
            Uses.Reach([type], reached);
        }

        return kept;
    }

    private bool IsSelected(Definition definition) =>
        !AreSelected
        || _names.Contains(definition.Name)
        || _wildcards.Exists(pattern => pattern.Matches(definition.Name));
}
