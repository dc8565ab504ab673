using System.Globalization;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing;

/// <summary>Identifies a schema file by its text, wherever it lies and however its lines end.</summary>
/// <param name="Hash">Decides whether two files are the same.</param>
/// <param name="Name">The file's name, which serves only to notice a copy that differs.</param>
internal sealed record Fingerprint(string Hash, string Name)
{
    /// <summary>For QType and its array, which are generated with a schema though no file defines them.</summary>
    public static Fingerprint Builtin { get; } = new("builtin", "");

    /// <summary>It guards against accidents only.</summary>
    public static string HashOf(string text) => Fnv.Hash(text).ToString("x16", CultureInfo.InvariantCulture);
}

/// <summary>Hashes each of a schema's files once, and only on demand.</summary>
internal sealed class Fingerprints
{
    private readonly Dictionary<SourceFile, Fingerprint> _known = [];

    public Fingerprint Of(Definition definition)
    {
        if (definition.Span?.File is not { } file)
        {
            return Fingerprint.Builtin;
        }

        if (!_known.TryGetValue(file, out var print))
        {
            _known.Add(file, print = new Fingerprint(Fingerprint.HashOf(file.Text), Paths.FileName(file.Path)));
        }

        return print;
    }

    public bool Match(Definition definition, Offer offer) => Of(definition).Hash == offer.File.Hash;
}
