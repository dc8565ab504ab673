using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Emit.CSharp;

namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>
/// Serves a project that looks for a type in the namespace of a reference, which has only borrowed that type. It gets an
/// alias where that changes nothing else, and otherwise a warning.
/// </summary>
internal sealed class PassedNames
{
    private readonly List<Borrowed> _aliased = [];

    public PassedNames(IReadOnlyList<Manifest> manifests, OwnCode code, Lazy<Declarations> referenced)
    {
        var lookup = new NameLookup(code, referenced);
        var offers = manifests.SelectMany(manifest => Of(manifest).Select(offer => (Manifest: manifest, Offer: offer)));
        foreach (var same in offers.GroupBy(each => (Name: WatchedNames.NameOf(each.Offer), each.Offer.Place)))
        {
            var (name, place) = same.Key;
            var borrowed = Borrowed.Of(name, same.Select(each => each.Manifest.Namespace), place);
            var use = lookup.FirstChanged(borrowed, Stand.Nothing);
            var isMissing = use is not null && lookup.IsMissing(borrowed, use);
            if (
                isMissing
                && !WatchedNames.IsMethod(name)
                && lookup.AllowsShortcut(borrowed)
                && !_aliased.Exists(other => other.Name == name)
            )
            {
                _aliased.Add(borrowed);
                use = null;
            }

            foreach (var (manifest, _) in same)
            {
                var copy = CodeScope.Join(manifest.Namespace, name);
                if ((code.FileWith(copy) ?? use?.File) is { } file)
                {
                    Warnings.Add((Errors.CopyIsGone(copy, borrowed.Place, manifest.Title), file));
                }
            }
        }
    }

    public List<(Diagnostic Warning, string File)> Warnings { get; } = [];

    /// <summary>What a reference has borrowed from another namespace than its own.</summary>
    public static IEnumerable<Offer> Of(Manifest manifest) =>
        manifest.CSharp.Where(offer =>
            offer is { Kind: OfferKind.Borrowed, Place.Length: > 0 }
            && manifest.Namespace.Length > 0
            && WatchedNames.Qualifier(offer.Place).Replace("@", "") != manifest.Namespace
        );

    /// <summary>The file of aliases, or null if none is needed.</summary>
    public byte[]? Emit()
    {
        var w = new CodeWriter();
        CSharpEmitter.Preamble(w, "for what references have borrowed");
        _aliased.ForEach(type => w.Line($"global using {type.Name} = global::{CSharpNames.EscapeParts(type.Place)};"));

        // A namespace in which everything is borrowed is not in the reference's assembly.
        foreach (var space in _aliased.SelectMany(type => type.Namespaces).Distinct())
        {
            w.Line($"\nnamespace {CSharpNames.EscapeParts(space)} {{ }}");
        }

        return _aliased.Count > 0 ? w.Take() : null;
    }
}
