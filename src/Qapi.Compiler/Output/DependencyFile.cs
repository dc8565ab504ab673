using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output;

/// <summary>Writes a rule in the syntax that Make and Ninja read.</summary>
internal static class DependencyFile
{
    /// <summary>
    /// Each included file also gets an empty rule, so that deleting it rebuilds, and does not stop Make.
    /// </summary>
    public static byte[] Format(IEnumerable<string> targets, IReadOnlyList<string> inputs)
    {
        var text = new StringBuilder(string.Join(" \\\n", targets.Select(target => Escape(target, isTarget: true))));
        text.Append(':');
        foreach (var input in inputs)
        {
            text.Append(" \\\n  ").Append(Escape(input, isTarget: false));
        }

        text.Append('\n');
        foreach (var input in inputs.Skip(1))
        {
            // Ninja refuses an escaped '%' here. Make then reads a pattern, which fits the file if it has a recipe.
            var recipe = input.IndexOf('%') < 0 ? "" : " ;";
            text.Append('\n').Append(Escape(input, isTarget: false)).Append(':').Append(recipe).Append('\n');
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static string Escape(string path, bool isTarget)
    {
        var text = new StringBuilder();
        for (var i = 0; i < path.Length; i++)
        {
            var c = path[i];
            text.Append(
                c switch
                {
                    '\\' when Paths.IsWindows => "/",
                    ':' when Paths.IsWindows && i == 1 => ":",
                    '$' => "$$",
                    '%' when isTarget => "\\%",
                    ' ' or '#' or ':' => "\\" + c,

                    // Make has no escape for these, and a wildcard still finds the file. Ninja then always rebuilds.
                    '=' or ';' or '|' or '*' or '[' or '\\' or < ' ' => "?",
                    '(' when path.HasSuffix(")") => "?",
                    _ => c.ToString(),
                }
            );
        }

        return text.ToString();
    }
}
