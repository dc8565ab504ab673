using System.Buffers;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>Cuts a server's bytes into JSON objects, by their structure.</summary>
internal sealed class Framer(int sizeLimit)
{
    public const byte Delimiter = 0xFF;

    private static readonly SearchValues<byte> EndsText = SearchValues.Create((byte)'"', (byte)'\\', Delimiter);

    private ArrayBufferWriter<byte> _message = new();
    private int _depth;
    private bool _inString;
    private bool _inEscape;

    /// <summary>While this is set, bytes are dropped. A guest agent's delimiter clears it.</summary>
    public bool IsSkipping { get; set; }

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
            else if (!IsSkipping && Add(piece))
            {
                return Parse();
            }
        }

        return null;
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
                $"a message of more than {sizeLimit} bytes; raise {nameof(QapiConnectionOptions.MaxMessageSize)} to take it"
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

    private JsonElement Parse()
    {
        try
        {
            var message = JsonElement.Parse(_message.WrittenSpan, Elements.Limits);
            Reset();
            return message;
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
