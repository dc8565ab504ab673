using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

/// <summary>
/// The catalogue of diagnostics: one factory per code, and one file per stage. A code never changes its meaning,
/// and each has an entry in docs/diagnostics.md. This file has files, options and limits.
/// </summary>
internal static partial class Errors
{
    private const int LongestQuote = 80;

    public static Diagnostic CannotRead(SourceSpan? include, string path, string reason) =>
        new(1, include, $"cannot read '{Revealed(path)}': {reason}");

    public static Diagnostic IncludeCycle(SourceSpan include, string path) =>
        new(2, include, $"{Quote(path)} is included from inside itself; remove one include of the loop");

    public static Diagnostic PastLimit(SourceSpan span, string what, int limit, string advice) =>
        new(3, span, $"{what} is past the limit of {limit}; {advice}");

    public static Diagnostic TooManyErrors(SourceSpan? last) =>
        new(4, last, $"there are more than {Limits.Diagnostics} errors; fix these to see the rest");

    public static Diagnostic BadOption(string option, string value, string valid) =>
        new(5, null, $"{Quote(value)} is not a valid {option}; use {valid}");

    public static Diagnostic CannotWrite(string path, string reason) =>
        new(6, null, $"cannot write '{Printable(path)}': {Printable(reason)}");

    public static Diagnostic CannotDelete(string path, string reason) =>
        new(6, null, $"cannot delete '{Printable(path)}': {Printable(reason)}");

    public static Diagnostic ForeignFile(string path) =>
        new(
            7,
            null,
            $"'{Printable(path)}' was not written by Qapi.Build and would be overwritten; "
                + "move it, or choose another output folder"
        );

    public static Diagnostic SchemasClash(string schema, string other, string name) =>
        new(
            8,
            null,
            $"'{Printable(schema)}' and '{Printable(other)}' would both generate '{Printable(name)}'; "
                + "give one a different Prefix (in C#, Namespace), and rename a C definition that both have"
        );

    public static Diagnostic NothingSelected(string pattern, string? suggestion) =>
        new(
            10,
            null,
            $"{Quote(pattern)} in Only matches no command, event or type; "
                + Advice(suggestion, "write the name as the schema does, with '*' for any characters")
        );

    /// <summary>Keeps users' text from breaking a line or steering a terminal.</summary>
    public static string Printable(string text) =>
        new([.. text.Select(c => (char.IsControl(c) && c != '\t') || c is '\u2028' or '\u2029' ? '\uFFFD' : c)]);

    public static string Quote(string text) =>
        $"'{Revealed(text.Length > LongestQuote ? text.Substring(0, LongestQuote) + "..." : text)}'";

    /// <summary>Lists quoted words as "'a', 'b' or 'c'".</summary>
    public static string OneOf(IEnumerable<string> words) => Listed([.. words.Select(Quote)], "or");

    public static string Listed(List<string> items, string conjunction) =>
        items.Count == 1
            ? items[0]
            : $"{string.Join(", ", items.Take(items.Count - 1))} {conjunction} {items[items.Count - 1]}";

    public static string Advice(string? suggestion, string otherwise) =>
        suggestion is null ? otherwise : $"did you mean {Quote(suggestion)}?";

    /// <summary>Spells out invisible characters, without which a wrong name would look like the right one.</summary>
    private static string Revealed(string text) =>
        string.Concat(Printable(text).Select(c => Characters.IsInvisible(c) ? $"<U+{(int)c:X4}>" : $"{c}"));
}
