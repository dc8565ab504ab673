using System.Text;
using Qapi.Compiler.Emit.Rst;
using Qapi.Compiler.Text;
using static Qapi.Compiler.Emit.Html.Elements;

namespace Qapi.Compiler.Emit.Html;

/// <summary>Colours the messages of an example. It goes by tokens, so they need not be valid JSON.</summary>
internal static class Highlighter
{
    /// <summary>One box for each message, in which the arrow is not part of the text to copy.</summary>
    public static string Messages(string text)
    {
        var messages = new List<List<string>>();
        foreach (var line in text.Split('\n'))
        {
            if (messages.Count == 0 || RstBlocks.StartsMessage(line.TrimStart()))
            {
                messages.Add([]);
            }

            messages[messages.Count - 1].Add(line);
        }

        return Box("exchange", string.Concat(messages.Select(Message)));
    }

    public static string Message(bool isSent, string html) =>
        Box(
            isSent ? "message sent" : "message received",
            Span("arrow", isSent ? "client" : "server") + $"<pre>{html}</pre>"
        );

    private static string Message(List<string> lines)
    {
        var first = lines[0].TrimStart();
        var content = first.Substring(2).TrimStart();
        var rest = RstBlocks.Dedent(lines.GetRange(1, lines.Count - 1), lines[0].Length - content.Length);
        return Message(isSent: first[0] == '-', Json(string.Join("\n", rest.Prepend(content)).Trim()));
    }

    private static string Json(string text)
    {
        var html = new StringBuilder();
        var done = 0;
        for (var at = 0; at < text.Length;)
        {
            var end = TokenEnd(text, at);
            var kind = text[at] switch
            {
                '"' or '\'' => text.HasAt(end, ":") || text.HasAt(end, " :") ? "key" : "string",
                var c when Ascii.IsDigit(c) || (c == '-' && end > at + 1) => "number",
                _ => end - at is 4 or 5 && text.Substring(at, end - at) is "true" or "false" or "null"
                    ? "number"
                    : null,
            };
            if (kind is not null)
            {
                html.Append(Markup.Escape(text.Substring(done, at - done)))
                    .Append(Span(kind, Markup.Escape(text.Substring(at, end - at))));
                done = end;
            }

            at = end;
        }

        return html.Append(Markup.Escape(text.Substring(done))).ToString();
    }

    private static int TokenEnd(string text, int start)
    {
        var at = start + 1;
        if (text[start] is '"' or '\'')
        {
            while (at < text.Length && text[at] != text[start] && text[at] != '\n')
            {
                at += text[at] == '\\' ? 2 : 1;
            }

            return Math.Min(at + 1, text.Length);
        }

        while (IsInWord(text[start]) && at < text.Length && (IsInWord(text[at]) || text[at] == '.'))
        {
            at++;
        }

        return at;

        static bool IsInWord(char c) => Ascii.IsWord(c) || c == '-';
    }
}
