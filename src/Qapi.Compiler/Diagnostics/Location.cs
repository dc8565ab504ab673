using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

/// <summary>A range of a schema file. Lines and columns count from 1, and the end is exclusive.</summary>
public sealed class Location
{
    internal Location(SourceSpan span)
    {
        Span = span;
        (Line, Column) = span.File.Position(span.Start);
        (EndLine, EndColumn) = span.File.Position(span.End);
    }

    /// <summary>The file. It is relative if the schema's path was.</summary>
    public string Path => Span.File.Path;

    /// <summary>The line of the first character.</summary>
    public int Line { get; }

    /// <summary>The column of the first character.</summary>
    public int Column { get; }

    /// <summary>The line of the end.</summary>
    public int EndLine { get; }

    /// <summary>The column after the last character.</summary>
    public int EndColumn { get; }

    internal SourceSpan Span { get; }

    /// <summary>The place as <c>file:line:column</c>.</summary>
    public override string ToString() => $"{Path}:{Line}:{Column}";
}
