using Qapi.Compiler.Compatibility;
using Qapi.Compiler.Emit.Rst;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.Html;

/// <summary>What all pages of a manual share: where each definition and each part stands, and what is new.</summary>
internal sealed class Manual
{
    private const int LongestFileName = 100;

    private static readonly HashSet<string> WindowsDevices = Ascii.Words(
        "con prn aux nul " + string.Concat(Enumerable.Range(0, 10).Select(digit => $"com{digit} lpt{digit} "))
    );

    private readonly Dictionary<string, Definition> _definitions = [];
    private readonly Dictionary<Definition, string> _paths = [];
    private readonly Dictionary<Definition, HashSet<string>> _partNames = [];
    private readonly Dictionary<string, List<Block>> _parsed = [];
    private readonly ChangeLog? _changes;
    private readonly HashSet<string> _oldNames;

    public Manual(Schema schema, CompilerOptions options, ChangeLog? changes)
    {
        Schema = schema;
        Prefix = options.Prefix;
        Title = Markup.Escape(options.Title.Length > 0 ? options.Title : Paths.Stem(schema.Modules[0].Path));
        _changes = changes is { NewIsServer: false } ? changes : null;
        _oldNames = [.. _changes?.Old.Schema.Definitions.Select(definition => definition.Name) ?? []];
        Pages = [.. schema.Definitions.Where(definition => definition is { IsImplicit: false } and not ArrayType)];

        // Where names ignore case, 'Ab' and 'AB' would be one file.
        var uses = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var definition in Pages)
        {
            var name = definition.Name.Substring(0, Math.Min(definition.Name.Length, LongestFileName));
            var stem = $"{Prefix}{Group(definition).ToLowerInvariant()}/{name}";
            var isDevice = WindowsDevices.Contains(name.Split('.')[0].ToLowerInvariant());
            var count = uses[stem] = uses.TryGetValue(stem, out var earlier) ? earlier + 1 : 1;
            _paths.Add(definition, count > 1 || isDevice ? $"{stem}~{count}.html" : stem + ".html");
            _definitions.Add(definition.Name, definition);
        }
    }

    public Schema Schema { get; }

    /// <summary>Starts the name of each file and folder at the top.</summary>
    public string Prefix { get; }

    /// <summary>As HTML.</summary>
    public string Title { get; }

    /// <summary>The definitions that have a page.</summary>
    public List<Definition> Pages { get; }

    public string IndexPath => Prefix + "index.html";

    public static string Group(Definition definition) =>
        definition switch
        {
            Command => "Commands",
            Event => "Events",
            _ => "Types",
        };

    public static string Kind(Definition definition) =>
        definition switch
        {
            Command => "command",
            Event => "event",
            EnumType => "enum",
            AlternateType => "alternate",
            ObjectType { Variants: not null } => "union",
            _ => "struct",
        };

    /// <summary>
    /// Starts the anchors of a definition's own parts. Anchors that are ours start with the reserved "q-".
    /// </summary>
    public static string AnchorStart(Definition definition) =>
        definition switch
        {
            Command => "arguments.",
            Event => "data.",
            _ => "",
        };

    /// <summary>
    /// The members, values or branches that the definition's own text lists, each with the type that has it.
    /// </summary>
    public static IEnumerable<(Named Part, Definition Owner)> OwnParts(Definition definition)
    {
        return definition switch
        {
            Message { Data.Type: { IsImplicit: true } data } => OwnParts(data),
            ObjectType type => (type.BaseType is { IsImplicit: true } inline ? OwnParts(inline) : []).Concat(
                type.OwnMembers.Select(Own)
            ),
            EnumType type => type.Values.Select(Own),
            AlternateType type => type.Branches.Select(Own),
            _ => [],
        };

        (Named, Definition) Own(Named part) => (part, definition);
    }

    public static string Description(Named part, Definition owner) =>
        owner.Heading.Documentation?.Members.TryGetValue(part.Name, out var text) == true ? text : "";

    public string AssetPath(string name) => $"{Prefix}assets/{name}";

    public bool HasPage(Definition definition) => _paths.ContainsKey(definition);

    public string PathOf(Definition definition) => _paths[definition];

    public Definition? Find(string name) => _definitions.TryGetValue(name, out var found) ? found : null;

    /// <summary>The definition on whose page an implicit type shows, or else the definition itself.</summary>
    public Definition Home(Definition definition) =>
        definition.IsImplicit ? Find(definition.Author.Name) ?? definition : definition;

    /// <summary>The path and the anchor of a part that a definition's page shows, or null.</summary>
    public string? PlaceOf(Definition definition, string part)
    {
        if (!_partNames.TryGetValue(definition, out var names))
        {
            var type = definition is Message message ? message.Data?.Type : definition;
            var parts =
                type is ObjectType members ? members.AllMembers()
                : type is null ? []
                : OwnParts(type).Select(each => each.Part);
            _partNames[definition] = names = [.. parts.Select(each => each.Name)];
        }

        return names.Contains(part) && HasPage(definition)
            ? $"{PathOf(definition)}#{AnchorStart(definition)}{part}"
            : null;
    }

    /// <summary>A text is parsed once, however many pages show it.</summary>
    public List<Block> Parse(string? text) =>
        text is null ? []
        : _parsed.TryGetValue(text, out var blocks) ? blocks
        : _parsed[text] = RstBlocks.Parse(text);

    /// <summary>Whether the baseline lacks it. A renamed type is not new.</summary>
    public bool IsNew(Named part) =>
        part is SchemaType type
            ? _changes is { Old.IsReply: false }
                && !_oldNames.Contains(type.Name)
                && !_changes.Successors.Contains(type)
            : _changes?.Additions.Contains(part) == true;
}
