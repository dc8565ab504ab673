namespace Qapi.Compiler.Text;

/// <summary>Path arithmetic on text alone. Results use '/', so output is the same on every system.</summary>
internal static class Paths
{
    public static bool IsWindows => Path.DirectorySeparatorChar == '\\';

    /// <summary>Whether an exception is one of the ways in which a file operation reports a bad path or disk.</summary>
    public static bool IsFileError(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    public static bool IsRooted(string path) =>
        path.HasPrefix("/") || (IsWindows && (path.HasPrefix("\\") || path.HasAt(1, ":")));

    /// <summary>The folder part with its final '/', or "" if there is none.</summary>
    public static string Folder(string path) => path.Substring(0, LastSeparator(path) + 1);

    public static string FileName(string path) => path.Substring(LastSeparator(path) + 1);

    /// <summary>The file name without its last extension.</summary>
    public static string Stem(string path)
    {
        var name = FileName(path);
        var dot = name.LastIndexOf('.');
        return dot > 0 ? name.Substring(0, dot) : name;
    }

    /// <summary>Removes "." and empty parts, and each ".." that follows a folder name.</summary>
    public static string Normalize(string path)
    {
        path = IsWindows ? path.Replace('\\', '/') : path;
        var root =
            IsWindows && path.HasPrefix("//") ? "//"
            : path.HasPrefix("/") ? "/"
            : "";
        var parts = new List<string>();
        foreach (var part in path.Split('/'))
        {
            if (part == ".." && parts.Count > 0 && parts[parts.Count - 1] != "..")
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else if (part is not ("" or ".") && !(part == ".." && root.Length > 0))
            {
                parts.Add(part);
            }
        }

        return root + string.Join("/", parts);
    }

    /// <summary>The way from a folder to a path. Both are absolute, or relative to the same place.</summary>
    public static string Relative(string folder, string path)
    {
        var from = Normalize(folder).Split(['/'], StringSplitOptions.RemoveEmptyEntries);
        var to = Normalize(path).Split(['/'], StringSplitOptions.RemoveEmptyEntries);
        var comparison = IsWindows ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        var common = 0;
        while (common < from.Length && common < to.Length && from[common].Equals(to[common], comparison))
        {
            common++;
        }

        // No relative path leads to another drive.
        return common == 0 && IsWindows && IsRooted(path)
            ? Normalize(path)
            : string.Join("/", Enumerable.Repeat("..", from.Length - common).Concat(to.Skip(common)));
    }

    private static int LastSeparator(string path) =>
        Math.Max(path.LastIndexOf('/'), IsWindows ? path.LastIndexOf('\\') : -1);
}
