using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.Rst;

/// <summary>
/// Reads the markup inside a paragraph. Each search for an end stops at the next marker of its kind, so no text takes
/// quadratic time.
/// </summary>
internal sealed class RstInline
{
    private const int LongestRole = 60;

    private static readonly char[] Starts = ['`', '@', '*', '\\', ':'];
    private static readonly string[] Schemes = ["https", "http", "ftp"];

    private readonly List<Inline> _inlines = [];
    private readonly string _text;

    // Where the text starts that is not in _inlines yet.
    private int _done;

    private RstInline(string text) => _text = text;

    public static List<Inline> Parse(string text)
    {
        var reader = new RstInline(text);
        for (var at = text.IndexOfAny(Starts); at >= 0; at = text.IndexOfAny(Starts, Math.Max(at + 1, reader._done)))
        {
            reader.Take(at);
        }

        reader.AddText(text.Length);
        return reader._inlines;
    }

    public static string ToPlain(IEnumerable<Inline> inlines) =>
        string.Concat(inlines.Select(inline => inline.Text)).Replace('\n', ' ');

    private static bool IsAddress(string text) =>
        Array.Exists(Schemes, scheme => text.HasPrefix(scheme + "://")) && !text.Any(EndsAddress);

    private static bool EndsAddress(char c) =>
        c <= ' ' || c is '<' or '>' or '"' or '`' or '\\' || char.IsWhiteSpace(c);

    private char CharAt(int index) => index >= 0 && index < _text.Length ? _text[index] : ' ';

    private int Skip(int at, Func<char, bool> belongs)
    {
        while (at < _text.Length && belongs(_text[at]))
        {
            at++;
        }

        return at;
    }

    private void Take(int at)
    {
        switch (_text[at])
        {
            case '`' when CharAt(at + 1) == '`':
                var close = Skip(at + 2, c => c != '`');
                Add(close > at + 2 && _text.HasAt(close, "``"), InlineKind.Literal, at, close + 2, markers: 2);
                break;
            case '`':
                TakeReference(at);
                break;
            case '@' when !Ascii.IsWord(CharAt(at - 1)):
                var end = Skip(at + 1, c => Ascii.IsWord(c) || c == '-');
                if (end > at + 1)
                {
                    Add(new Inline(InlineKind.Mention, Between(at + 1, end)), at, end);
                }

                break;
            case '*' when char.IsWhiteSpace(CharAt(at - 1)) || CharAt(at - 1) == '(':
                TakeStress(at, markers: CharAt(at + 1) == '*' ? 2 : 1);
                break;
            case '\\' when "*`_|@".Contains(CharAt(at + 1)):
                Add(new Inline(InlineKind.Text, Between(at + 1, at + 2)), at, at + 2);
                break;
            case ':' when _text.HasAt(at, "://"):
                TakeAddress(at);
                break;
        }
    }

    private void TakeStress(int at, int markers)
    {
        var close = Skip(at + markers, c => c != '*');
        var isClosed =
            close > at + markers
            && _text.HasAt(close, markers == 2 ? "**" : "*")
            && !char.IsWhiteSpace(CharAt(at + markers))
            && !char.IsWhiteSpace(CharAt(close - 1))
            && !Ascii.IsWord(CharAt(close + markers));
        Add(isClosed, markers == 2 ? InlineKind.Strong : InlineKind.Emphasis, at, close + markers, markers);
    }

    /// <summary>`name`, :role:`name`, :role:`Title &lt;place&gt;` or `Title &lt;address&gt;`_.</summary>
    private void TakeReference(int at)
    {
        var close = Skip(at + 1, c => c != '`');
        if (close == _text.Length)
        {
            return;
        }

        var (content, start) = (Between(at + 1, close), RoleStart(at));
        var end = Skip(close + 1, c => c == '_');
        var isLink = end > close + 1 && !Ascii.IsWord(CharAt(end));
        var bracket = content.HasSuffix(">") ? content.IndexOf('<') : -1;
        var title = bracket < 0 ? content : content.Substring(0, bracket).TrimEnd();
        var target = bracket < 0 ? "" : content.Substring(bracket + 1, content.Length - bracket - 2);
        var inline =
            isLink && IsAddress(target) ? new Inline(InlineKind.Link, title.Length > 0 ? title : target, target)
            : isLink ? new Inline(InlineKind.Text, content)
            : start < at && bracket > 0 ? new Inline(InlineKind.Text, title)
            : new Inline(InlineKind.Reference, content);
        Add(inline, start, isLink ? end : close + 1);
    }

    /// <summary>Where a role such as ":qapi:event:" starts, if one ends at a backquote.</summary>
    private int RoleStart(int backquote)
    {
        var start = backquote;
        for (
            var at = backquote - 2;
            CharAt(backquote - 1) == ':' && at >= Math.Max(_done, backquote - LongestRole);
            at--
        )
        {
            if (_text[at] == ':' && _text[at + 1] != ':')
            {
                start = at;
            }
            else if (!Ascii.IsLower(_text[at]) && _text[at] != '-')
            {
                break;
            }
        }

        return start;
    }

    private void TakeAddress(int colon)
    {
        var scheme = Array.Find(Schemes, each =>
            colon - each.Length >= _done && _text.HasAt(colon - each.Length, each)
        );
        if (scheme is null || Ascii.IsWord(CharAt(colon - scheme.Length - 1)))
        {
            return;
        }

        // What ends a sentence or a bracket is not part of it.
        var start = colon - scheme.Length;
        var address = Between(start, Skip(colon, c => !EndsAddress(c)))
            .TrimEnd('.', ',', ';', ':', '!', '?', '\'', ']');
        address = address.Contains('(') ? address : address.TrimEnd(')', '.');
        if (address.Length > scheme.Length + "://".Length)
        {
            Add(new Inline(InlineKind.Link, address, address), start, start + address.Length);
        }
    }

    private string Between(int start, int end) => _text.Substring(start, end - start);

    private void Add(bool isClosed, InlineKind kind, int start, int end, int markers)
    {
        if (isClosed)
        {
            Add(new Inline(kind, Between(start + markers, end - markers)), start, end);
        }
    }

    private void Add(Inline inline, int start, int end)
    {
        AddText(start);
        _inlines.Add(inline);
        _done = end;
    }

    private void AddText(int end)
    {
        if (end > _done)
        {
            _inlines.Add(new Inline(InlineKind.Text, Between(_done, end)));
        }
    }
}
