using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>Cuts a server's bytes into JSON objects, by their structure.</summary>
internal sealed class Framer(int sizeLimit)
{
    public const byte Delimiter = 0xFF;

    private const int LongestStrayText = 200;

    private static readonly SearchValues<byte> EndsText = SearchValues.Create((byte)'"', (byte)'\\', Delimiter);

    private readonly StringBuilder _stray = new();
    private ArrayBufferWriter<byte> _message = new();
    private int _depth;
    private bool _inString;
    private bool _inEscape;

    /// <summary>While this is set, bytes are dropped. A guest agent's delimiter clears it.</summary>
    public bool IsSkipping { get; set; }

    /// <summary>While this is set, whatever is no message is passed over, as a program's other output is.</summary>
    public bool ToleratesText { get; set; }

    /// <summary>The start of the text that was passed over.</summary>
    public string StrayText
    {
        get
        {
            lock (_stray)
            {
                return _stray.ToString().Trim();
            }
        }
    }

    /// <summary>Takes bytes up to the end of a message, and returns it. Null if they ran out first.</summary>
    /// <exception cref="InvalidDataException">They are no message. The framer then skips.</exception>
    public JsonElement? Take(ref ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var span = bytes.Span;
            var plain =
                IsSkipping ? span.IndexOf(Delimiter)
                : _inString && !_inEscape ? span.IndexOfAny(EndsText)
                : 0;
            var piece = span[..(plain < 0 ? span.Length : Math.Max(plain, 1))];
            bytes = bytes[piece.Length..];
            if (piece[0] == Delimiter)
            {
                Reset();
            }
            else if (ToleratesText && IsText(piece))
            {
                PassOver(piece);
            }
            else if (!IsSkipping && Add(piece) && Parse() is { } message)
            {
                return message;
            }
        }

        return null;
    }

    /// <summary>A message starts with a brace and a quote, and has no line break in a string.</summary>
    private bool IsText(ReadOnlySpan<byte> piece) =>
        _depth == 0 ? piece[0] != '{'
        : _inString ? piece.Contains((byte)'\n')
        : !" \t\r\n\""u8.Contains(piece[0]) && _message.WrittenSpan.TrimEnd(" \t\r\n"u8).Length == 1;

    private void PassOver(ReadOnlySpan<byte> piece)
    {
        lock (_stray)
        {
            foreach (var next in piece[..Math.Min(piece.Length, LongestStrayText - _stray.Length)])
            {
                _stray.Append(next is >= 0x20 and < 0x7F ? (char)next : ' ');
            }
        }

        if (_depth > 0)
        {
            Reset();
            if (piece is [(byte)'{'])
            {
                Add(piece);
            }
            else if (piece.LastIndexOf((byte)'{') is var start && start > piece.LastIndexOf((byte)'\n'))
            {
                // What was taken for a string ran up to the first quote of a message.
                Add(piece.Slice(start, 1));
            }
        }
    }

    /// <summary>Adds one byte, or a run of a string's text. Returns whether the message is complete.</summary>
    private bool Add(ReadOnlySpan<byte> piece)
    {
        var first = (char)piece[0];
        if (_depth == 0 && first != '{')
        {
            return first is ' ' or '\t' or '\r' or '\n'
                ? false
                : throw Refuse($"the byte 0x{piece[0]:X2} in place of a JSON object");
        }

        if (piece.Length > sizeLimit - _message.WrittenCount)
        {
            throw Refuse(
                $"a message of more than {sizeLimit} bytes; "
                    + $"raise {nameof(QapiConnectionOptions.MaxMessageSize)} to take it"
            );
        }

        _message.Write(piece);
        if (_inString)
        {
            (_inString, _inEscape) = (_inEscape || first != '"', !_inEscape && first == '\\');
        }
        else
        {
            _inString = first == '"';
            _depth +=
                first is '{' or '[' ? 1
                : first is '}' or ']' ? -1
                : 0;
        }

        return _depth == 0;
    }

    private JsonElement? Parse()
    {
        var text = _message.WrittenSpan;
        Reset();
        try
        {
            try
            {
                return JsonElement.Parse(text, Elements.Limits);
            }
            catch (JsonException)
            {
                return JsonElement.Parse(NonFiniteNumbers.Replace(text), Elements.Limits);
            }
        }
        catch (JsonException) when (ToleratesText)
        {
            return null;
        }
        catch (JsonException e)
        {
            throw Refuse("invalid JSON: " + e.Message.TrimEnd('.'));
        }
    }

    private InvalidDataException Refuse(string found)
    {
        Reset();
        IsSkipping = true;
        return new InvalidDataException($"The server sent {found}.");
    }

    // With a new buffer, so that one large reply does not hold its memory for good.
    private void Reset() => (_message, _depth, _inString, _inEscape, IsSkipping) = (new(), 0, false, false, false);
}
