using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Looks through the search path for an include that is not beside its includer.</summary>
internal sealed class IncludeSearch(ISourceProvider sources, IReadOnlyList<string> folders)
{
    public IReadOnlyList<string> Folders { get; } = folders;

    /// <summary>Paths that held no file. One that appears there would be included in place of a later one.</summary>
    public List<string> Misses { get; } = [];

    /// <summary>Null if the file is at <paramref name="beside"/>, or nowhere.</summary>
    public string? Find(string beside, string name) =>
        Folders.Count == 0 || Has(beside)
            ? null
            : Folders.Select(folder => $"{folder.Replace('\\', '/')}/{name}").FirstOrDefault(Has);

    private bool Has(string path)
    {
        var exists = sources.Exists(path);
        Misses.AddRange(exists ? [] : [path]);
        return exists;
    }
}
