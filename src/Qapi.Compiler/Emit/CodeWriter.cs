using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Qapi.Compiler.Emit;

/// <summary>
/// Builds one file after another in one buffer. The pieces of an interpolated string are appended as they come,
/// with no string in between, so a hole must not write to the writer.
/// </summary>
internal sealed class CodeWriter
{
    private char[] _text = new char[4 * 1024];

    public int Length { get; private set; }

    public void Write(string text)
    {
        if (Length + text.Length > _text.Length)
        {
            Array.Resize(ref _text, Math.Max(_text.Length * 2, Length + text.Length));
        }

        text.CopyTo(0, _text, Length, text.Length);
        Length += text.Length;
    }

    public void Line(string text = "")
    {
        Write(text);
        Write("\n");
    }

#pragma warning disable CA1822, IDE0060 // The handler has written the text by the time that these run.
    public void Write([InterpolatedStringHandlerArgument("")] Handler text) { }

    public void Line([InterpolatedStringHandlerArgument("")] Handler text) => Write("\n");
#pragma warning restore CA1822, IDE0060

    /// <summary>Takes the text as UTF-8, and starts afresh.</summary>
    public byte[] Take()
    {
        var bytes = Encoding.UTF8.GetBytes(_text, 0, Length);
        Length = 0;
        return bytes;
    }

    [InterpolatedStringHandler]
    public readonly struct Handler
    {
        private readonly CodeWriter _writer;

#pragma warning disable IDE0060 // The compiler demands this signature.
        public Handler(int literalLength, int formattedCount, CodeWriter writer) => _writer = writer;
#pragma warning restore IDE0060

        public void AppendLiteral(string text) => _writer.Write(text);

        public void AppendFormatted(string text) => _writer.Write(text);

        public void AppendFormatted(int number) => _writer.Write(number.ToString(CultureInfo.InvariantCulture));
    }
}
