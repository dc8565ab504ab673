using System.Text;

namespace Qapi.Compiler.Emit;

internal static class JsonString
{
    /// <summary>The text as a string of JSON or of JavaScript, in ASCII.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder(text.Length + 16).Append('"');
        var done = 0;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] is (< ' ' or > '~' or '"' or '\\') and var c)
            {
                quoted
                    .Append(text, done, at - done)
                    .Append(
                        c switch
                        {
                            '"' => "\\\"",
                            '\\' => "\\\\",
                            '\n' => "\\n",
                            _ => $"\\u{(int)c:x4}",
                        }
                    );
                done = at + 1;
            }
        }

        return quoted.Append(text, done, text.Length - done).Append('"').ToString();
    }
}
