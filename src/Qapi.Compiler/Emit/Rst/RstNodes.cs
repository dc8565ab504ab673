namespace Qapi.Compiler.Emit.Rst;

internal enum InlineKind
{
    Text,
    Literal,
    Strong,
    Emphasis,

    /// <summary>"@name": a part of the definition, or in older comments another definition.</summary>
    Mention,

    /// <summary>A name in single backquotes.</summary>
    Reference,

    /// <summary>An address on the web, with the scheme http, https or ftp.</summary>
    Link,
}

/// <summary>A run of text without its markers. Only a link has an address.</summary>
internal sealed record Inline(InlineKind Kind, string Text, string Address = "");

internal abstract record Block;

internal sealed record Paragraph(List<Inline> Inlines) : Block;

/// <param name="Style">The same for all headings of one level.</param>
/// <param name="Inlines">Its text.</param>
internal sealed record Title(string Style, List<Inline> Inlines) : Block;

/// <summary>Lines that keep their layout.</summary>
internal sealed record Literal(string Text) : Block
{
    public bool HasMessages => RstBlocks.StartsMessage(Text.TrimStart());
}

/// <param name="First">The first item's number, or null for bullets.</param>
/// <param name="Items">The blocks of each item.</param>
internal sealed record ItemList(int? First, List<List<Block>> Items) : Block;

/// <summary>A directive, such as a note or an example.</summary>
/// <param name="Name">The directive's.</param>
/// <param name="Label">The word that introduces it, or "".</param>
/// <param name="Caption">The title that the comment gives it.</param>
/// <param name="Body">Its content.</param>
internal sealed record Aside(string Name, string Label, List<Inline> Caption, List<Block> Body) : Block
{
    public const string Example = "qmp-example";
}
