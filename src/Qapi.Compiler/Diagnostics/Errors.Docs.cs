using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// Doc comments. Outside the 10.2 dialect they arise only from the pragma 'doc-required', most as warnings.
internal static partial class Errors
{
    public static Diagnostic DocRequired(SourceSpan span, Subject definition) =>
        new(
            501,
            span,
            $"{definition} has no doc comment, which the pragma 'doc-required' demands; "
                + $"put one before it that starts with {Quote($"@{definition.Name}:")}"
        );

    public static Diagnostic DocFrame(SourceSpan span, string rule) => new(502, span, $"malformed doc comment: {rule}");

    public static Diagnostic DocMisplaced(SourceSpan span, string problem) => new(503, span, problem);

    public static Diagnostic DocOrphan(SourceSpan span, string name) =>
        DocMisplaced(
            span,
            $"this doc comment is not followed by the definition of {Quote(name)}; move it, or remove its '@' line"
        );

    public static Diagnostic DocOfAnother(SourceSpan span, string name, Subject next, SourceSpan at, bool hasOwner) =>
        DocMisplaced(
                span,
                $"this doc comment is for {Quote(name)}, but {next} follows it; "
                    + (
                        hasOwner
                            ? $"move it to {Quote(name)}, and give {Quote(next.Name)} its own"
                            : $"write {Quote($"@{next.Name}:")}, or correct the {next.Kind}'s name"
                    )
            )
            .WithNote(at, $"{next} is here");

    public static Diagnostic DocSection(SourceSpan span, string problem) => new(504, span, problem);

    public static Diagnostic DocUnknownPart(
        SourceSpan span,
        string kind,
        string name,
        Subject owner,
        string? similar
    ) =>
        new(
            505,
            span,
            $"the doc comment describes {kind} {Quote(name)}, which {owner} does not itself define; "
                + (
                    similar is null
                        ? "define it, or remove the description"
                        : $"it has {Quote(similar)}, so spell both alike"
                )
        );

    public static Diagnostic DocMissingPart(SourceSpan span, Subject part, string? suggestion) =>
        new(
            506,
            span,
            $"{part} is not described in the doc comment; "
                + Advice(suggestion, $"add a line {Quote($"@{part.Name}: ...")}")
        );

    public static Diagnostic DocLongLine(SourceSpan span, int limit) =>
        new(507, span, $"this doc comment line is longer than {limit} characters; wrap it");

    public static Diagnostic DocSentenceSpace(SourceSpan span) =>
        new(508, span, "sentences in a doc comment are separated by two spaces; add one");
}
