using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Sharing;

/// <summary>
/// Decides which definitions' C comes from references. C has one namespace, and a header declares a whole module, so a
/// reference's types are taken all together or not at all.
/// </summary>
internal sealed class CImports
{
    private readonly Library _library;
    private readonly CompilerOptions _options;
    private readonly List<Reference> _taken = [];
    private readonly Dictionary<Definition, (Manifest Owner, string Place)> _borrowed = [];
    private readonly Dictionary<Definition, string> _prefixes = [];

    /// <param name="schema">The schema that borrows.</param>
    /// <param name="options">Its options.</param>
    /// <param name="library">Its references.</param>
    /// <param name="isConditional">Whether a type may stay inside its #if, given how this schema uses it.</param>
    public CImports(Schema schema, CompilerOptions options, Library library, Func<Definition, bool> isConditional)
    {
        _library = library;
        _options = options;
        var references = options.Runtime == CRuntime.Qemu ? [] : library.In(Languages.C);
        if (references.Count > 0)
        {
            Choose(schema.Definitions.ToDictionary(definition => definition.Name), references, isConditional);
        }

        if (_taken.Count > 0 && options.Runtime == CRuntime.Bundled)
        {
            RuntimeOwner = references
                .OrderBy(reference => !reference.IsLinked)
                .Where(reference => reference.Manifest.SymbolPrefix == options.SymbolPrefix)
                .FirstOrDefault(reference => reference.Manifest.Runtime.Count > 0);
            if (RuntimeOwner?.Manifest is { } owner)
            {
                foreach (var part in Emit.C.RuntimeFiles.Each(options.Parts & ~owner.Parts))
                {
                    library.Diagnostics.Add(Errors.PartIsNotShared(part, owner.Title));
                }
            }
        }

        // Everything in here is stable under ordinary edits, as a new id recompiles whatever uses it.
        var first = schema.Definitions.FirstOrDefault(definition => !Has(definition) && definition is not ArrayType);
        Id = Fingerprint
            .HashOf(string.Join("\n", [options.Prefix, schema.Modules[0].Path, first?.Author.Name ?? "", .. Needs]))
            .Substring(8);
    }

    /// <summary>This schema's own id.</summary>
    public string Id { get; }

    public IReadOnlyList<string> Needs => _taken.ConvertAll(reference => reference.Manifest.Id);

    /// <summary>The reference whose runtime serves in place of this schema's.</summary>
    public Reference? RuntimeOwner { get; }

    /// <summary>The events whose numbers borrowed senders have compiled in, in the order of those.</summary>
    public IReadOnlyList<string> Events { get; private set; } = [];

    /// <summary>The sources of types and messages that nobody else compiles for this schema's program.</summary>
    public List<string> Sources { get; } = [];

    /// <summary>A reference that has <see cref="Sources"/>, or the runtime, and is not linked by itself.</summary>
    public Manifest? Unlinked =>
        _taken.Append(RuntimeOwner).FirstOrDefault(each => each is { IsLinked: false })?.Manifest;

    /// <summary>Another project's event that goes to the qapi_event_emit() of another Prefix, and that Prefix.</summary>
    public (string Name, string Prefix)? ForeignEvent =>
        _borrowed
            .Where(each => each.Key is Event && each.Value.Owner.Files is null && !HasOurPrefix(each.Value.Owner))
            .Select(each => ((string, string)?)(each.Key.Name, each.Value.Owner.Prefix))
            .FirstOrDefault();

    public bool Has(Definition definition) => _borrowed.ContainsKey(definition);

    /// <summary>The Prefix of the first schema to have a message, which names its handler in them all.</summary>
    public string PrefixOf(Message message) => _prefixes.TryGetValue(message, out var first) ? first : _options.Prefix;

    /// <summary>The Prefix of the schema that has generated a message's function.</summary>
    public string DefinerOf(Message message) => Has(message) ? _borrowed[message].Owner.Prefix : _options.Prefix;

    /// <summary>Whether a type is this schema's array of a borrowed type, which its siblings may make too.</summary>
    public bool IsMergeable(Definition definition) =>
        definition is ArrayType array && !Has(array) && Has(array.Element);

    /// <summary>The header, among <see cref="Headers"/>, that declares a borrowed type.</summary>
    public string HeaderOf(SchemaType type) => CopyOf(_borrowed[type].Owner, _borrowed[type].Place);

    /// <summary>Copies of the references' headers, whose own names this schema's headers may have too.</summary>
    public List<GeneratedFile> Headers() =>
        [
            .. from reference in _taken
            from header in reference.Manifest.Headers
            let bytes = _library.Read(reference.Manifest, header)
            where bytes is not null
            select new GeneratedFile(CopyOf(reference.Manifest, header), FileRole.CHeader, bytes),
        ];

    /// <summary>The features in an order that agrees with the masks in the borrowed tables.</summary>
    public IReadOnlyList<Feature> Renumber(IReadOnlyList<Feature> features)
    {
        var own = features.ToDictionary(feature => feature.Name);

        // The last reference has itself kept to the order of those that it needs.
        var theirs = Enumerable.Reverse(_taken).SelectMany(reference => reference.Manifest.Features);
        return
        [
            .. theirs
                .Concat(features.Select(feature => feature.Name))
                .Distinct()
                .Select(name => own.TryGetValue(name, out var known) ? known : new Feature(new("feature", name), null)),
        ];
    }

