using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>A JSON-like value. The span of an object or array is its opening bracket.</summary>
internal abstract class Node(SourceSpan span)
{
    public SourceSpan Span { get; } = span;
}

internal sealed class StringNode(SourceSpan span, string value) : Node(span)
{
    public string Value { get; } = value;
}

internal sealed class BoolNode(SourceSpan span, bool value) : Node(span)
{
    public bool Value { get; } = value;
}

/// <summary>A value that has been reported already. Later stages say nothing more about it.</summary>
internal sealed class ErrorNode(SourceSpan span) : Node(span);

internal sealed class ArrayNode(SourceSpan span, IReadOnlyList<Node> items) : Node(span)
{
    public IReadOnlyList<Node> Items { get; } = items;
}

internal sealed class Property(StringNode key, Node value)
{
    public StringNode Key { get; } = key;

    public Node Value { get; } = value;
}

internal sealed class ObjectNode(SourceSpan span, IReadOnlyList<Property> properties) : Node(span)
{
    public IReadOnlyList<Property> Properties { get; } = properties;

    /// <summary>The offset after its closing brace.</summary>
    public int End { get; set; }

    /// <summary>Whether a property was dropped, because its key appears twice.</summary>
    public bool HasDuplicates { get; set; }

    public Property? Find(string key)
    {
        for (var i = 0; i < Properties.Count; i++)
        {
            if (Properties[i].Key.Value == key)
            {
                return Properties[i];
            }
        }

        return null;
    }
}

/// <summary>One top-level expression.</summary>
/// <param name="Body">Null if a syntax error made the parser give up on it.</param>
/// <param name="Extent">All of its text.</param>
/// <param name="Comments">The white space and comments before it.</param>
internal sealed record Expression(ObjectNode? Body, SourceSpan Extent, SourceSpan Comments);

/// <summary>A parsed file. One that ends inside a definition or a comment may have been cut short.</summary>
internal sealed record SyntaxTree(IReadOnlyList<Expression> Expressions, SourceSpan TrailingComments, bool IsCutShort);
