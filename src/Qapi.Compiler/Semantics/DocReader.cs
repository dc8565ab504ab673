using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Pairs doc comments with definitions. Comments are parsed only if the dialect or the output needs them.
/// </summary>
internal sealed class DocReader(CheckContext context, bool keepText)
{
    /// <summary>Reads the comments before a definition, and returns its doc comment if it has one.</summary>
    public DocComment? Read(SourceSpan comments, Subject definition, SourceSpan name)
    {
        if (context.Rules.StrictDocs)
        {
            return ReadStrictly(comments, definition, name);
        }

        if (context.Pragmas.DocRequired && !DocScanner.HasHeading(comments, definition.Name))
        {
            context.DocPairing.AddUndocumented(definition, name, comments);
        }

        var block =
            keepText || context.WarnsOfDocs
                ? DocScanner.ScanLeniently(comments).Find(each => DocScanner.IsOf(each, definition.Name))
                : null;
        return block is null ? null : new DocParser(block, diagnostics: null) { KeepsText = keepText }.Parse();
    }

    /// <summary>Checks comments that no definition follows.</summary>
    public void CheckUnattached(SourceSpan comments)
    {
        if (context.Rules.StrictDocs)
        {
            DocScanner.ScanStrictly(comments, context.Diagnostics).ForEach(CheckUnattached);
        }
    }

    public List<OutlineItem> Outline(List<(SourceSpan Span, string? Definition)> comments)
    {
        var outline = new List<OutlineItem>();
        foreach (var (span, definition) in keepText ? comments : [])
        {
            // Where the "##" lines do not pair, free text cannot be told from an ordinary comment.
            var faults = new DiagnosticBag();
            outline.AddRange(
                DocScanner
                    .ScanStrictly(span, faults)
                    .Where(block =>
                        !faults.HasErrors
                        && block.Lines.Find(line => !line.IsBlank)?.Text.TrimStart().HasPrefix("@") == false
                    )
                    .Select(block => new OutlineItem(
                        string.Join("\n", block.Lines.Select(line => line.Text)),
                        IsDefinition: false
                    ))
            );
            outline.AddRange(definition is null ? [] : [new OutlineItem(definition, IsDefinition: true)]);
        }

        return outline;
    }

    public Documentation? ToModel(DocComment? comment) =>
        comment is null || !keepText
            ? null
            : new Documentation(
                comment.Text.ToString().Trim(),
                Texts(comment.Members),
                Texts(comment.Features),
                Texts(comment.Sections)
            );

    private static Dictionary<string, string> Texts(Dictionary<string, DocPart> parts) =>
        parts.ToDictionary(part => part.Key, part => part.Value.Text);

    private DocComment? ReadStrictly(SourceSpan comments, Subject definition, SourceSpan name)
    {
        var blocks = DocScanner.ScanStrictly(comments, context.Diagnostics);
        if (blocks.Count == 0)
        {
            if (context.Pragmas.DocRequired)
            {
                context.DocPairing.AddUndocumented(definition, name, comments);
            }

            return null;
        }

        var block = blocks[blocks.Count - 1];
        blocks.GetRange(0, blocks.Count - 1).ForEach(CheckUnattached);
        if (block.IsDamaged)
        {
            return null;
        }

        DocStyle.Check(block, context.Diagnostics);
        if (block.Lines is [var first, ..] && context.DocPairing.AddMismatch(first, definition, name))
        {
            return null;
        }

        var heading = $"@{definition.Name}:";
        if (block.Lines.Count == 0 || block.Lines[0].Text != heading)
        {
            context.Report(
                Errors.DocMisplaced(
                    block.Lines.Count == 0 ? block.Opener : block.Lines[0].Span,
                    $"the doc comment just before {definition} must start with the line {Errors.Quote(heading)}"
                )
            );
            return null;
        }

        return new DocParser(block, context.Diagnostics).Parse();
    }

    private void CheckUnattached(DocBlock block)
    {
        if (block.IsDamaged)
        {
            return;
        }

        DocStyle.Check(block, context.Diagnostics);
        if (block.Lines is [var first, ..] && first.Text.HasPrefix("@"))
        {
            context.DocPairing.AddOrphan(first);
            return;
        }

        foreach (var line in block.Lines.Where(line => line.DescribedName is not null))
        {
            context.Report(
                Errors.DocMisplaced(
                    line.Span,
                    "a description belongs in a definition's doc comment, whose first line is '@Name:'"
                )
            );
        }
    }
}
