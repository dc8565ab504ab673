using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit;

/// <summary>Makes the paths of schema files fit for the names of generated files.</summary>
internal static class FileNames
{
    /// <summary>Replaces what could end an #include or a comment, and what Windows forbids in a name.</summary>
    public static string Safe(string path)
    {
        var safe = path.ToCharArray();
        for (var i = 0; i < safe.Length; i++)
        {
            if (
                char.IsControl(safe[i])
                || safe[i] is '"' or '\\' or '?' or '*' or ':' or '<' or '>' or '|' or '\u2028' or '\u2029'
            )
            {
                safe[i] = '_';
            }
        }

        return new string(safe);
    }

    /// <summary>Keeps a path inside the output folder, by writing "__" for each leading "..".</summary>
    public static string Inside(string path) =>
        path.HasPrefix("../")
            ? string.Join("/", path.Split('/').Select(part => part == ".." ? "__" : part))
            : path;
}
