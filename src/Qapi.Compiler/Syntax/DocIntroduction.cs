namespace Qapi.Compiler.Syntax;

/// <summary>
/// The text that QEMU 11.1 lets a definition's comment start with: on the line "@name:", or indented directly under it.
/// </summary>
internal sealed class DocIntroduction
{
    private readonly int _indent;
    private readonly int _end;

    public DocIntroduction(List<DocLine> lines)
    {
        var heading = lines[0];
        Lead = heading.DescribedName is { } name ? heading.Text.Substring(name.Length + 2).Trim() : "";
        _indent = lines.Count > 1 ? lines[1].Indent : 0;
        _end = lines.FindIndex(1, line => !line.IsBlank && line.Indent < _indent) is >= 0 and var end
            ? end
            : lines.Count;
    }

    /// <summary>What follows the name on its own line.</summary>
    public string Lead { get; }

    /// <summary>The text of the comment's line at an index, less the introduction's indentation.</summary>
    public string TextOf(DocLine line, int index) => index < _end ? line.Text.Substring(_indent) : line.Text;
}
