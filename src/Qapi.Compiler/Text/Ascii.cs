namespace Qapi.Compiler.Text;

/// <summary>Character classes that ignore culture and the rest of Unicode.</summary>
internal static class Ascii
{
    public static bool IsUpper(char c) => c is >= 'A' and <= 'Z';

    public static bool IsLower(char c) => c is >= 'a' and <= 'z';

    public static bool IsDigit(char c) => c is >= '0' and <= '9';

    public static bool IsLetter(char c) => IsUpper(c) || IsLower(c);

    public static bool IsLetterOrDigit(char c) => IsLetter(c) || IsDigit(c);

    public static bool IsWord(char c) => IsLetterOrDigit(c) || c == '_';

    public static bool IsIdentifier(string text) => text.Length > 0 && !IsDigit(text[0]) && text.All(IsWord);

    /// <summary>A name as an identifier spells it, where '-' and '.' are both '_'.</summary>
    public static string Fold(string name) => name.Replace('-', '_').Replace('.', '_');

    /// <summary>The words of a list that has white space between them.</summary>
    public static HashSet<string> Words(string text) =>
        [.. text.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>Whether <paramref name="text"/> has <paramref name="part"/> at <paramref name="index"/>.</summary>
    public static bool HasAt(this string text, int index, string part) =>
        index >= 0 && index <= text.Length && string.CompareOrdinal(text, index, part, 0, part.Length) == 0;

    public static bool HasPrefix(this string text, string prefix) => text.HasAt(0, prefix);

    public static bool HasSuffix(this string text, string suffix) => text.HasAt(text.Length - suffix.Length, suffix);
}
