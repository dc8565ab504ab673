namespace Qapi.Compiler.Emit;

/// <summary>Keeps users' text from becoming XML or HTML.</summary>
internal static class Markup
{
    /// <summary>For the content of an element.</summary>
    public static string Escape(string text) =>
        Clean(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    /// <summary>For a value in double quotes.</summary>
    public static string Attribute(string text) => Escape(text).Replace("\"", "&quot;");

    /// <summary>Replaces what would end a line of C#, and what XML cannot hold.</summary>
    public static string Clean(string text)
    {
        char[]? clean = null;
        for (var i = 0; i < text.Length; i++)
        {
            if (
                text[i]
                is (< ' ' and not ('\n' or '\t'))
                    or (>= '\u007f' and <= '\u009f')
                    or '\u2028'
                    or '\u2029'
                    or >= '\uFFFE'
            )
            {
                (clean ??= text.ToCharArray())[i] = ' ';
            }
        }

        return clean is null ? text : new string(clean);
    }
}
