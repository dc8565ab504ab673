using System.Text;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing;

/// <summary>A manifest as a file: one fact on each line, as a key and its fields with tabs between them.</summary>
internal static class ManifestText
{
    public const string Extension = ".qapi-manifest";

    /// <summary>A reader skips keys that it does not know, so this changes only when that would mislead it.</summary>
    private const string Format = "1";

    public static byte[] Write(Manifest manifest)
    {
        var text = new StringBuilder($"# {GeneratedFile.Marker}, for other schemas to share. Do not edit.\n");
        Line("format", Format);
        Line("id", manifest.Id);
        Line("title", manifest.Title);
        Line("prefix", manifest.Prefix);
        Each("symbol-prefix", manifest.SymbolPrefix.Length > 0 ? [manifest.SymbolPrefix] : []);
        Each("namespace", manifest.Namespace.Length > 0 ? [manifest.Namespace] : []);
        Line("folder", manifest.Folder);
        Each("search", manifest.SearchPath);
        Each("needs", manifest.Needs);
        Each("feature", manifest.Features);
        Each("event", manifest.Events);
        Each("header", manifest.Headers);
        Each("source", manifest.Sources);
        Each("runtime", manifest.Runtime);
        Each("sockets", manifest.Parts.HasFlag(RuntimeParts.Sockets) ? ["true"] : []);
        Each("client", manifest.Parts.HasFlag(RuntimeParts.Client) ? ["true"] : []);
        Each("unity", manifest.IsOneServer ? ["server"] : []);
        Offers("c", manifest.C);
        Offers("csharp", manifest.CSharp);
        manifest.Contents.ToList().ForEach(file => Line("pack", file.Source, file.Target));
        Line("end");
        return Encoding.UTF8.GetBytes(text.ToString());

        void Line(params string[] fields) => text.Append(string.Join("\t", fields.Select(Escape))).Append('\n');

        void Each(string key, IEnumerable<string> values) => values.ToList().ForEach(value => Line(key, value));

        void Offers(string key, IEnumerable<Offer> offers)
        {
            foreach (var offer in offers)
            {
                Line(key, offer.Name, offer.File.Hash, offer.File.Name, offer.Place, offer.Kind.ToString());
            }
        }
    }

    /// <summary>Reads a manifest, and makes its folders start from where <paramref name="path"/> does.</summary>
    /// <exception cref="IOException">It cannot be used. The message says why, for the user.</exception>
    public static Manifest Read(string path, ISourceProvider sources)
    {
        var lines = SourceDecoder
            .Decode(sources.Read(path))
            .Split('\n')
            .Select(line => Array.ConvertAll(line.Split('\t'), Uri.UnescapeDataString))
            .ToLookup(fields => fields[0]);
        if (!lines.Contains("format") || !lines.Contains("end"))
        {
            throw new IOException("it is not a manifest, or is cut short");
        }

        if (One("format", _ => true) != Format)
        {
            throw new IOException("a newer Qapi.Build has written it, so upgrade");
        }

        return new Manifest
        {
            Id = One("id", id => id.Length > 0 && id.All(Ascii.IsLetterOrDigit)),
            Title = One("title", _ => true),
            Prefix = One("prefix", _ => true),
            SymbolPrefix = lines.Contains("symbol-prefix") ? One("symbol-prefix", Ascii.IsIdentifier) : "",
            Namespace = lines.Contains("namespace") ? One("namespace", IsCSharpName) : "",
            Folder = Locate(One("folder", _ => true)),
            SearchPath = Each("search", _ => true).ConvertAll(Locate),
            Needs = Each("needs", _ => true),
            Features = Each("feature", IsName),
            Events = Each("event", IsName),
            Headers = Each("header", IsOutput),
            Sources = Each("source", IsOutput),
            Runtime = Each("runtime", IsOutput),
            Parts =
                (lines.Contains("sockets") ? RuntimeParts.Sockets : 0)
                | (lines.Contains("client") ? RuntimeParts.Client : 0),
            IsOneServer = lines.Contains("unity"),
            C = Offers("c", IsOutput),
            CSharp = Offers("csharp", IsCSharpName),
            Contents =
            [
                .. lines["pack"]
                    .Select(fields =>
                        fields.Length > 2 ? new PackedFile(Locate(fields[1]), fields[2]) : throw Damaged("pack")
                    ),
            ],
        };

        string Locate(string folder) =>
            Paths.Normalize(Paths.IsRooted(folder) ? folder : Paths.Folder(path) + folder) is { Length: > 0 } found
                ? found
                : ".";

        string One(string key, Func<string, bool> isValid) =>
            Each(key, isValid) is { Count: 1 } values ? values[0] : throw Damaged(key);

        List<string> Each(string key, Func<string, bool> isValid) =>
            [.. lines[key].Select(fields => fields.Length > 1 && isValid(fields[1]) ? fields[1] : throw Damaged(key))];

        List<Offer> Offers(string key, Func<string, bool> isPlace) =>
            [
                .. lines[key]
                    .Select(fields =>
                        fields.Length > 5 && isPlace(fields[4]) && Enum.TryParse<OfferKind>(fields[5], out var kind)
                            ? new Offer(fields[1], new Fingerprint(fields[2], fields[3]), fields[4], kind)
                            : throw Damaged(key)
                    ),
            ];
    }

    private static IOException Damaged(string key) => new($"a line with the key '{key}' is missing or damaged");

    private static bool IsName(string name) => name.Length > 0 && Ascii.Fold(name).All(Ascii.IsWord);

    private static bool IsCSharpName(string name) => name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '@');

    /// <summary>Such a path goes into an #include, and names a file that we write.</summary>
    private static bool IsOutput(string path) =>
        FileNames.Safe(path) == path && path.Split('/').All(part => part is not ("" or ".."));

    private static string Escape(string field) =>
        field.Replace("%", "%25").Replace("\t", "%09").Replace("\n", "%0A").Replace("\r", "%0D");
}
