using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>What is wrong with a broken expression, and where to go on.</summary>
/// <param name="Errors">To be reported in place of the parser's own.</param>
/// <param name="End">Where parsing resumes.</param>
/// <param name="NextComments">Where the next expression's comments start, if they were cut into.</param>
internal sealed record Cause(IReadOnlyList<Diagnostic> Errors, int End, int? NextComments = null);

/// <summary>Looks for the cause of an expression's errors, and for the next expression.</summary>
internal sealed class Recovery(SourceFile file, DialectRules rules, DiagnosticBag reported)
{
    // A cause may cover less than was searched, so without a bound the rest could be searched once per line.
    private const int MostSearchedAgain = 1_000_000;

    // The offset of an expression whose line shows how the file indents definitions.
    private int _model;
    private bool _modelIsDefinition;
    private int? _indent;
    private int _searches;
    private long _searched;

    private int Indent => _indent ??= file.SkipIndent(file.LineStart(_model)) - file.LineStart(_model);

    /// <summary>Notes the start of an expression. It sets the indentation only for want of a definition.</summary>
    public void Begin(int start, bool isDefinition)
    {
        if (!_modelIsDefinition)
        {
            (_model, _modelIsDefinition, _indent) = (start, isDefinition, null);
        }
    }

    /// <summary>Notes the start of a definition that could be read.</summary>
    public void Accept(int start)
    {
        // Measuring again for each definition of one long line would take quadratic time.
        if (_indent is null || file.Position(start).Line != file.Position(_model).Line)
        {
            (_model, _indent) = (start, null);
        }
    }

    /// <summary>Whether a line has a '{' or a doc comment, indented no more than a definition.</summary>
    public bool StartsExpression(int lineStart) =>
        file.SkipIndent(lineStart) is var at
        && at - lineStart <= Indent
        && (file.Text.HasAt(at, "{") || file.Text.HasAt(at, "##"));

    /// <summary>The end of the last line before the next expression.</summary>
    public int NextExpression(int from) => SkipLines(from, StartsExpression);

    /// <summary>The cause of the errors from the end of <paramref name="gap"/> to <paramref name="end"/>.</summary>
    public Cause? Explain(SourceSpan gap, int end)
    {
        _searched += end - gap.End;
        if (++_searches > Limits.Diagnostics || _searched > file.Text.Length + MostSearchedAgain)
        {
            return null;
        }

        return ExplainPastedText(gap.End, end)
            ?? ExplainUnfinished(gap.End, end)
            ?? ExplainByRepair(gap.End, end)
            ?? ExplainLostHash(gap);
    }

    /// <summary>A definition that stops where a value is due takes the next definition for that value.</summary>
    private Cause? ExplainUnfinished(int start, int end)
    {
        var next = SkipLines(start, line => line > end || StartsExpression(line));
        if (file.Text[start] != '{' || next >= end)
        {
            return null;
        }

        var lexer = new Lexer(file, rules, new DiagnosticBag());
        lexer.MoveTo(start);
        while (lexer.Start < next)
        {
            lexer.Next();
        }

        var (last, isObject) = (lexer.PreviousEnd, lexer.Token == Token.OpenBrace && lexer.Start < end);
        lexer.Next();
        return isObject && lexer.Token == Token.String && Outline.IsKind(lexer.Quoted)
            ? new Cause([Errors.Unfinished(file.Span(last - 1, last))], end)
            : null;
    }

    private Cause? ExplainByRepair(int start, int end) =>
        Repair.Find(file.Span(start, end), rules, reported) is { } error ? new Cause([error], end) : null;

    private Cause? ExplainPastedText(int start, int end)
    {
        var errors = new List<Diagnostic>();
        while (start < end && errors.Count <= Limits.Diagnostics && PastedText.Find(file, start, end) is { } pasted)
        {
            errors.Add(pasted.Error);
            (start, end) = (pasted.End + 1, pasted.End < end ? end : NextExpression(pasted.End));
        }

        return errors.Count == 0 ? null : new Cause(errors, end, errors[errors.Count - 1].Span!.Start);
    }

    private Cause? ExplainLostHash(SourceSpan gap) =>
        LostHash.IsComment(gap)
            ? new Cause(
                [Errors.LostHash(file.Span(gap.End, file.LineEnd(gap.End)))],
                SkipLines(gap.End, line => StartsExpression(line) || file.Text.HasAt(file.SkipIndent(line), "#")),
                gap.End
            )
            : null;

    private int SkipLines(int from, Func<int, bool> isStop)
    {
        var at = file.LineEnd(from);
        while (at < file.Text.Length && !isStop(at + 1))
        {
            at = file.LineEnd(at + 1);
        }

        return at;
    }
}
