using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>Lines that version control left behind: a merge conflict, or a diff.</summary>
internal sealed record PastedText(Diagnostic Error, int Start, int End)
{
    private const int MarkerLength = 7;

    // A diff keeps up to six unchanged lines between two changes.
    private const int MostContext = 6;

    private static readonly string[] DiffHeaders = ["@@ ", "diff --git ", "--- ", "+++ "];

    /// <summary>The first one that starts in the line of <paramref name="from"/> or in a later one.</summary>
    public static PastedText? Find(SourceFile file, int from, int to)
    {
        for (var line = file.LineStart(from); line < to; line = file.LineEnd(line) + 1)
        {
            var at = file.SkipIndent(line);
            if (Marker(file, at) is not null)
            {
                return new(Errors.MergeConflict(file.Span(at, file.LineEnd(at))), at, ConflictEnd(file, at));
            }

            if (StartsDiff(file, at))
            {
                return new(Errors.PastedDiff(file.Span(at, at + 1)), at, DiffEnd(file, at));
            }
        }

        return null;
    }

    private static char? Marker(SourceFile file, int at)
    {
        var text = file.Text;
        if (at == text.Length || text[at] is not ('<' or '|' or '=' or '>'))
        {
            return null;
        }

        // A longer row of '=' is the underline of a heading.
        var isMarker = text.HasAt(at, new string(text[at], MarkerLength));
        return isMarker && !(text[at] == '=' && text.HasAt(at + MarkerLength, "=")) ? text[at] : null;
    }

    /// <summary>The end of the last marker, as a half-resolved conflict may lack any of them.</summary>
    private static int ConflictEnd(SourceFile file, int start)
    {
        var last = start;
        for (
            var end = file.LineEnd(start);
            file.Text[last] != '>' && end < file.Text.Length;
            end = file.LineEnd(end + 1)
        )
        {
            var at = file.SkipIndent(end + 1);
            if (Marker(file, at) is { } marker)
            {
                if (marker == '<')
                {
                    break;
                }

                last = at;
            }
        }

        return file.LineEnd(last);
    }

    private static bool StartsDiff(SourceFile file, int at)
    {
        var text = file.Text;
        if (!text.HasAt(at, "+") && !text.HasAt(at, "-"))
        {
            return IsHeader(text, at);
        }

        // An indented '-' below a comment is the bullet of a list that lost its '#'.
        var next = file.SkipIndent(at + 1);
        var mayBeBullet = at > file.LineStart(at) && file.FollowsComment(at);
        return text.HasAt(next, "#")
            || (!mayBeBullet && (IsHeader(text, at) || next == text.Length || "{}[]'\"\n".IndexOf(text[next]) >= 0));
    }

    private static bool IsHeader(string text, int at) => Array.Exists(DiffHeaders, header => text.HasAt(at, header));

    private static int DiffEnd(SourceFile file, int start)
    {
        var text = file.Text;
        var last = file.LineEnd(start);
        for (var (end, context) = (last, 0); end < text.Length && context <= MostContext; context++)
        {
            var at = file.SkipIndent(end + 1);
            end = file.LineEnd(at);
            if (text.HasAt(at, "+") || text.HasAt(at, "-") || IsHeader(text, at))
            {
                (last, context) = (end, -1);
            }
        }

        return last;
    }
}
