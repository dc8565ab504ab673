using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>
/// Finds the one edit that would mend a broken definition. The parser stumbles some way after a misplaced bracket, and
/// over something else, so the edit names the cause better than its errors do.
/// </summary>
internal sealed class Repair
{
    // Every edit is tried against every token, so both numbers are bounded.
    private const int MostTokens = 2000;
    private const int Reach = 120;

    private static readonly Lexeme[] Brackets =
    [
        new(Token.CloseBrace, 0, 0, "}"),
        new(Token.CloseBracket, 0, 0, "]"),
        new(Token.OpenBrace, 0, 0, "{"),
        new(Token.OpenBracket, 0, 0, "["),
    ];

    private static readonly Lexeme[] Punctuation =
    [
        new(Token.Comma, 0, 0, ","),
        new(Token.Colon, 0, 0, ":"),
        .. Brackets,
    ];

    private readonly SourceFile _file;
    private readonly List<Lexeme> _tokens = [];
    private Diagnostic? _best;
    private int _oddities = int.MaxValue;

    private Repair(SourceFile file) => _file = file;

    /// <summary>The error that names the edit. Null if the text needs none, or more than one.</summary>
    public static Diagnostic? Find(SourceSpan text, DialectRules rules, DiagnosticBag reported)
    {
        var repair = new Repair(text.File);
        var lexer = new Lexer(text.File, rules, new DiagnosticBag());
        for (lexer.MoveTo(text.Start); lexer.Start < text.End; lexer.Next())
        {
            if (repair._tokens.Count == MostTokens)
            {
                return null;
            }

            var value = lexer.Token is Token.String or Token.MisquotedString ? lexer.Quoted : lexer.Text;
            repair._tokens.Add(new Lexeme(lexer.Token, lexer.Start, lexer.End, value));
        }

        return new Outline(repair._tokens) is { Fits: false } outline && reported.MaySearchForRepair()
            ? repair.Search(outline.Stop)
            : null;
    }

    private static bool IsOpener(Lexeme token) => token.Token is Token.OpenBrace or Token.OpenBracket;

    private static bool IsCloser(Lexeme token) => token.Token is Token.CloseBrace or Token.CloseBracket;

    private static int Nesting(Lexeme token) => (IsOpener(token) ? 1 : 0) - (IsCloser(token) ? 1 : 0);

    private Diagnostic? Search(int stop)
    {
        TryCommentingOut(stop);
        for (var at = stop; at >= Math.Max(0, stop - Reach) && _oddities > 0; at--)
        {
            if (at < _tokens.Count && (_tokens[at].Token == Token.Stray || IsPunctuation(_tokens[at])))
            {
                TryRemoving(at);
                TryReplacing(at);
                TryOtherPair(at);
            }

            TryInserting(at);
        }

        return _best;
    }

    private static bool IsPunctuation(Lexeme token) => Array.Exists(Punctuation, mark => mark.Token == token.Token);

    private void TryCommentingOut(int at)
    {
        if (at < _tokens.Count && LostHash.IsProse(_file, _tokens[at].Start))
        {
            var (start, end) = (_tokens[at].Start, _file.LineEnd(_tokens[at].Start));
            Try(
                tokens => tokens.RemoveAll(token => token.Start >= start && token.Start < end),
                () => Errors.LostHash(_file.Span(start, end))
            );
        }
    }

    private void TryRemoving(int at) =>
        Try(
            tokens => tokens.RemoveAt(at),
            () =>
                IsCloser(_tokens[at])
                && at + 2 < _tokens.Count
                && _tokens[at + 1].Token == Token.Comma
                && _tokens[at + 2].Token == Token.String
                    ? Errors.EarlyCloser(Span(at), OwnerOf(OpenerBefore(at)), _tokens[at + 2].Text, isExtra: true)
                    : Errors.ExtraToken(Span(at))
        );

    private void TryReplacing(int at)
    {
        foreach (var mark in Punctuation)
        {
            Try(
                tokens => tokens[at] = mark,
                () => Errors.UnexpectedToken(Span(at), Errors.Found(Span(at)), $"'{mark.Text}'")
            );
        }
    }

    private void TryOtherPair(int opener)
    {
        var closer = opener;
        if (!IsOpener(_tokens[opener]))
        {
            return;
        }

        for (var depth = 1; depth > 0 && ++closer < _tokens.Count;)
        {
            depth += Nesting(_tokens[closer]);
        }

        if (closer < _tokens.Count)
        {
            var (open, close) =
                _tokens[opener].Token == Token.OpenBrace ? (Brackets[3], Brackets[1]) : (Brackets[2], Brackets[0]);
            Try(
                tokens => (tokens[opener], tokens[closer]) = (open, close),
                () =>
                    Errors.UnexpectedToken(
                        Span(opener),
                        $"'{_tokens[opener].Text} ... {_tokens[closer].Text}'",
                        $"'{open.Text} ... {close.Text}'"
                    )
            );
        }
    }

    private void TryInserting(int at)
    {
        foreach (var bracket in Brackets)
        {
            Try(
                tokens => tokens.Insert(at, bracket),
                () =>
                    IsOpener(bracket)
                        ? Errors.MissingOpener(Span(at), bracket.Text)
                        : Errors.MissingCloser(Span(OpenerBefore(at)), Span(at - 1))
            );
        }
    }

    private void Try(Action<List<Lexeme>> edit, Func<Diagnostic> describe)
    {
        List<Lexeme> edited = [.. _tokens];
        edit(edited);
        if (new Outline(edited) is { Fits: true } outline && outline.Oddities < _oddities)
        {
            (_best, _oddities) = (describe(), outline.Oddities);
        }
    }

    /// <summary>The innermost bracket that is open at a token.</summary>
    private int OpenerBefore(int at)
    {
        for (var depth = 1; depth > 0 && at > 0;)
        {
            depth -= Nesting(_tokens[--at]);
        }

        return at;
    }

    private string? OwnerOf(int opener) =>
        opener >= 2 && _tokens[opener - 1].Token == Token.Colon ? _tokens[opener - 2].Text : null;

    private SourceSpan Span(int at) => _file.Span(_tokens[at].Start, _tokens[at].End);
}
