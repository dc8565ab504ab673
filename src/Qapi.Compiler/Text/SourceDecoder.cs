using System.Text;

namespace Qapi.Compiler.Text;

/// <summary>Turns a file's bytes into text, however an editor saved it.</summary>
internal static class SourceDecoder
{
    // Bytes 0x80 to 0x9F of Windows-1252. .NET Core has this code page only behind a process-wide registration.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    public static string Decode(byte[] bytes)
    {
        var text = DetectWideEncoding(bytes)?.GetString(bytes) ?? DecodeNarrow(bytes);
        if (text.Length > 0 && text[0] == '\uFEFF')
        {
            text = text.Substring(1);
        }

        return text.IndexOf('\r') < 0 ? text : text.Replace("\r\n", "\n").Replace('\r', '\n');
    }

    // A schema starts with an ASCII character, so its zero bytes give the encoding away even without a mark.
    private static Encoding? DetectWideEncoding(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static string DecodeNarrow(byte[] bytes)
    {
        try
        {
            return StrictUtf8.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            return DecodeMixed(bytes);
        }
    }

    /// <summary>Reads UTF-8 where the bytes have its form, and Windows-1252 elsewhere.</summary>
    private static string DecodeMixed(byte[] bytes)
    {
        var text = new StringBuilder(bytes.Length);
        for (var at = 0; at < bytes.Length;)
        {
            var length = Utf8SequenceLength(bytes, at);
            if (length > 0)
            {
                text.Append(Encoding.UTF8.GetString(bytes, at, length));
                at += length;
            }
            else
            {
                var value = bytes[at++];
                text.Append(value is >= 0x80 and < 0xA0 ? Windows1252[value - 0x80] : (char)value);
            }
        }

        return text.ToString();
    }

    private static int Utf8SequenceLength(byte[] bytes, int at)
    {
        var length = bytes[at] switch
        {
            < 0xC2 or > 0xF4 => 0,
            < 0xE0 => 2,
            < 0xF0 => 3,
            _ => 4,
        };
        for (var next = at + 1; next < at + length; next++)
        {
            if (next == bytes.Length || (bytes[next] & 0xC0) != 0x80)
            {
                return 0;
            }
        }

        return length;
    }
}
