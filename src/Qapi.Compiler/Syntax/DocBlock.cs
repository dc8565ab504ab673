using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>One line of a doc comment, without its "# " and its trailing space.</summary>
internal sealed class DocLine(string text, SourceSpan span)
{
    public string Text { get; } = text;

    /// <summary>Where <see cref="Text"/> stands.</summary>
    public SourceSpan Span { get; } = span;

    public bool IsBlank => Text.Length == 0;

    public int Indent => Text.Length - Text.TrimStart().Length;

    /// <summary>The name in a line of the form "@name: text", or null.</summary>
    public string? DescribedName =>
        Text.HasPrefix("@") && Text.IndexOf(':') is > 0 and var colon ? Text.Substring(1, colon - 1) : null;

    public SourceSpan Part(int start, int end) => Span.File.Span(Span.Start + start, Span.Start + end);
}

/// <summary>The lines from one "##" to the next.</summary>
internal sealed class DocBlock(SourceSpan opener)
{
    public SourceSpan Opener { get; } = opener;

    public List<DocLine> Lines { get; } = [];

    /// <summary>Whether its frame was reported as malformed, which leaves its meaning in doubt.</summary>
    public bool IsDamaged { get; set; }
}
