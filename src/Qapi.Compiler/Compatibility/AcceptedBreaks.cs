using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>The file that lists the breaks that are meant: one on each line, as its error words it.</summary>
internal static class AcceptedBreaks
{
    public static string Beside(string schemaPath) =>
        $"{Paths.Folder(schemaPath)}{Paths.Stem(schemaPath)}.accepted.txt";

    /// <summary>Marks the findings that the file accepts, and warns of its other lines.</summary>
    public static void Apply(SourceFile file, ChangeLog log, DiagnosticBag diagnostics)
    {
        List<Finding> findings = [.. log.Changes.Where(change => change.IsBreak), .. log.Gaps];
        var byLine = findings
            .SelectMany(finding => new[] { (finding.Line, finding), (Line: finding.WideLine, finding) })
            .ToLookup(each => each.Line, each => each.finding);
        var unmatched = new List<(string Line, SourceSpan Span)>();
        for (var start = 0; start < file.Text.Length; start = file.LineEnd(start) + 1)
        {
            var written = file.Text.Substring(start, file.LineEnd(start) - start).Split('#')[0].TrimEnd();
            var line = string.Join(" ", written.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            foreach (var finding in byLine[line])
            {
                finding.IsAccepted = true;
            }

            if (line.Length > 0 && !byLine.Contains(line))
            {
                unmatched.Add((line, file.Span(start, start + written.Length)));
            }
        }

        var open = findings.Where(finding => !finding.IsAccepted).Select(finding => finding.Line);
        foreach (var (line, span) in unmatched)
        {
            diagnostics.Add(Errors.NothingToAccept(span, diagnostics.Suggest(line, open)));
        }
    }
}
