using System.Buffers;

namespace Qapi.Client;

/// <summary>QEMU writes numbers with printf, whose "inf" and "nan" are not JSON.</summary>
internal static class NonFiniteNumbers
{
    /// <summary>The message with the largest finite number for infinity, and null for what is no number.</summary>
    public static ReadOnlySpan<byte> Replace(ReadOnlySpan<byte> message)
    {
        var result = new ArrayBufferWriter<byte>(message.Length);
        for (var inString = false; !message.IsEmpty;)
        {
            var length = inString && message[0] == '\\' ? 2 : 1;
            var piece = message[..length];
            if (!inString && message.StartsWith("inf"u8))
            {
                length = 3;
                piece = "1.7976931348623157E+308"u8;
            }
            else if (!inString && (message.StartsWith("nan"u8) || message.StartsWith("-nan"u8)))
            {
                length = message[0] == '-' ? 4 : 3;
                piece = "null"u8;
            }

            inString ^= message[0] == '"';
            result.Write(piece);
            message = message[length..];
        }

        return result.WrittenSpan;
    }
}
