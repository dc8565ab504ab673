using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Sharing;

/// <summary>
/// Decides which definitions' C# comes from references. One does if just one reference has generated it from the same
/// text, and all the types that it uses are here what they were there.
/// </summary>
internal sealed class CSharpImports
{
    private readonly Dictionary<Definition, (Manifest Owner, string Place)> _borrowed = [];

    public CSharpImports(Schema schema, Library library)
    {
        var manifests = library.In(Languages.CSharp).ConvertAll(reference => reference.Manifest);
        if (manifests.Count == 0)
        {
            return;
        }

        var definitions = schema
            .Definitions.Concat(schema.Builtins.Definitions)
            .Where(definition => definition is not (ArrayType or BuiltinType))
            .ToDictionary(definition => definition.Name);
        var places = new Dictionary<Manifest, Dictionary<Definition, string>>();
        var disputed = new List<Definition>();
        foreach (var manifest in manifests)
        {
            var same = library
                .Pair(definitions, manifest, manifest.CSharp)
                .FindAll(pair => library.Fingerprints.Match(pair.Definition, pair.Offer));
            places[manifest] = [];
            same.ForEach(pair => places[manifest][pair.Definition] = pair.Offer.Place);
            var owned = same.FindAll(pair => pair.Offer.Kind != OfferKind.Borrowed);
            if (owned.Exists(pair => pair.Definition.Span is not null))
            {
                owned.ForEach(pair => Claim(pair.Definition, manifest, pair.Offer.Place, disputed, library));
            }
        }

        disputed.ForEach(definition => _borrowed.Remove(definition));
        DropMisfits(places);

        var events = new HashSet<string>(_borrowed.Keys.OfType<Event>().Select(@event => @event.Name));
        HasAllEvents =
            events.Count > 0
            && manifests.TrueForAll(manifest => manifest.CSharp.Count == 0 || events.IsSupersetOf(manifest.Events));
    }

    /// <summary>Whether events are borrowed, and no reference has one that this schema lacks.</summary>
    public bool HasAllEvents { get; }

    public bool IsEmpty => _borrowed.Count == 0;

    public bool Has(Definition definition) => _borrowed.ContainsKey(definition);

    public Manifest? OwnerOf(Definition definition) =>
        _borrowed.TryGetValue(definition, out var found) ? found.Owner : null;

    /// <summary>The full name of a borrowed type or event, or of a borrowed command's class. Else null.</summary>
    public string? PlaceOf(Definition definition) =>
        _borrowed.TryGetValue(definition, out var found) && found.Place.Length > 0 ? found.Place : null;

    private static List<Definition> UsedBy(Definition definition)
    {
        var used = new List<Definition>();
        Uses.Visit(definition, (_, reference) => used.Add((reference.Type as ArrayType)?.Element ?? reference.Type));
        return used.FindAll(type => type is not BuiltinType);
    }

    private void Claim(Definition definition, Manifest owner, string place, List<Definition> disputed, Library library)
    {
        if (!_borrowed.TryGetValue(definition, out var first))
        {
            _borrowed.Add(definition, (owner, place));
        }
        else if (definition.Span is { } span)
        {
            disputed.Add(definition);
            library.Warn(Errors.TwoOwners(span, definition.Author, first.Owner.Title, owner.Title), perFile: true);
        }
    }

    private void DropMisfits(Dictionary<Manifest, Dictionary<Definition, string>> places)
    {
        var uses = _borrowed.Keys.SelectMany(user => UsedBy(user).Select(type => (User: user, Type: type))).ToList();
        var users = uses.ToLookup(use => use.Type, use => use.User);
        var pending = new Stack<Definition>(
            uses.Where(use =>
                    !_borrowed.TryGetValue(use.Type, out var here)
                    || !places[_borrowed[use.User].Owner].TryGetValue(use.Type, out var there)
                    || here.Place != there
                )
                .Select(use => use.User)
        );
        while (pending.Count > 0)
        {
            var misfit = pending.Pop();
            foreach (var user in _borrowed.Remove(misfit) ? users[misfit] : [])
            {
                pending.Push(user);
            }
        }

        // Every schema has QType, so it is borrowed only for the sake of what uses it.
        foreach (var builtin in _borrowed.Keys.Where(definition => definition.Span is null).ToList())
        {
            if (!users[builtin].Any(_borrowed.ContainsKey))
            {
                _borrowed.Remove(builtin);
            }
        }
    }
}
