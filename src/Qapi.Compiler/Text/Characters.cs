using System.Globalization;

namespace Qapi.Compiler.Text;

/// <summary>The characters that come along with text from a web page or a word processor, and fool the eye.</summary>
internal static class Characters
{
    // Each letter here looks like the one at the same place in Latin.
    private const string Cyrillic = "аеорсухіјѕАВЕКМНОРСТХ";
    private const string Greek = "οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    private const string Latin = "aeopcyxijsABEKMHOPCTX" + "oABEZHIKMNOPTYX";
    private const int FullwidthOffset = 0xFEE0;

    /// <summary>Whether it shows as nothing, or as a space that it is not.</summary>
    public static bool IsInvisible(char c) =>
        c > '~'
        && (
            c is '\u034F' or '\u3164' or (>= '\uFE00' and <= '\uFE0F')
            || char.GetUnicodeCategory(c) is UnicodeCategory.Format or UnicodeCategory.SpaceSeparator
        );

    public static bool IsWrongQuote(char c) => c is '"' or '`' or '´' or '‘' or '’' or '‚' or '“' or '”' or '„' or '′';

    /// <summary>The ASCII character that this one passes for, if any.</summary>
    public static char? LookAlike(char c) =>
        c switch
        {
            <= '~' => null,
            (>= '\u2010' and <= '\u2015') or '\u2212' => '-',
            '\u2217' => '*',
            >= '\uFF01' and <= '\uFF5E' => (char)(c - FullwidthOffset),
            _ => (Cyrillic + Greek).IndexOf(c) is >= 0 and var index ? Latin[index] : null,
        };

    /// <summary>Such as "U+200B (zero-width space)".</summary>
    public static string Describe(char c) => $"U+{(int)c:X4}" + (Name(c) is { } name ? $" ({name})" : "");

    private static string? Name(char c) =>
        c switch
        {
            '\t' => "tab",
            '\u00A0' or '\u202F' => "no-break space",
            '\u00AD' => "soft hyphen",
            '\u200B' => "zero-width space",
            '\u200C' => "zero-width non-joiner",
            '\u200D' => "zero-width joiner",
            '\u200E' or '\u200F' or (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') => "direction mark",
            '\u2060' => "word joiner",
            '\uFEFF' => "byte-order mark",
            '\u2010' or '\u2011' => "typographic hyphen",
            '\u2013' => "en dash",
            '\u2014' => "em dash",
            '\u2212' => "minus sign",
            '‘' or '’' or '‚' or '“' or '”' or '„' => "curly quote",
            '´' => "acute accent",
            '′' => "prime",
            >= '\uFF01' and <= '\uFF5E' => $"fullwidth '{LookAlike(c)}'",
            _ when Cyrillic.IndexOf(c) >= 0 => "Cyrillic letter",
            _ when Greek.IndexOf(c) >= 0 => "Greek letter",
            _ when IsInvisible(c) => char.IsWhiteSpace(c) ? "typographic space" : "invisible",
            _ => null,
        };
}
