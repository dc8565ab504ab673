namespace Qapi.Compiler.Emit;

internal static class JsonString
{
    /// <summary>The text as a string of JSON or of JavaScript, in ASCII.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(c => c is < ' ' or > '~' or '"' or '\\' ? $"\\u{(int)c:x4}" : c.ToString()))}\"";
}
