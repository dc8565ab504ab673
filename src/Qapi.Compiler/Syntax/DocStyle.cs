using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>10.2's rules on the length of doc lines and the space between sentences.</summary>
internal static class DocStyle
{
    private const int LongestLine = 70;

    public static void Check(DocBlock block, DiagnosticBag diagnostics)
    {
        var inLiteral = false;
        int? literalIndent = null;
        foreach (var line in block.Lines.Where(line => !line.IsBlank))
        {
            if (line.Text == ".. qmp-example::" || line.Text.TrimStart() == "::")
            {
                (inLiteral, literalIndent) = (true, null);
            }
            else if (inLiteral)
            {
                literalIndent ??= line.Indent;
                inLiteral = line.Indent >= literalIndent;
            }

            if (!inLiteral)
            {
                CheckLength(line, diagnostics);
                CheckSentences(line, diagnostics);
            }
        }
    }

    private static void CheckLength(DocLine line, DiagnosticBag diagnostics)
    {
        const int Room = LongestLine - 2;
        if (line.Text.Length > Room && line.Text.Count(c => !char.IsLowSurrogate(c)) > Room && !IsLoneUrl(line.Text))
        {
            diagnostics.Add(Errors.DocLongLine(line.Part(Room, line.Text.Length), LongestLine));
        }
    }

    private static bool IsLoneUrl(string line) =>
        line.TrimStart(' ') is var text
        && text.IndexOf(' ') < 0
        && (text.HasPrefix("http://") || text.HasPrefix("https://") || text.HasPrefix("ftp://"));

    private static void CheckSentences(DocLine line, DiagnosticBag diagnostics)
    {
        var text = line.Text;
        for (var at = 0; at + 2 < text.Length; at++)
        {
            if (
                text[at] is '.' or '!' or '?'
                && text[at + 1] == ' '
                && (Ascii.IsUpper(text[at + 2]) || Ascii.IsDigit(text[at + 2]) || text[at + 2] == '(')
                && !text.HasAt(at - 3, "e.g.")
                && !EndsListNumber(line, at)
            )
            {
                diagnostics.Add(Errors.DocSentenceSpace(line.Part(at, at + 3)));
            }
        }
    }

    private static bool EndsListNumber(DocLine line, int at) =>
        at > 0 && line.Text[at] == '.' && Ascii.IsDigit(line.Text[at - 1]) && at - 1 == line.Indent;
}
