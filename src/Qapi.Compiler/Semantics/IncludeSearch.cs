using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Looks through the search path for an include that is not beside its includer.</summary>
internal sealed class IncludeSearch(ISourceProvider sources, IReadOnlyList<string> folders)
{
    public IReadOnlyList<string> Folders { get; } = folders;

    /// <summary>Paths that held no file. One that appears there would be included in place of a later one.</summary>
    public List<string> Misses { get; private init; } = [];

    private IReadOnlyList<string> Preferred { get; init; } = [];

    private Func<string, bool> IsUnwanted { get; init; } = _ => false;

    /// <summary>
    /// A search that starts with other folders. It tries them also for a file that is beside its includer, if that
    /// file is unwanted.
    /// </summary>
    public IncludeSearch Preferring(IReadOnlyList<string> preferred, Func<string, bool> isUnwanted) =>
        new(sources, [.. preferred, .. Folders])
        {
            Misses = Misses,
            Preferred = preferred,
            IsUnwanted = isUnwanted,
        };

    /// <summary>Null if the file to use is at <paramref name="beside"/>, or nowhere.</summary>
    public string? Find(string beside, string name) =>
        Folders.Count == 0 ? null
        : !Has(beside) ? In(Folders, name)
        : Preferred.Count > 0 && IsUnwanted(beside) ? In(Preferred, name)
        : null;

    private string? In(IEnumerable<string> places, string name) =>
        places.Select(folder => $"{folder.Replace('\\', '/')}/{name}").FirstOrDefault(Has);

    private bool Has(string path)
    {
        var exists = sources.Exists(path);
        Misses.AddRange(exists ? [] : [path]);
        return exists;
    }
}
