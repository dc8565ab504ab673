using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing;

/// <summary>The references of one compilation, and what comparing a schema with them takes in any language.</summary>
internal sealed class Library
{
    private readonly List<Reference> _references;
    private readonly ISourceProvider _sources;
    private readonly bool _mayShare;
    private readonly HashSet<(string Code, SourceFile? File)> _warned = [];

    public Library(
        CompilerOptions options,
        IEnumerable<Reference> given,
        ISourceProvider sources,
        DiagnosticBag diagnostics
    )
    {
        _sources = sources;
        _mayShare = options.Share;
        Diagnostics = diagnostics;
        Inputs = [.. options.References];
        var named = options.References.Select(path => Reference.Load(path, sources, diagnostics.Add));
        _references = [.. named.OfType<Reference>(), .. given];
    }

    public DiagnosticBag Diagnostics { get; }

    public Fingerprints Fingerprints { get; } = new();

    /// <summary>The manifests and headers that were read.</summary>
    public List<string> Inputs { get; }

    public IEnumerable<string> SearchPath => _references.SelectMany(each => each.Manifest.SearchPath).Distinct();

    /// <summary>The references to borrow from in a language, each once and after those that it needs.</summary>
    public List<Reference> In(Languages language) =>
        [
            .. _references
                .Where(each => _mayShare && each.Languages.HasFlag(language))
                .OrderBy(each => each.Manifest.Needs.Count)
                .ThenBy(each => !each.IsLinked)
                .GroupBy(each =>
                    (each.Manifest.Title, language == Languages.C ? each.Manifest.Id : each.Manifest.Folder)
                )
                .Select(same => same.First()),
        ];

    /// <summary>A reference's offers, each with the definition that has its name here.</summary>
    public List<(Definition Definition, Offer Offer)> Pair(
        Dictionary<string, Definition> definitions,
        Manifest manifest,
        IEnumerable<Offer> offers
    )
    {
        var pairs = new List<(Definition, Offer)>();
        foreach (var offer in offers)
        {
            if (definitions.TryGetValue(offer.Name, out var definition))
            {
                pairs.Add((definition, offer));

                // Unrelated main files often have one name, such as qapi-schema.json.
                if (
                    definition.Module.IncludedAt is not null
                    && offer.Kind != OfferKind.Borrowed
                    && !Fingerprints.Match(definition, offer)
                    && Fingerprints.Of(definition).Name == offer.File.Name
                )
                {
                    Warn(Errors.CopyDiffers(definition.Module.IncludedAt, offer.File.Name, manifest.Title));
                }
            }
        }

        return pairs;
    }

    /// <summary>Reports a warning once for each place or, if it is about a definition, once for its file.</summary>
    public void Warn(Diagnostic warning, bool perFile = false)
    {
        if (_warned.Add((perFile ? warning.Code : warning.Message, warning.Span?.File)))
        {
            Diagnostics.Add(warning);
        }
    }

    /// <summary>A generated file of a reference, or null after reporting why it cannot be read.</summary>
    public byte[]? Read(Manifest manifest, string file)
    {
        if (manifest.Files is { } files)
        {
            return files.First(each => each.Path == file).Bytes;
        }

        var path = Paths.Normalize($"{manifest.Folder}/{file}");
        Inputs.Add(path);
        try
        {
            return _sources.Read(path);
        }
        catch (IOException e)
        {
            Diagnostics.Add(Errors.BadManifest(path, e.Message));
            return null;
        }
    }
}
