using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Where a definition and its uses disagree on a name, the doc comment tells which is right. It is asked only after
/// an error, and in every dialect.
/// </summary>
internal sealed class DocWitness(IReadOnlyList<DefinitionSyntax> definitions)
{
    private ILookup<string, SourceSpan>? _comments;

    /// <summary>The name in the first line of the definition's doc comment.</summary>
    public string? HeadingOf(Subject definition) =>
        Comments(definition) is { } comments && DocPairing.LastHeading(comments) is { } heading
            ? DocPairing.NameIn(heading)
            : null;

    public bool Describes(Subject definition, string part) =>
        Comments(definition) is { } comments
        && DocScanner.ScanLeniently(comments).Exists(block => block.Lines.Exists(line => line.DescribedName == part));

    private SourceSpan? Comments(Subject definition)
    {
        _comments ??= definitions.ToLookup(syntax => ((StringNode)syntax.Head.Value).Value, syntax => syntax.Comments);
        return _comments[definition.Name].FirstOrDefault();
    }
}
