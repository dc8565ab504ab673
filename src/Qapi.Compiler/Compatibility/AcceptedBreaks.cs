using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>The file that lists the breaks that are meant: one on each line, as its error words it.</summary>
internal static class AcceptedBreaks
{
    public static string Beside(string schemaPath) =>
        $"{Paths.Folder(schemaPath)}{Paths.Stem(schemaPath)}.accepted.txt";

    /// <summary>Marks the changes that the file accepts, and warns of its other lines.</summary>
    public static void Apply(SourceFile file, IReadOnlyList<Change> changes, DiagnosticBag diagnostics)
    {
        var breaks = changes.Where(change => change.IsBreak).ToDictionary(change => change.Line);
        var unmatched = new List<(string Line, SourceSpan Span)>();
        for (var start = 0; start < file.Text.Length; start = file.LineEnd(start) + 1)
        {
            var written = file.Text.Substring(start, file.LineEnd(start) - start).Split('#')[0].TrimEnd();
            var line = string.Join(" ", written.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            if (breaks.TryGetValue(line, out var change))
            {
                change.IsAccepted = true;
            }
            else if (line.Length > 0)
            {
                unmatched.Add((line, file.Span(start, start + written.Length)));
            }
        }

        var open = breaks.Values.Where(change => !change.IsAccepted).Select(change => change.Line);
        foreach (var (line, span) in unmatched)
        {
            diagnostics.Add(Errors.NothingToAccept(span, diagnostics.Suggest(line, open)));
        }
    }
}
