using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>A dotted name or a number, or one character of punctuation.</summary>
/// <param name="Text">The text, without the '@' of a verbatim name.</param>
/// <param name="IsInString">Whether it is a word of a string's text. An interpolation is code.</param>
internal readonly record struct CSharpToken(string Text, bool IsInString = false)
{
    public bool IsName => Text.Length > 0 && (char.IsLetter(Text[0]) || Text[0] == '_');
}

/// <summary>Splits any text into C#'s names and punctuation. It leaves out comments and directives.</summary>
internal sealed class CSharpLexer
{
    private readonly string _text;
    private readonly List<CSharpToken> _tokens = [];
    private readonly Stack<Literal> _literals = [];
    private int _at;

    private CSharpLexer(string text) => _text = text;

    public static List<CSharpToken> Read(string text)
    {
        var lexer = new CSharpLexer(text);
        while (lexer._at < text.Length)
        {
            if (lexer._literals.Count > 0 && lexer._literals.Peek() is { Depth: 0 } literal)
            {
                lexer.ReadText(literal);
            }
            else
            {
                lexer.ReadCode();
            }
        }

        return lexer._tokens;
    }

    private static bool IsWord(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';

    private int RunOf(char c)
    {
        var end = _at;
        while (end < _text.Length && _text[end] == c)
        {
            end++;
        }

        return end - _at;
    }

    private void SkipPast(string closer) =>
        _at = _text.IndexOf(closer, _at, StringComparison.Ordinal) is >= 0 and var end
            ? end + closer.Length
            : _text.Length;

    private void ReadWord(bool isInString)
    {
        var start = _at;
        while (_at < _text.Length && (IsWord(_text[_at]) || (_text[_at] == '@' && _text[_at - 1] == '.')))
        {
            _at++;
        }

        _tokens.Add(new(_text.Substring(start, _at - start).Replace("@", ""), isInString));
    }

    private void ReadCode()
    {
        var c = _text[_at];
        if (IsWord(c))
        {
            ReadWord(isInString: false);
        }
        else if (c == '#' && _literals.Count == 0 || _text.HasAt(_at, "//"))
        {
            SkipPast("\n");
        }
        else if (_text.HasAt(_at, "/*"))
        {
            _at += 2;
            SkipPast("*/");
        }
        else if (c == '"')
        {
            OpenLiteral();
        }
        else if (c == '\'')
        {
            // What is left of a longer escape, such as \u0041, is harmless.
            _at += _text.HasAt(_at + 1, "\\") ? 3 : 2;
            _at = Math.Min(_at, _text.Length);
            var end = _text.IndexOf('\'', _at, Math.Min(8, _text.Length - _at));
            _at = end < 0 ? _at : end + 1;
        }
        else
        {
            _at++;
            Punctuate(c);
        }
    }

    private void Punctuate(char c)
    {
        if (c is '{' or '}' && _literals.Count > 0)
        {
            _literals.Peek().Depth += c == '{' ? 1 : -1;
            _tokens.Add(new(c == '{' ? "(" : ")"));
        }
        else if (!char.IsWhiteSpace(c) && c is not ('@' or '$'))
        {
            _tokens.Add(new(c.ToString()));
        }
    }

    private void OpenLiteral()
    {
        var (dollars, isVerbatim) = (0, false);
        for (var before = _at - 1; before >= 0 && _text[before] is '$' or '@'; before--)
        {
            dollars += _text[before] == '$' ? 1 : 0;
            isVerbatim |= _text[before] == '@';
        }

        var quotes = !isVerbatim && RunOf('"') is >= 3 and var run ? run : 1;
        _at += quotes;
        _tokens.Add(new("\""));
        _literals.Push(new Literal(quotes, dollars, isVerbatim));
    }

    private void ReadText(Literal literal)
    {
        var c = _text[_at];
        var isPlain = literal is { Quotes: 1, IsVerbatim: false };
        if (IsWord(c))
        {
            ReadWord(isInString: true);
        }
        else if (c == '"')
        {
            var run = isPlain ? 1 : RunOf('"');
            _at += run;
            if (literal.IsVerbatim ? run % 2 == 1 : run >= literal.Quotes)
            {
                _literals.Pop();
            }
        }
        else if (c == '{' && literal.Dollars > 0)
        {
            var run = RunOf('{');
            _at += run;
            if (literal.Quotes == 1 ? run % 2 == 1 : run >= literal.Dollars)
            {
                Punctuate('{');
            }
        }
        else if (c == '\n' && isPlain)
        {
            _literals.Pop();
        }
        else
        {
            _at += c == '\\' && isPlain ? 2 : 1;
        }
    }

    /// <summary>A string that has begun.</summary>
    private sealed record Literal(int Quotes, int Dollars, bool IsVerbatim)
    {
        /// <summary>The braces that are open in an interpolation, or 0 in the text.</summary>
        public int Depth { get; set; }
    }
}
