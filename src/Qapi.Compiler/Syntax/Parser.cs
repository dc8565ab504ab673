using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>
/// Parses a file into top-level expressions. After a slip of punctuation it goes on as if the slip were mended.
/// After anything worse a method returns null, and parsing resumes at the next line that starts an expression.
/// </summary>
internal sealed class Parser
{
    // Up to this many keys, a search for duplicates is quicker than a table.
    private const int FewKeys = 16;

    private readonly SourceFile _file;
    private readonly DialectRules _rules;
    private readonly DiagnosticBag _diagnostics;
    private readonly Lexer _lexer;
    private int _depth;
    private int _expressionStart;
    private bool _inFreeText;

    private Parser(SourceFile file, DialectRules rules, DiagnosticBag diagnostics)
    {
        _file = file;
        _rules = rules;
        _diagnostics = diagnostics;
        _lexer = new Lexer(file, rules, diagnostics);
    }

    private bool AtValue =>
        _lexer.Token is Token.String or Token.Word or Token.MisquotedString or Token.OpenBrace or Token.OpenBracket;

    public static SyntaxTree Parse(SourceFile file, DialectRules rules, DiagnosticBag diagnostics) =>
        new Parser(file, rules, diagnostics).ParseFile();

    private SyntaxTree ParseFile()
    {
        var expressions = new List<Expression>();
        _lexer.Next();
        while (_lexer.Token != Token.End && !_diagnostics.IsFull)
        {
            expressions.Add(ParseExpression());
        }

        return new SyntaxTree(expressions, _file.Span(_lexer.PreviousEnd, _lexer.Start));
    }

    private Expression ParseExpression()
    {
        var comments = _file.Span(_lexer.PreviousEnd, _lexer.Start);
        _expressionStart = _lexer.Start;
        _depth = 0;
        var body =
            _lexer.Token == Token.OpenBrace ? ParseObject() : Unexpected<ObjectNode>("'{' to start a definition");
        if (body is not null && _lexer.Token == Token.Comma)
        {
            body = SkipCommaAfter(body);
        }

        if (body is null)
        {
            _lexer.InsideExpression = false;
            _lexer.MoveTo(FindNextExpression());
        }

        return new Expression(body, _file.Span(_expressionStart, _lexer.PreviousEnd), comments);
    }

    private ObjectNode? SkipCommaAfter(ObjectNode body)
    {
        var comma = _lexer.Span;
        _lexer.Next();
        if (_lexer.Token == Token.String)
        {
            _diagnostics.Add(
                Errors.UnexpectedToken(
                    comma,
                    "a comma and more keys; is there a '}' too many before it?",
                    "the next definition"
                )
            );
            return null;
        }

        _diagnostics.Add(Errors.StrayComma(comma));
        return body;
    }

    private ObjectNode? ParseObject()
    {
        var opener = _lexer.Span;
        var properties = new List<Property>();
        var node = new ObjectNode(opener, properties);
        Dictionary<string, Property>? index = null;
        return ParseItems(Token.CloseBrace, () =>
        {
            if (ParseProperty() is not { } property)
            {
                return false;
            }

            var key = property.Key;
            if (properties.Count == FewKeys)
            {
                index ??= properties.ToDictionary(known => known.Key.Value);
            }

            var first =
                index is null ? node.Find(key.Value)
                : index.TryGetValue(key.Value, out var found) ? found
                : null;
            if (first is not null)
            {
                _diagnostics.Add(Errors.DuplicateKey(key.Span, key.Value, first.Key.Span));
            }
            else
            {
                properties.Add(property);
                index?.Add(key.Value, property);
            }

            return true;
        }) ? node : null;
    }

    private Property? ParseProperty()
    {
        if (_lexer.Token is not (Token.String or Token.Word or Token.MisquotedString))
        {
            return Unexpected<Property>("a key in single quotes");
        }

        var scalar = ParseScalar(isPath: false);
        if (scalar is not StringNode key)
        {
            if (scalar is BoolNode flag)
            {
                _diagnostics.Add(Errors.WrongQuotes(flag.Span, flag.Value ? "true" : "false"));
            }

            return null;
        }

        if (_lexer.Token == Token.Colon)
        {
            _lexer.Next();
        }
        else if (AtValue && !AtNextExpression())
        {
            _diagnostics.Add(Errors.MissingColon(_lexer.Span, key.Value));
        }
        else
        {
            return Unexpected<Property>("':' and a value");
        }

        var wasFreeText = _inFreeText;
        _inFreeText |= key.Value is "if" or "include" or "pragma";
        var value = ParseValue(isPath: _depth == 1 && key.Value == "include");
        _inFreeText = wasFreeText;
        return value is null ? null : new Property(key, value);
    }

    private ArrayNode? ParseArray()
    {
        var opener = _lexer.Span;
        var items = new List<Node>();
        return ParseItems(Token.CloseBracket, () =>
        {
            var item = ParseValue(isPath: false);
            if (item is not null)
            {
                items.Add(item);
            }

            return item is not null;
        }) ? new ArrayNode(opener, items) : null;
    }

