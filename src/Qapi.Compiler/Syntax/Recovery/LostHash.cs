using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>Recognises the text of a comment that lacks its '#'.</summary>
internal static class LostHash
{
    private const int LongestLine = 200;

    /// <summary>Whether the rest of the line starts with a word, and reads like a sentence and not like code.</summary>
    public static bool IsProse(SourceFile file, int at)
    {
        var line = file.Text.Substring(at, Math.Min(file.LineEnd(at) - at, LongestLine)).Split('#')[0];
        var hasTwoWords = Enumerable
            .Range(1, Math.Max(0, line.Length - 2))
            .Any(i => line[i] == ' ' && Ascii.IsLetter(line[i - 1]) && Ascii.IsLetter(line[i + 1]));
        return line.Length > 0
            && (Ascii.IsLetter(line[0]) || line[0] == '@')
            && (hasTwoWords || line.IndexOfAny(['\'', '"', '}', ']']) < 0);
    }

    /// <summary>Whether a line that is no definition is a comment. It starts where the gap ends.</summary>
    public static bool IsComment(SourceSpan gap)
    {
        var (file, at) = (gap.File, gap.End);
        var isBelow = file.FollowsComment(at);
        var isAbove = file.Text.HasAt(file.SkipIndent(Math.Min(file.LineEnd(at) + 1, file.Text.Length)), "#");
        return file.Text[at] switch
        {
            // The examples in doc comments have JSON.
            '{' or '[' or '}' or ']' or '\'' or '"' or ',' => isBelow && isAbove && DocScanner.IsLeftOpen(gap),
            _ => isBelow || (isAbove && file.SkipIndent(file.LineStart(at)) == at) || IsProse(file, at),
        };
    }
}
