using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

internal enum Token
{
    End,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Colon,
    Comma,
    String,

    /// <summary>Anything like a name or a number outside quotes, true and false included.</summary>
    Word,

    /// <summary>A string in double or typographic quotes.</summary>
    MisquotedString,

    /// <summary>A string whose opening or closing quote is missing.</summary>
    UnterminatedString,
    Stray,
}

/// <summary>Splits a file into tokens, one at a time.</summary>
internal sealed class Lexer(SourceFile file, DialectRules rules, DiagnosticBag diagnostics)
{
    private readonly string _text = file.Text;

    public Token Token { get; private set; }

    public int Start { get; private set; }

    public int End { get; private set; }

    /// <summary>Where the token before this one ended.</summary>
    public int PreviousEnd { get; private set; }

    public SourceSpan Span => file.Span(Start, End);

    public string Text => _text.Substring(Start, End - Start);

    /// <summary>The current token's text without its quotes, and with its escapes as written.</summary>
    public string Quoted => _text.Substring(Start + 1, End - Start - 2);

    /// <summary>Whether the current string has only printable ASCII and no escape.</summary>
    public bool IsPlain { get; private set; }

    public bool InsideExpression { get; set; }

    /// <summary>Whether a "/*" comment runs to the end of the file.</summary>
    public bool HasEndlessComment { get; private set; }

    public bool IsStray(char c) => Token == Token.Stray && _text[Start] == c;

    public void Next() => MoveTo(End);

    public void MoveTo(int offset)
    {
        PreviousEnd = offset;
        Start = SkipTrivia(offset);
        End = Math.Min(Start + 1, _text.Length);
        Token =
            Start == _text.Length
                ? Token.End
                : _text[Start] switch
                {
                    '{' => Token.OpenBrace,
                    '}' => Token.CloseBrace,
                    '[' => Token.OpenBracket,
                    ']' => Token.CloseBracket,
                    ':' => Token.Colon,
                    ',' => Token.Comma,
                    '\'' => ScanString(),
                    var c when IsWordCharacter(c) => ScanWord(),
                    var c when Characters.IsWrongQuote(c) => ScanMisquotedString(),
                    _ => Token.Stray,
                };
    }

    private static bool IsWordCharacter(char c) => Ascii.IsWord(c) || c is '-' or '.' or '*' or '+';

    private int SkipTrivia(int at)
    {
        var text = _text;
        while (at < text.Length)
        {
            var c = text[at];
            if (c is ' ' or '\n' || (c is < '!' or > '~' && char.IsWhiteSpace(c)))
            {
                at++;
            }
            else if (c == '#')
            {
                if (InsideExpression && rules.StrictDocs && text.HasAt(at, "##"))
                {
                    diagnostics.Add(
                        Errors.DocMisplaced(
                            file.Span(at, at + 2),
                            "a doc comment cannot stand inside a definition; use a single '#'"
                        )
                    );
                }

                at = file.LineEnd(at);
            }
            else if (c == '/' && (text.HasAt(at, "//") || text.HasAt(at, "/*")))
            {
                at = SkipForeignComment(at);
            }
            else if (c == '`' && text.HasAt(at, "```"))
            {
                diagnostics.Add(Errors.CodeFence(file.Span(at, at + 3)));
                at += 3;
                while (at < text.Length && Ascii.IsWord(text[at]))
                {
                    at++;
                }
            }
            else if (c > '~' && Characters.IsInvisible(c))
            {
                diagnostics.Add(Errors.InvisibleCharacter(file.Span(at, ++at), c));
            }
            else
            {
                break;
            }
        }

        return at;
    }

    private int SkipForeignComment(int at)
    {
        var opener = _text.Substring(at, 2);
        diagnostics.Add(Errors.ForeignComment(file.Span(at, at + 2), opener));
        if (opener == "//")
        {
            return file.LineEnd(at);
        }

        var close = _text.IndexOf("*/", at + 2, StringComparison.Ordinal);
        HasEndlessComment |= close < 0;
        return close < 0 ? _text.Length : close + 2;
    }

    private Token ScanString()
    {
        var text = _text;
        var plain = true;
        var at = Start + 1;
        for (; at < text.Length && text[at] is not ('\'' or '\n'); at++)
        {
            plain &= text[at] is >= ' ' and <= '~' and not '\\';
            if (text[at] == '\\' && at + 1 < text.Length && text[at + 1] != '\n')
            {
                at++;
            }
        }

        IsPlain = plain;
        var closed = at < text.Length && text[at] == '\'';
        End = closed ? at + 1 : at;

        // In { 'a: 'b' } the quote that seems to close the string opens the next one.
        return closed && !(End < text.Length && IsWordCharacter(text[End])) ? Token.String : ScanToWrongQuote();
    }

    /// <summary>Tells a name whose closing quote is of the wrong kind from one that has none.</summary>
    private Token ScanToWrongQuote()
    {
        var at = Start + 1;
        while (at < End && IsWordCharacter(_text[at]))
        {
            at++;
        }

        if (at == End || !Characters.IsWrongQuote(_text[at]))
        {
            return Token.UnterminatedString;
        }

        End = at + 1;
        return Token.MisquotedString;
    }

    private Token ScanMisquotedString()
    {
        for (; End < _text.Length && _text[End] != '\n'; End++)
        {
            if (_text[End] == '\'' || Characters.IsWrongQuote(_text[End]))
            {
                End++;
                return Token.MisquotedString;
            }
        }

        return Token.UnterminatedString;
    }

    private Token ScanWord()
    {
        while (End < _text.Length && IsWordCharacter(_text[End]))
        {
            End++;
        }

        if (!_text.HasAt(End, "'"))
        {
            return Text.Any(Ascii.IsLetterOrDigit) ? Token.Word : Token.Stray;
        }

        End++;
        return Token.UnterminatedString;
    }
}
