namespace Qapi.Compiler.Text;

/// <summary>The decoded text of one schema file, with LF line ends.</summary>
internal sealed class SourceFile(string path, string text, SourceSpan? includedAt = null)
{
    private List<int>? _lineStarts;

    /// <summary>The path to show to the user.</summary>
    public string Path { get; } = path;

    public string Text { get; } = text;

    /// <summary>The include directive that first named this file.</summary>
    public SourceSpan? IncludedAt { get; } = includedAt;

    public SourceSpan Span(int start, int end) => new(this, start, end);

    public int LineEnd(int offset)
    {
        var end = Text.IndexOf('\n', offset);
        return end < 0 ? Text.Length : end;
    }

    public int LineStart(int offset) => offset == 0 ? 0 : Text.LastIndexOf('\n', offset - 1) + 1;

    public int SkipIndent(int offset)
    {
        while (offset < Text.Length && Text[offset] is ' ' or '\t' or '\u00A0')
        {
            offset++;
        }

        return offset;
    }

    /// <summary>Whether the line above the one with this offset is a comment.</summary>
    public bool FollowsComment(int offset) =>
        LineStart(offset) is > 0 and var line && Text.HasAt(SkipIndent(LineStart(line - 1)), "#");

    /// <summary>The line and column of an offset, both counted from 1.</summary>
    public (int Line, int Column) Position(int offset)
    {
        _lineStarts ??= FindLineStarts();
        var found = _lineStarts.BinarySearch(offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line + 1, offset - _lineStarts[line] + 1);
    }

    private List<int> FindLineStarts()
    {
        var starts = new List<int> { 0 };
        for (var at = Text.IndexOf('\n'); at >= 0; at = Text.IndexOf('\n', at + 1))
        {
            starts.Add(at + 1);
        }

        return starts;
    }
}