    private static string CopyOf(Manifest owner, string header) => $"qapi-shared/{owner.Id}/{header}";

    private void Choose(
        Dictionary<string, Definition> definitions,
        List<Reference> references,
        Func<Definition, bool> isConditional
    )
    {
        var pairs = references.ConvertAll(each => _library.Pair(definitions, each.Manifest, each.Manifest.C));
        var reasons = pairs.ConvertAll(each =>
            each.Where(pair => _library.Fingerprints.Match(pair.Definition, pair.Offer))
                .Select(pair => pair.Definition)
                .Where(definition => definition is SchemaType || _options.Server)
                .FirstOrDefault(definition => definition.Span is not null)
        );
        var needed = new HashSet<string>(
            references.Where((_, i) => reasons[i] is not null).SelectMany(each => each.Manifest.Needs)
        );
        for (var i = 0; i < references.Count; i++)
        {
            var manifest = references[i].Manifest;
            if (reasons[i] is null && !needed.Contains(manifest.Id))
            {
                continue;
            }

            if ((UnityObstacle(references[i]) ?? Obstacle(manifest, pairs[i], isConditional)) is not { } obstacle)
            {
                Take(references[i], pairs[i]);
            }
            else if (reasons[i] is { } wanted)
            {
                _library.Warn(Errors.CannotShareC(wanted.Span!, wanted.Author, manifest.Title, obstacle));
            }
        }
    }

    /// <summary>Such a source would bring a second qmp_init_marshal(), or ask for handlers that nobody has.</summary>
    private string? UnityObstacle(Reference reference) =>
        reference.Manifest.IsOneServer && (!reference.IsLinked || (_options.Server && HasOurPrefix(reference.Manifest)))
            ? "its Unity puts its types into one source with its commands; set Server=\"false\" or drop Unity there"
            : null;

    private bool HasOurPrefix(Manifest manifest) =>
        Text.Ascii.Fold(manifest.Prefix) == Text.Ascii.Fold(_options.Prefix);

    private string? Obstacle(
        Manifest manifest,
        List<(Definition Definition, Offer Offer)> pairs,
        Func<Definition, bool> isConditional
    )
    {
        if (manifest.Needs.Except(Needs).Any())
        {
            return "it uses the C of another schema, which is not shared with this one";
        }

        foreach (var (definition, offer) in pairs.Where(pair => pair.Definition is SchemaType))
        {
            if (!_library.Fingerprints.Match(definition, offer))
            {
                return $"it has another type named '{offer.Name}'";
            }

            if (offer.Kind == OfferKind.Conditional && !isConditional(definition))
            {
                return $"it has '{offer.Name}' only under its 'if', and this schema uses that type elsewhere too";
            }

            if (offer.Kind != OfferKind.Mergeable && _borrowed.TryGetValue(definition, out var first))
            {
                return $"{Errors.Quote(first.Owner.Title)} has generated '{offer.Name}' too";
            }
        }

        return Needs.Contains(manifest.Id) ? "another reference has generated the same" : null;
    }

    private void Take(Reference reference, List<(Definition Definition, Offer Offer)> pairs)
    {
        var manifest = reference.Manifest;
        _taken.Add(reference);
        if (manifest.SymbolPrefix != _options.SymbolPrefix)
        {
            _library.Diagnostics.Add(
                Errors.SymbolPrefixDiffers(_options.SymbolPrefix, manifest.SymbolPrefix, manifest.Title, isShared: true)
            );
        }

        foreach (var (type, offer) in pairs.Where(pair => pair.Definition is SchemaType && !Has(pair.Definition)))
        {
            _borrowed.Add(type, (manifest, offer.Place));
        }

        // A source is linked whole, and would ask for the handlers of commands that this schema has left out.
        var offered = manifest.C.ToLookup(offer => offer.Place);
        var sources = new List<string>(manifest.Sources);
        var messages = pairs.Where(pair =>
            pair.Definition is Message
            && !Has(pair.Definition)
            && _library.Fingerprints.Match(pair.Definition, pair.Offer)
        );
        foreach (var (message, _) in messages.Where(pair => !_prefixes.ContainsKey(pair.Definition)))
        {
            _prefixes.Add(message, manifest.Prefix);
        }

        foreach (var source in _options.Server ? messages.GroupBy(pair => pair.Offer.Place) : [])
        {
            var isWhole = source.Count() == offered[source.Key].Count();
            if (isWhole && (source.First().Definition is Command || Agree(manifest)))
            {
                sources.Add(source.Key);
                source.ToList().ForEach(pair => _borrowed[pair.Definition] = (manifest, source.Key));
            }
        }

        Sources.AddRange(reference.IsLinked ? [] : sources.Select(source => $"{manifest.Folder}/{source}"));
    }

    /// <summary>With one prefix there is one qapi_event_emit(), so senders must agree on the numbers.</summary>
    private bool Agree(Manifest manifest)
    {
        if (!HasOurPrefix(manifest))
        {
            return true;
        }

        if (Events.Zip(manifest.Events, (ours, theirs) => ours != theirs).Contains(true))
        {
            return false;
        }

        Events = manifest.Events.Count > Events.Count ? manifest.Events : Events;
        return true;
    }
}
