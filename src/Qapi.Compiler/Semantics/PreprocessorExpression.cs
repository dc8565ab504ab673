using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Recognizes the operand of an <c>#if</c>. The text is copied into C, so it must be one whole expression: no
/// comment, quote, line break or open bracket may leak into the code around it.
/// </summary>
internal sealed class PreprocessorExpression
{
    // Longer operators come first, so that they win over their own first character.
    private static readonly string[] BinaryOperators =
    [
        "&&",
        "||",
        "==",
        "!=",
        "<=",
        ">=",
        "<<",
        ">>",
        "<",
        ">",
        "+",
        "-",
        "*",
        "/",
        "%",
        "&",
        "|",
        "^",
    ];

    private readonly string _text;
    private int _at;
    private int _depth;

    private PreprocessorExpression(string text) => _text = text;

    public static bool IsValid(string text)
    {
        var reader = new PreprocessorExpression(text);
        return !text.Contains("++")
            && !text.Contains("--")
            && reader.Expression()
            && reader.SkipSpaces() == text.Length;
    }

    private bool Expression()
    {
        var valid = ++_depth <= Limits.Nesting && Operand();
        while (valid && Array.Exists(BinaryOperators, Take))
        {
            valid = Operand();
        }

        valid = valid && (!Take("?") || (Expression() && Take(":") && Expression()));
        _depth--;
        return valid;
    }

    private bool Operand()
    {
        while (Take("!") || Take("~") || Take("-") || Take("+"))
        {
            // Unary operators may be stacked.
        }

        if (Take("("))
        {
            return Expression() && Take(")");
        }

        var word = Word();
        if (word == "defined")
        {
            return Take("(") ? IsSymbol(Word()) && Take(")") : IsSymbol(Word());
        }

        return IsSymbol(word) ? !Take("(") || Arguments() : IsInteger(word);
    }

    private bool Arguments()
    {
        var valid = Expression();
        while (valid && Take(","))
        {
            valid = Expression();
        }

        return valid && Take(")");
    }

    private static bool IsSymbol(string word) => Ascii.IsIdentifier(word) && word != "defined";

    private static bool IsInteger(string word)
    {
        var text = word.ToUpperInvariant();
        var digits = text.TrimEnd('U', 'L');
        return text.Substring(digits.Length) is "" or "U" or "L" or "UL" or "LU" or "LL" or "ULL" or "LLU"
            && digits.Length is > 0 and <= 18
            && (
                digits.HasPrefix("0X")
                    ? digits.Length > 2 && digits.Skip(2).All(Uri.IsHexDigit)
                    : digits.All(c => c >= '0' && c <= (digits[0] == '0' ? '7' : '9'))
            );
    }

    private string Word()
    {
        var start = SkipSpaces();
        while (_at < _text.Length && Ascii.IsWord(_text[_at]))
        {
            _at++;
        }

        return _text.Substring(start, _at - start);
    }

    private bool Take(string token)
    {
        var found = _text.HasAt(SkipSpaces(), token);
        _at += found ? token.Length : 0;
        return found;
    }

    private int SkipSpaces()
    {
        while (_text.HasAt(_at, " "))
        {
            _at++;
        }

        return _at;
    }
}
