namespace Qapi.Compiler.Emit.C.Linking;

/// <summary>
/// What the runtime's public headers declare, read from the headers themselves. The parts on request always count, as a
/// schema's headers may be shared with one that has them.
/// </summary>
internal static class RuntimeNames
{
    // Those for Qt declare nothing unless the user asks for it.
    private static readonly (string Path, HeaderScanner Content)[] Headers =
    [
        .. RuntimeFiles
            .Headers()
            .Where(header => !Text.Ascii.HasPrefix(header.Path, "qapi/qt-"))
            .Select(header => (header.Path, new HeaderScanner(header.Text))),
    ];

    private static readonly HashSet<string> Names = [.. Headers.SelectMany(header => header.Content.Names)];

    /// <summary>The linker's names of the public functions and variables.</summary>
    public static SortedSet<string> Symbols { get; } =
        new(Headers.SelectMany(header => header.Content.Symbols).Select(Resolve), StringComparer.Ordinal);

    public static bool Contains(string name) => Names.Contains(name);

    /// <summary>A header that exists only on request is reached through the main one, which knows.</summary>
    public static IEnumerable<string> HeadersWith(string name) =>
        Headers
            .Where(header => header.Content.Words.Contains(name))
            .Select(header => RuntimeFiles.IsOnRequest(header.Path) ? RuntimeFiles.MainHeader : header.Path)
            .Distinct();

    private static string Resolve(string name) =>
        Headers
            .Select(header => header.Content.Synonyms.TryGetValue(name, out var other) ? other : null)
            .FirstOrDefault(other => other is not null)
        ?? name;
}
