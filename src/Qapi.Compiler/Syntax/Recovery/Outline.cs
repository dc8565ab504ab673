using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>A token, with the text of a string or a word.</summary>
internal readonly record struct Lexeme(Token Token, int Start, int End, string Text);

/// <summary>
/// Tells whether tokens have the outline of definitions. Unlike the parser it knows which key takes what, so it stops
/// close to a misplaced bracket. It only judges repairs, and never refuses a schema.
/// </summary>
internal sealed class Outline
{
    private static readonly HashSet<string> Kinds = Ascii.Words("enum struct union alternate command event include");
    private static readonly HashSet<string> Flags = Ascii.Words(
        "boxed gen success-response allow-oob allow-preconfig coroutine"
    );

    private readonly List<Lexeme> _tokens;

    public Outline(List<Lexeme> tokens)
    {
        _tokens = tokens;
        do
        {
            Fits = Definition();
        } while (Fits && Stop < tokens.Count);
    }

    public static HashSet<string> Keys { get; } =
    [.. Kinds, .. Flags, .. Ascii.Words("pragma prefix discriminator base data returns if features")];

    public bool Fits { get; }

    /// <summary>The index of the first token that does not fit.</summary>
    public int Stop { get; private set; }

    /// <summary>How many members are named like a definition's keys, which is legal but seldom meant.</summary>
    public int Oddities { get; private set; }

    public static bool IsKind(string key) => key == "pragma" || Kinds.Contains(key);

    private bool Definition()
    {
        string? kind = null;
        return Object(key =>
            {
                if (IsKind(key) || key == "type")
                {
                    var isFirst = kind is null;
                    kind = key;
                    return isFirst && (key == "pragma" ? Object(_ => Take(Token.Word) || Array(Name)) : Name());
                }

                return key switch
                {
                    "prefix" or "discriminator" => Name(),
                    "data" when kind == "enum" || (kind is null && At(Token.OpenBracket)) => Array(NamedItem),
                    "data" or "base" => Name() || Object(Member),
                    "returns" => Type(),
                    _ => Flags.Contains(key) ? Take(Token.Word) : Extra(key),
                };
            }) && kind is not null;
    }

    private bool Member(string name)
    {
        Oddities += Keys.Contains(name) ? 1 : 0;
        return At(Token.OpenBrace) ? LongForm("type", Type) : Type();
    }

    private bool NamedItem() => Name() || LongForm("name", Name);

    private bool LongForm(string mainKey, Func<bool> value)
    {
        var count = 0;
        return Object(key => key == mainKey ? ++count == 1 && value() : Extra(key)) && count == 1;
    }

    private bool Extra(string key) => key == "if" ? Condition(0) : key == "features" && Array(NamedItem);

    private bool Condition(int depth) =>
        depth < Limits.Nesting
        && (
            Name()
            || Object(key =>
                key == "not" ? Condition(depth + 1) : key is "all" or "any" && Array(() => Condition(depth + 1))
            )
        );

    private bool Type() => Name() || (Take(Token.OpenBracket) && Name() && Take(Token.CloseBracket));

    private bool Name() => Take(Token.String) || Take(Token.MisquotedString);

    private bool Object(Func<string, bool> value) =>
        Items(Token.OpenBrace, Token.CloseBrace, () => Name() && Take(Token.Colon) && value(_tokens[Stop - 2].Text));

    private bool Array(Func<bool> item) => Items(Token.OpenBracket, Token.CloseBracket, item);

    private bool Items(Token opener, Token closer, Func<bool> item)
    {
        if (!Take(opener))
        {
            return false;
        }

        for (var first = true; !Take(closer); first = false)
        {
            if (!(first || Take(Token.Comma)) || !item())
            {
                return false;
            }
        }

        return true;
    }

    private bool At(Token token) => Stop < _tokens.Count && _tokens[Stop].Token == token;

    private bool Take(Token token)
    {
        var isThere = At(token);
        Stop += isThere ? 1 : 0;
        return isThere;
    }
}
