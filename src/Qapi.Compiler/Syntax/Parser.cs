using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>
/// Parses a file into top-level expressions. After a slip of punctuation it goes on as if the slip were mended.
/// After anything worse a method returns null, and <see cref="Recovery"/> looks for the cause and the next expression.
/// </summary>
internal sealed class Parser
{
    // Up to this many keys, a search for duplicates is quicker than a table.
    private const int FewKeys = 16;

    private readonly SourceFile _file;
    private readonly DialectRules _rules;
    private readonly DiagnosticBag _reported;

    // The current expression's errors, held back because one cause may replace them all.
    private readonly DiagnosticBag _diagnostics = new();
    private readonly Lexer _lexer;
    private readonly Recovery _recovery;
    private int _depth;
    private int _expressionStart;
    private int _commentsStart;
    private bool _inFreeText;
    private bool _isCutShort;

    private Parser(SourceFile file, DialectRules rules, DiagnosticBag diagnostics)
    {
        _file = file;
        _rules = rules;
        _reported = diagnostics;
        _lexer = new Lexer(file, rules, _diagnostics);
        _recovery = new Recovery(file, rules, diagnostics);
    }

    private SourceSpan LastCharacter => _file.Span(_lexer.PreviousEnd - 1, _lexer.PreviousEnd);

    private bool AtValue =>
        _lexer.Token is Token.String or Token.Word or Token.MisquotedString or Token.OpenBrace or Token.OpenBracket;

    public static SyntaxTree Parse(SourceFile file, DialectRules rules, DiagnosticBag diagnostics) =>
        new Parser(file, rules, diagnostics).ParseFile();

    private SyntaxTree ParseFile()
    {
        var expressions = new List<Expression>();
        _lexer.Next();
        _diagnostics.MoveTo(_reported);
        while (_lexer.Token != Token.End && !_reported.IsFull)
        {
            expressions.Add(ParseExpression());
            _diagnostics.MoveTo(_reported);
        }

        return new SyntaxTree(
            expressions,
            _file.Span(_commentsStart, _lexer.Start),
            _isCutShort || _lexer.HasEndlessComment
        );
    }

    private Expression ParseExpression()
    {
        var comments = _file.Span(_commentsStart, _lexer.Start);
        _expressionStart = _lexer.Start;
        _depth = 0;
        _inFreeText = false;
        var isDefinition = _lexer.Token == Token.OpenBrace;
        _recovery.Begin(_expressionStart, isDefinition);
        var body = isDefinition ? ParseObject() : Unexpected<ObjectNode>("'{' to start a definition");
        if (body is not null && (_lexer.Token == Token.Comma || _lexer.IsStray(';')))
        {
            body = SkipSeparatorAfter(body);
        }

        if (FindCause(body, comments) is { } cause)
        {
            Resume(cause);
            return new Expression(null, _file.Span(_expressionStart, cause.End), comments);
        }

        _recovery.Accept(_expressionStart);
        _commentsStart = _lexer.PreviousEnd;
        return new Expression(body, _file.Span(_expressionStart, _lexer.PreviousEnd), comments);
    }

    /// <summary>Null if the expression can be used, with whatever errors it has.</summary>
    private Cause? FindCause(ObjectNode? body, SourceSpan comments)
    {
        if (body is null)
        {
            var end = FindNextExpression();
            var isDefinition = _file.Text[_expressionStart] == '{';
            var cause = _recovery.Explain(comments, end);
            _isCutShort |= isDefinition && _lexer.End == _file.Text.Length;
            return cause ?? new Cause(FirstErrors(end), end, isDefinition ? null : _expressionStart);
        }

        var found =
            AtLeftovers() ? _recovery.Explain(comments, FindNextExpression())
            : _diagnostics is { HasErrors: true, Items.Count: > 1 } ? _recovery.Explain(comments, body.End)
            : null;
        return found ?? (StrandedMembers.Find(body) is { } error ? new Cause([error], _lexer.PreviousEnd) : null);
    }

