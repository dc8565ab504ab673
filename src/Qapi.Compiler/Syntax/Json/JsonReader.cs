using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax.Json;

/// <summary>Reads JSON values from a range of a file, by the grammar of the C runtime.</summary>
internal class JsonReader(SourceSpan range)
{
    private const char NoCharacter = '\uFFFF';
    private const string EscapeLetters = "\"'\\/bfnrt";
    private const string EscapeMeanings = "\"'\\/\b\f\n\r\t";

    private static readonly Regex Number = new(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?$");

    /// <summary>Why <see cref="Read"/> has given null.</summary>
    public (SourceSpan Span, string Problem)? Fault { get; private set; }

    protected string Text { get; } = range.File.Text;

    protected int End { get; } = range.End;

    protected int At { get; set; } = range.Start;

    /// <summary>The next character that is not white space, or null at the end.</summary>
    public char? Peek()
    {
        SkipSpace();
        return At < End ? Text[At] : null;
    }

    public JsonValue? Read() => Value(depth: 1);

    protected virtual void SkipSpace()
    {
        while (At < End && Text[At] is ' ' or '\t' or '\n')
        {
            At++;
        }
    }

    /// <summary>Skips what stands in place of a value or of several items, if there is such a thing.</summary>
    protected virtual bool TakeElision() => false;

    private JsonValue? Value(int depth)
    {
        var (first, start) = (Peek(), At);
        return TakeElision() ? new JsonValue(JsonForm.Elided, From(start))
            : first is '"' or '\'' ? String()
            : first is not ('{' or '[') ? Word()
            : depth > Limits.Nesting ? Fail($"brackets are nested more than {Limits.Nesting} deep")
            : Container(first == '{' ? JsonForm.Object : JsonForm.Array, depth);
    }

    private JsonValue? Container(JsonForm form, int depth)
    {
        var opener = From(At++);
        var closer = form == JsonForm.Object ? '}' : ']';
        var items = new List<JsonValue>();
        var keys = new HashSet<string>();
        var isPartial = false;
        for (var (mayEnd, mayGoOn) = (true, true); !(mayEnd && Take(closer));)
        {
            if (TakeElision())
            {
                // Commas around it are optional, and it may stand for the closing bracket too.
                (isPartial, mayEnd, mayGoOn) = (true, true, true);
                Take(',');
                if (Peek() is null or '}' or ']' && Peek() != closer)
                {
                    break;
                }
            }
            else if (!mayGoOn)
            {
                return Fail($"expected ',' or '{closer}'");
            }
            else if ((form == JsonForm.Object ? Member(keys, depth) : Value(depth + 1)) is { } item)
            {
                items.Add(item);
                mayGoOn = Take(',');
                mayEnd = !mayGoOn;
            }
            else
            {
                return null;
            }
        }

        return new JsonValue(form, opener) { Items = items, IsPartial = isPartial };
    }

    private JsonValue? Member(HashSet<string> keys, int depth)
    {
        if ((Peek() is '"' or '\'' ? String() : Fail("expected a member's name in quotes")) is not { } key)
        {
            return null;
        }

        var value =
            !keys.Add(key.Text) ? Fail($"the member {Errors.Quote(key.Text)} appears twice", key.Span)
            : Take(':') ? Value(depth + 1)
            : Fail("expected ':'");
        value?.Key = key;
        return value;
    }

    private JsonValue? Word()
    {
        var start = At;
        while (At < End && (Ascii.IsWord(Text[At]) || Text[At] is '-' or '+' or '.'))
        {
            At++;
        }

        return Text.Substring(start, At - start) switch
        {
            "" => Fail("expected a value"),
            "null" => new JsonValue(JsonForm.Null, From(start), "null"),
            ("true" or "false") and var word => new JsonValue(JsonForm.Boolean, From(start), word),
            var word when Number.IsMatch(word) => new JsonValue(JsonForm.Number, From(start), word),
            var word => Fail($"{Errors.Quote(word)} is no decimal number, and a string needs quotes", From(start)),
        };
    }

    private JsonValue? String()
    {
        var start = At++;
        var content = new StringBuilder();
        while (At < End && Text[At] != Text[start] && Text[At] >= ' ')
        {
            var escape = At;
            if (Text[At] != '\\')
            {
                content.Append(Text[At++]);
            }
            else if (!TakeEscape(content))
            {
                return Fail("this escape is not a character", From(escape));
            }
        }

        if (At == End || Text[At] != Text[start])
        {
            return Fail("this string must end on its line, and its control characters be escaped", From(start));
        }

        At++;
        return new JsonValue(JsonForm.String, From(start), content.ToString());
    }

    private bool TakeEscape(StringBuilder content)
    {
        if (At + 1 < End && EscapeLetters.IndexOf(Text[At + 1]) is >= 0 and var letter)
        {
            content.Append(EscapeMeanings[letter]);
            At += 2;
            return true;
        }

        var unit = TakeCodeUnit();
        var low = char.IsHighSurrogate(unit) ? TakeCodeUnit() : NoCharacter;
        var isPair = char.IsSurrogatePair(unit, low);
        var code = isPair ? char.ConvertToUtf32(unit, low) : unit;
        content.Append(unit).Append(low, isPair ? 1 : 0);
        return code is not ((>= 0xD800 and <= 0xDFFF) or (>= 0xFDD0 and <= 0xFDEF)) && (code & 0xFFFE) != 0xFFFE;
    }

    private char TakeCodeUnit()
    {
        if (
            At + 6 > End
            || !Text.HasAt(At, "\\u")
            || !ushort.TryParse(Text.Substring(At + 2, 4), NumberStyles.AllowHexSpecifier, null, out var unit)
        )
        {
            return NoCharacter;
        }

        At += 6;
        return (char)unit;
    }

    private bool Take(char c)
    {
        var found = Peek() == c;
        At += found ? 1 : 0;
        return found;
    }

    private SourceSpan From(int start) => range.File.Span(start, Math.Min(Math.Max(At, start + 1), End));

    private JsonValue? Fail(string problem, SourceSpan? span = null)
    {
        Fault ??= (span ?? From(At), problem);
        return null;
    }
}
