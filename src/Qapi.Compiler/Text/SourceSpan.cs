namespace Qapi.Compiler.Text;

/// <summary>A range of a source file, from <paramref name="start"/> up to <paramref name="end"/>.</summary>
internal sealed class SourceSpan(SourceFile file, int start, int end)
{
    public SourceFile File { get; } = file;

    public int Start { get; } = start;

    public int End { get; } = end;
}
