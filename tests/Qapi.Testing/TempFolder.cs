namespace Qapi.Testing;

/// <summary>A folder outside the checkout, which is deleted in the end.</summary>
public sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("qapi-").FullName;

    public string this[string relative] => Path.GetFullPath(Path.Combine(Root, relative));

    public string Write(string relative, string text) => Write(relative, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string relative, byte[] bytes)
    {
        var path = this[relative];
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public string Read(string relative) => File.ReadAllText(this[relative]);

    public void Replace(string relative, string old, string replacement)
    {
        var text = Read(relative);
        Write(
            relative,
            text.Contains(old, StringComparison.Ordinal)
                ? text.Replace(old, replacement, StringComparison.Ordinal)
                : throw new ArgumentException($"'{relative}' does not have '{old}'.")
        );
    }

    /// <summary>Copies files of the checkout, without what builds have left among them.</summary>
    public void CopyFromRepository(string from, string to)
    {
        var source = Repository.PathOf(from);
        foreach (var file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
        {
            var relative = Path.GetRelativePath(source, file);
            if (!relative.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj" or "generated"))
            {
                Write(Path.Combine(to, relative), File.ReadAllBytes(file));
            }
        }
    }

    /// <summary>The files under a folder, relative to it, with '/' and in order. None if it does not exist.</summary>
    public List<string> Files(string relative = ".") =>
        !Directory.Exists(this[relative])
            ? []
            :
            [
                .. Directory
                    .EnumerateFiles(this[relative], "*", SearchOption.AllDirectories)
                    .Select(file => Path.GetRelativePath(this[relative], file).Replace('\\', '/'))
                    .Order(StringComparer.Ordinal),
            ];

    public Dictionary<string, string> Contents(string relative) =>
        Files(relative).ToDictionary(file => file, file => Read(Path.Combine(relative, file)));

    public Dictionary<string, DateTime> Times(string relative) =>
        Files(relative)
            .ToDictionary(file => file, file => File.GetLastWriteTimeUtc(this[Path.Combine(relative, file)]));

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
