using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C.Linking;

/// <summary>
/// The names that 0.2.0 added to the headers that every program includes. A program of 0.1.0 may have its own use for
/// one, and no header can serve both. So a macro hides them all, and the line that a compiler quotes names that macro.
/// </summary>
internal static class NewerNames
{
    public const string Switch = "QAPI_NAMES_OF_0_1";
    public const string BeginHeader = "newer-begin.h";
    public const string EndHeader = "newer-end.h";

    private const string Cure = $" /* If this name is yours, define {Switch} for every source. */";

    private static readonly string[] Declarers = ["typedef ", "extern ", "q_api ", "#define ", "} "];

    private static readonly HashSet<string> Macros = Ascii.Words(
        "ERRP_GUARD QAPI_FROM_JSON QAPI_TO_JSON qobject_from_jsonf_nofail"
    );

    public static SortedSet<string> All { get; } =
        new(Ascii.Words(Resources.Read("newer-names.txt")), StringComparer.Ordinal);

    public static bool IsMacro(string name) => Macros.Contains(name);

    /// <summary>What the runtime's thing is called while the names are hidden.</summary>
    public static string Hidden(string name) => "qapi_newer_" + name;

    /// <summary>The lines before code that uses the names.</summary>
    /// <param name="folder">Where the runtime's headers are.</param>
    /// <param name="fields">The names by which the code means fields of the schema's structs.</param>
    public static string Begin(string folder, IEnumerable<string> fields) =>
        OnRequest($"#include \"{folder}{BeginHeader}\"\n" + string.Concat(fields.Select(name => $"#undef {name}\n")));

    public static string End(string folder) => OnRequest($"#include \"{folder}{EndHeader}\"\n");

    public static string BeginText() =>
        $"/* With {Switch}, this stands before code that uses the runtime's newer names. */\n"
        + OnRequest(
            string.Concat(
                All.Select(name =>
                    $"#pragma push_macro(\"{name}\")\n#undef {name}\n"
                    + (IsMacro(name) ? "" : $"#define {name} {Hidden(name)}\n")
                )
            )
        );

    public static string EndText() =>
        $"/* Gives the program back what {BeginHeader} has taken. */\n"
        + OnRequest(string.Concat(All.Select(name => $"#undef {name}\n#pragma pop_macro(\"{name}\")\n")));

    /// <summary>A public header of the runtime, in which the names can be hidden.</summary>
    public static string Enclose(string header)
    {
        if (!All.Any(header.Contains))
        {
            return header;
        }

        // From the line after the guard's definition, to the guard's end.
        var start = header.IndexOf('\n', header.IndexOf("\n#define ", StringComparison.Ordinal) + 1) + 1;
        var end = header.LastIndexOf("#endif", StringComparison.Ordinal);
        var text = new StringBuilder(header, 0, start, header.Length).Append(Begin("", []));
        foreach (var line in header.Substring(start, end - start - 1).Split('\n'))
        {
            var at = line.HasSuffix(" \\") ? line.Length - 2 : line.Length;
            text.Append(Declares(line) ? line.Insert(at, Cure) : line).Append('\n');
        }

        return text.Append(End("")).Append(header, end, header.Length - end).ToString();
    }

    private static string OnRequest(string lines) => $"#ifdef {Switch}\n{lines}#endif\n";

    /// <summary>A declaration's name is the word before its first bracket or its semicolon.</summary>
    private static bool Declares(string line)
    {
        var end = line.IndexOfAny(['(', '[', '{', ';']);
        return end > 0
            && Declarers.Any(line.HasPrefix)
            && All.Contains(line.Substring(0, end).TrimEnd().Split(' ', '*').Last());
    }
}