    /// <summary>Parses from an opening bracket to its <paramref name="closer"/>, and sees to the commas.</summary>
    private bool ParseItems(Token closer, Func<bool> parseItem)
    {
        var opener = _lexer.Start;
        if (++_depth > Limits.Nesting)
        {
            _diagnostics.Add(Errors.PastLimit(_lexer.Span, "the nesting of brackets", Limits.Nesting, "flatten it"));
            return false;
        }

        _lexer.InsideExpression = true;
        _lexer.Next();
        for (var first = true; _lexer.Token != closer; first = false)
        {
            var comma = !first && _lexer.Token == Token.Comma ? _lexer.Start : -1;
            if (comma >= 0)
            {
                _lexer.Next();
            }

            for (; _lexer.Token == Token.Comma; _lexer.Next())
            {
                _diagnostics.Add(Errors.StrayComma(_lexer.Span));
                (comma, first) = (-1, true);
            }

            if (_lexer.Token == closer)
            {
                if (comma >= 0)
                {
                    _diagnostics.Add(Errors.TrailingComma(_file.Span(comma, comma + 1), _rules.Legacy));
                }

                break;
            }

            if (!StartItem(opener, closer, separated: first || comma >= 0) || !parseItem())
            {
                return false;
            }
        }

        _lexer.InsideExpression = --_depth > 0;
        _lexer.Next();
        return true;
    }

    private bool StartItem(int opener, Token closer, bool separated)
    {
        var mayBeItem = _lexer.Token != Token.OpenBrace || (separated && closer == Token.CloseBracket);
        if (_lexer.Token == Token.End || (!mayBeItem && AtNextExpression()))
        {
            _diagnostics.Add(Errors.Unclosed(_file.Span(opener, opener + 1), _file.Text[opener]));
            return false;
        }

        if (separated)
        {
            return true;
        }

        if (closer == Token.CloseBracket ? AtValue : _lexer.Token is Token.String or Token.MisquotedString)
        {
            _diagnostics.Add(Errors.MissingComma(_lexer.Span, _rules.Legacy));
            return true;
        }

        Unexpected<Node>(closer == Token.CloseBrace ? "',' or '}'" : "',' or ']'");
        return false;
    }

    private Node? ParseValue(bool isPath) =>
        _lexer.Token switch
        {
            Token.OpenBrace => ParseObject(),
            Token.OpenBracket => ParseArray(),
            Token.String or Token.Word or Token.MisquotedString => ParseScalar(isPath),
            _ => Unexpected<Node>("a value"),
        };

    private Node ParseScalar(bool isPath)
    {
        var span = _lexer.Span;
        Node node = _lexer.Token switch
        {
            Token.String when _lexer.IsPlain => new StringNode(span, _lexer.Quoted),
            Token.String => StringLiteral.Decode(span, isPath, isName: !_inFreeText, _rules, _diagnostics) is { } value
                ? new StringNode(span, value)
                : new ErrorNode(span),
            Token.MisquotedString => Misquoted(span, _lexer.Quoted),
            _ => ParseWord(span, _lexer.Text),
        };
        _lexer.Next();
        return node;
    }

    private Node ParseWord(SourceSpan span, string word)
    {
        if (word is "true" or "false")
        {
            return new BoolNode(span, word == "true");
        }

        if (word == "null" || word[0] is '-' or '+' || Ascii.IsDigit(word[0]))
        {
            _diagnostics.Add(Errors.UnsupportedLiteral(span, word));
            return new ErrorNode(span);
        }

        if (bool.TryParse(word, out var flag))
        {
            _diagnostics.Add(Errors.UnexpectedToken(span, word, flag ? "true" : "false"));
            return new BoolNode(span, flag);
        }

        return Misquoted(span, word);
    }

    private StringNode Misquoted(SourceSpan span, string value)
    {
        _diagnostics.Add(Errors.WrongQuotes(span, value));
        return new StringNode(span, value);
    }

    private T? Unexpected<T>(string expected)
        where T : class
    {
        var text = _lexer.Text;
        _diagnostics.Add(
            _lexer.Token switch
            {
                Token.UnterminatedString => Errors.UnterminatedString(_lexer.Span),
                Token.End => Errors.UnexpectedToken(
                    _file.Span(_lexer.PreviousEnd - 1, _lexer.PreviousEnd),
                    "the end of the file",
                    expected
                ),
                Token.String => Errors.UnexpectedToken(
                    _lexer.Span,
                    $"the string {Errors.Quote(_lexer.Quoted)}",
                    expected
                ),
                Token.Stray when text[0] is < ' ' or > '~' => Errors.UnexpectedToken(
                    _lexer.Span,
                    $"the character U+{(int)text[0]:X4}",
                    expected
                ),
                _ => Errors.UnexpectedToken(_lexer.Span, Errors.Quote(text), expected),
            }
        );
        return null;
    }

    /// <summary>Whether this is a '{' that starts its line, indented no more than the current expression.</summary>
    private bool AtNextExpression()
    {
        if (_lexer.Token != Token.OpenBrace || _lexer.Start == _expressionStart)
        {
            return false;
        }

        var lineStart = _lexer.Start - _file.Position(_lexer.Start).Column + 1;
        return lineStart >= _lexer.PreviousEnd && StartsExpression(lineStart);
    }

    private bool StartsExpression(int lineStart)
    {
        var text = _file.Text;
        var limit = Math.Min(text.Length, lineStart + _file.Position(_expressionStart).Column - 1);
        var at = lineStart;
        while (at < limit && text[at] is ' ' or '\t')
        {
            at++;
        }

        return text.HasAt(at, "{") || text.HasAt(at, "##");
    }

    private int FindNextExpression()
    {
        if (AtNextExpression())
        {
            return _lexer.PreviousEnd;
        }

        var at = _file.LineEnd(_lexer.Start);
        while (at < _file.Text.Length && !StartsExpression(at + 1))
        {
            at = _file.LineEnd(at + 1);
        }

        return at;
    }
}