    /// <summary>Whether what follows a definition seems to be more of it.</summary>
    private bool AtLeftovers() =>
        _lexer.Token is not (Token.OpenBrace or Token.End)
        && _lexer.Start < _recovery.NextExpression(_lexer.PreviousEnd);

    /// <summary>
    /// The first error of each line, as the others on it are most likely the same slip. Those in the comments after
    /// <paramref name="end"/> are left out, because the lexer comes there again.
    /// </summary>
    private List<Diagnostic> FirstErrors(int end) =>
        [
            .. _diagnostics
                .Items.Where(error => error.Span!.Start < end || error.Span.Start >= _lexer.Start)
                .GroupBy(error => (error.Location!.Line, error.IsWarning))
                .Select(line => line.First()),
        ];

    private void Resume(Cause cause)
    {
        _diagnostics.Clear();
        foreach (var error in cause.Errors)
        {
            _diagnostics.Add(error);
        }

        _commentsStart = cause.NextComments ?? cause.End;
        _lexer.InsideExpression = false;
        _lexer.MoveTo(cause.End);
    }

    private ObjectNode? SkipSeparatorAfter(ObjectNode body)
    {
        var separator = _lexer.Span;
        _lexer.Next();
        if (_lexer.Token == Token.String)
        {
            _diagnostics.Add(
                Errors.UnexpectedToken(
                    separator,
                    $"{Errors.Found(separator)} and more keys; is there a '}}' too many before it?",
                    "the next definition"
                )
            );
            return null;
        }

        _diagnostics.Add(Errors.SeparatorAfterDefinition(separator));
        return body;
    }

    private ObjectNode? ParseObject()
    {
        var opener = _lexer.Span;
        var properties = new List<Property>();
        var node = new ObjectNode(opener, properties);
        Dictionary<string, Property>? index = null;
        var isClosed = ParseItems(Token.CloseBrace, () =>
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
                node.HasDuplicates = true;
            }
            else
            {
                properties.Add(property);
                index?.Add(key.Value, property);
            }

            return true;
        });
        node.End = _lexer.PreviousEnd;
        return isClosed ? node : null;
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
            var bracket = _file.Span(opener, opener + 1);
            _diagnostics.Add(
                _lexer.Token == Token.End
                    ? Errors.CutShort(bracket, LastCharacter)
                    : Errors.Unclosed(bracket, LastCharacter)
            );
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

        if (closer == Token.CloseBrace && _file.Text.HasAt(_lexer.PreviousEnd - 1, "'[]"))
        {
            _diagnostics.Add(Errors.ArraySuffix(_file.Span(_lexer.Start, _lexer.Start + 2)));
            return false;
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

        if (word is "null" or "None" || word[0] is '-' or '+' || Ascii.IsDigit(word[0]))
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
        _diagnostics.Add(
            _lexer.Token switch
            {
                Token.UnterminatedString when _lexer.Text == "*'" => Errors.StarOutsideQuotes(_lexer.Span),
                Token.UnterminatedString => Errors.UnterminatedString(_lexer.Span),
                Token.End => Errors.UnexpectedToken(LastCharacter, "the end of the file", expected),
                _ when AtNextExpression() => Errors.UnexpectedToken(LastCharacter, "the next definition", expected),
                Token.String => Errors.UnexpectedToken(
                    _lexer.Span,
                    $"the string {Errors.Quote(_lexer.Quoted)}",
                    expected
                ),
                _ => Errors.UnexpectedToken(_lexer.Span, Errors.Found(_lexer.Span), expected),
            }
        );
        return null;
    }

    /// <summary>Whether this is a '{' that starts its line, indented no more than a definition.</summary>
    private bool AtNextExpression()
    {
        if (_lexer.Token != Token.OpenBrace || _lexer.Start == _expressionStart)
        {
            return false;
        }

        var lineStart = _lexer.Start - _file.Position(_lexer.Start).Column + 1;
        return lineStart >= _lexer.PreviousEnd && _recovery.StartsExpression(lineStart);
    }

    private int FindNextExpression() =>
        AtNextExpression() ? _lexer.PreviousEnd : _recovery.NextExpression(_lexer.Start);
}
