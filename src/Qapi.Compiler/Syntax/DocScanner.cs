using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>Finds the doc comments in the gap between two expressions.</summary>
internal static class DocScanner
{
    /// <summary>Reads 10.2's layout, in which "##" lines come in pairs.</summary>
    public static List<DocBlock> ScanStrictly(SourceSpan gap, DiagnosticBag diagnostics)
    {
        var blocks = new List<DocBlock>();
        if (IsInterrupted(gap))
        {
            Open(blocks, gap).IsDamaged = true;
            return blocks;
        }

        DocBlock? open = null;
        foreach (var comment in Comments(gap))
        {
            var text = gap.File.Text;
            if (text.HasAt(comment.Start, "##"))
            {
                if (comment.End - comment.Start > 2)
                {
                    diagnostics.Add(Errors.DocFrame(comment, "'##' must stand alone on its line"));
                }

                open = open is null ? Open(blocks, comment) : null;
            }
            else if (open is not null)
            {
                if (comment.End - comment.Start > 1 && text[comment.Start + 1] != ' ')
                {
                    diagnostics.Add(Errors.DocFrame(comment, "put a space after the '#'"));
                }

                open.Lines.Add(Line(comment));
            }
        }

        if (open is not null)
        {
            blocks.ForEach(block => block.IsDamaged = true);
            diagnostics.Add(MissingFrameLine(gap));
        }

        return blocks;
    }

    /// <summary>Reads any release's layout. Old schemas lose and gain "##" lines, so each one starts a block.</summary>
    public static List<DocBlock> ScanLeniently(SourceSpan gap)
    {
        var blocks = new List<DocBlock>();
        DocBlock? open = null;
        foreach (var comment in Comments(gap))
        {
            if (gap.File.Text.HasAt(comment.Start, "##"))
            {
                open = Open(blocks, comment);
            }
            else if (open is not null && Line(comment) is var line && (open.Lines.Count > 0 || !line.IsBlank))
            {
                open.Lines.Add(line);
            }
        }

        return blocks;
    }

    /// <summary>
    /// Whether a comment line in the gap starts with "@name", as a doc comment's heading does, or a slip may hide one.
    /// </summary>
    public static bool HasHeading(SourceSpan gap, string name)
    {
        var text = gap.File.Text;
        var marked = false;
        foreach (var comment in Comments(gap))
        {
            if (text.HasAt(comment.Start, "##"))
            {
                marked = true;
            }
            else if (marked && Line(comment) is { IsBlank: false } line)
            {
                if (IsHeading(line, name))
                {
                    return true;
                }

                marked = false;
            }
        }

        return IsInterrupted(gap);
    }

    /// <summary>Whether the gap ends inside a doc comment.</summary>
    public static bool IsLeftOpen(SourceSpan gap) => Comments(gap, "##").Count() % 2 == 1;

    /// <summary>The fault of a doc comment that lacks a "##", in a gap before a definition or before none.</summary>
    public static Diagnostic? FindUnclosed(SourceSpan gap, string? definition)
    {
        if (IsLeftOpen(gap))
        {
            return MissingFrameLine(gap);
        }

        // Two comments that both lack their last line look like one.
        return
            definition is not null
            && Comments(gap, "##").LastOrDefault() is { } opener
            && ScanLeniently(gap.File.Span(opener.Start, gap.End)) is [var last]
            && IsOf(last, definition)
            ? Errors.DocFrame(opener, "end it with a line '##'")
            : null;
    }

    public static bool IsOf(DocBlock block, string name) => block.Lines is [var first, ..] && IsHeading(first, name);

    private static bool IsHeading(DocLine line, string name) =>
        line.Text.TrimStart() is var text
        && text.HasPrefix("@")
        && text.HasAt(1, name)
        && (text.Length == name.Length + 1 || text[name.Length + 1] is ':' or ' ');

    private static bool IsFrameLine(SourceSpan comment) => comment.File.Text.HasAt(comment.Start, "##");

    /// <summary>
    /// Whether the gap has text that is no comment. That has been reported, and may be part of a doc comment.
    /// </summary>
    private static bool IsInterrupted(SourceSpan gap)
    {
        var file = gap.File;
        for (var at = gap.Start; at < gap.End; at++)
        {
            var c = file.Text[at];
            if (c == '#')
            {
                at = file.LineEnd(at);
            }
            else if (!char.IsWhiteSpace(c) && !Characters.IsInvisible(c))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Blames the first run of adjacent comment lines in which a "##" lacks its pair.</summary>
    private static Diagnostic MissingFrameLine(SourceSpan gap)
    {
        var runs = new List<List<SourceSpan>>();
        foreach (var comment in Comments(gap))
        {
            if (runs.Count == 0 || !gap.File.FollowsComment(comment.Start))
            {
                runs.Add([]);
            }

            runs[runs.Count - 1].Add(comment);
        }

        var run = runs.First(lines => lines.Count(IsFrameLine) % 2 == 1);
        return run.Count > 1 && !IsFrameLine(run[0]) && IsFrameLine(run[run.Count - 1])
            ? Errors.DocFrame(run[0], "start it with a line '##'")
            : Errors.DocFrame(run.Last(IsFrameLine), "end it with a line '##'");
    }

    private static DocBlock Open(List<DocBlock> blocks, SourceSpan opener)
    {
        blocks.Add(new DocBlock(opener));
        return blocks[blocks.Count - 1];
    }

    private static IEnumerable<SourceSpan> Comments(SourceSpan gap, string mark = "#")
    {
        var file = gap.File;
        for (var at = gap.Start; at < gap.End; at++)
        {
            if (file.Text[at] == '#')
            {
                var start = at;
                at = file.LineEnd(at);
                if (file.Text.HasAt(start, mark))
                {
                    yield return file.Span(start, at);
                }
            }
        }
    }

    private static DocLine Line(SourceSpan comment)
    {
        var source = comment.File.Text;
        var start = comment.Start + (source.HasAt(comment.Start, "# ") ? 2 : 1);
        var text = source.Substring(start, comment.End - start).TrimEnd();
        return new DocLine(text, comment.File.Span(start, start + text.Length));
    }
}
