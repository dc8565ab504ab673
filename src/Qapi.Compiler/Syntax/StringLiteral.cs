using System.Globalization;
using System.Text;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>Decodes the strings that hold escapes or unusual characters.</summary>
internal static class StringLiteral
{
    /// <summary>
    /// The value of the quoted string at <paramref name="span"/>, or null if an error leaves it unknown.
    /// <paramref name="isName"/> says that no dialect lets it have anything but ASCII.
    /// </summary>
    public static string? Decode(
        SourceSpan span,
        bool isPath,
        bool isName,
        DialectRules rules,
        DiagnosticBag diagnostics
    )
    {
        var text = span.File.Text;
        var end = span.End - 1;
        var value = new StringBuilder();
        for (var at = span.Start + 1; at < end;)
        {
            var c = text[at];
            var length = 1;
            if (c == '\\')
            {
                (c, length) = Escape(text, at, end, rules);

                // Windows users write 'sub\types.json', and mean neither a tab nor an error.
                if (isPath && rules.RawIncludePaths && c < ' ')
                {
                    (c, length) = ('\\', 1);
                }
                else if (c == '\0')
                {
                    diagnostics.Add(
                        Errors.BadEscape(
                            span.File.Span(at, at + length),
                            text.Substring(at, length),
                            rules.OlderStrings
                        )
                    );
                    return null;
                }
            }
            else if (
                (isName || !rules.OlderStrings) && (Characters.IsInvisible(c) || Characters.LookAlike(c) is not null)
            )
            {
                diagnostics.Add(Errors.BadStringCharacter(span.File.Span(at, ++at), c));
                value.Append(Characters.LookAlike(c));
                continue;
            }
            else if (c == '\0' || (!rules.OlderStrings && c is < ' ' or > '~'))
            {
                diagnostics.Add(Errors.BadStringCharacter(span.File.Span(at, at + 1), c));
                return null;
            }

            value.Append(c);
            at += length;
        }

        return value.ToString();
    }

    /// <summary>The character that an escape stands for, or NUL if it is invalid, and the escape's length.</summary>
    private static (char Value, int Length) Escape(string text, int at, int end, DialectRules rules)
    {
        var letter = text[at + 1];
        if (letter != 'u' || !rules.OlderStrings)
        {
            var index = (rules.OlderStrings ? "\\'\"/bfnrt" : "\\").IndexOf(letter);
            return (index < 0 ? '\0' : "\\'\"/\b\f\n\r\t"[index], 2);
        }

        var length = Math.Min(6, end - at);
        var digits = text.Substring(at + 2, length - 2);
        return
            length == 6
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code)
            && code <= 0x7F
            ? ((char)code, length)
            : ('\0', length);
    }
}
