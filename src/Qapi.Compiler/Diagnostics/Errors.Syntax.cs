using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// Tokens, brackets and punctuation.
internal static partial class Errors
{
    private const string LegacyOnly = " (only the 'legacy' dialect lets this pass)";

    public static Diagnostic UnexpectedToken(SourceSpan span, string found, string expected) =>
        new(101, span, $"expected {expected}, but found {found}");

    public static Diagnostic Unclosed(SourceSpan opener, SourceSpan end) =>
        new Diagnostic(102, opener, NeverClosed(opener)).WithNote(end, "the definition stops here");

    public static Diagnostic MissingCloser(SourceSpan opener, SourceSpan last) =>
        new Diagnostic(
            102,
            opener,
            $"{NeverClosed(opener)} after {Found(last)} on line {last.File.Position(last.Start).Line}"
        ).WithNote(last, "it belongs after this");

    public static Diagnostic CutShort(SourceSpan opener, SourceSpan end) =>
        new Diagnostic(
            102,
            opener,
            $"the file ends before this {Found(opener)} is closed; complete the definition"
        ).WithNote(end, "it ends here");

    public static Diagnostic Unfinished(SourceSpan last) =>
        new(102, last, "the definition stops here, and the next one starts; complete it and close its brackets");

    public static Diagnostic ArraySuffix(SourceSpan span) =>
        new(101, span, "the brackets of an array go around its type, as in [ 'int' ]");

    public static Diagnostic StarOutsideQuotes(SourceSpan span) =>
        new(103, span, "the '*' of an optional member goes inside the quotes, as in '*name'");

    public static Diagnostic UnterminatedString(SourceSpan span) =>
        new(103, span, "a quote is missing: a string starts and ends with ', on one line");

    public static Diagnostic WrongQuotes(SourceSpan span, string value)
    {
        var (first, last) = (span.File.Text[span.Start], span.File.Text[span.End - 1]);
        var quote = first == '\'' ? last : first;
        var instead = quote > '~' ? $", not {Characters.Describe(quote)}" : "";
        return new(104, span, $"strings are written in plain single quotes{instead}; write {Quote(value)}")
        {
            Habit = Characters.IsWrongQuote(quote) ? "wrong quotes" : "no quotes",
        };
    }

    public static Diagnostic ForeignComment(SourceSpan span, string opener) =>
        new(105, span, $"comments start with '#', not '{opener}'") { Habit = opener };

    public static Diagnostic MissingComma(SourceSpan next, bool tolerated) =>
        new(106, next, "a comma is missing before this" + (tolerated ? "" : LegacyOnly)) { IsWarning = tolerated };

    public static Diagnostic TrailingComma(SourceSpan comma, bool tolerated) =>
        new(107, comma, "remove this trailing comma" + (tolerated ? "" : LegacyOnly)) { IsWarning = tolerated };

    public static Diagnostic StrayComma(SourceSpan comma) =>
        new(108, comma, "remove this comma: commas stand only between the items of an object or an array");

    public static Diagnostic MissingColon(SourceSpan next, string key) =>
        new(109, next, $"a colon is missing between the key {Quote(key)} and this value");

    public static Diagnostic DuplicateKey(SourceSpan span, string key, SourceSpan first) =>
        new Diagnostic(110, span, $"the key {Quote(key)} appears twice in this object; remove or rename one").WithNote(
            first,
            "it first appears here"
        );

    public static Diagnostic BadEscape(SourceSpan span, string escape, bool jsonEscapes) =>
        new(
            111,
            span,
            $"{Quote(escape)} is not a valid escape; "
                + (
                    jsonEscapes
                        ? @"use \\, \', \"", \/, \b, \f, \n, \r, \t, or \u0001 to \u007f"
                        : @"the 10.2 dialect has only \\"
                )
        );

    public static Diagnostic BadStringCharacter(SourceSpan span, char character)
    {
        var advice =
            Characters.IsInvisible(character) ? "remove it"
            : Characters.LookAlike(character) is { } meant ? $"write an ASCII '{meant}'"
            : "use printable ASCII";
        return new(112, span, $"the character {Characters.Describe(character)} cannot stand in this string; {advice}")
        {
            Habit = $"{character} in a string",
        };
    }

    public static Diagnostic UnsupportedLiteral(SourceSpan span, string literal) =>
        new(
            113,
            span,
            literal == "None"
                ? "a schema has no None; leave the key out or, if this is a name, write 'None'"
                : $"a schema has no numbers and no null; if this is a name, write {Quote(literal)}"
        );

    public static Diagnostic OrdinaryJson(SourceSpan start) =>
        new(
            114,
            start,
            start.File.IncludedAt is null
                ? "this file is ordinary JSON, not a QAPI schema; if a wildcard caught it, name just the main schema"
                : "this file is ordinary JSON, not a QAPI schema; correct or remove the include"
        );

    public static Diagnostic MergeConflict(SourceSpan marker) =>
        new(115, marker, "a merge conflict is not resolved here; keep the lines that you want, and remove the markers");

    public static Diagnostic PastedDiff(SourceSpan mark) =>
        new(116, mark, "this is part of a diff; remove its headers, its '-' lines, and the '+' that starts a line");

    public static Diagnostic EarlyCloser(SourceSpan closer, string? owner, string next, bool isExtra) =>
        new(
            117,
            closer,
            $"this {Found(closer)} closes {(owner is null ? "its item" : Quote(owner))} early, "
                + $"and leaves {Quote(next)} outside; {(isExtra ? "remove it" : "move it after the last member")}"
        );

    public static Diagnostic ExtraToken(SourceSpan span) =>
        new(101, span, $"{Found(span)} does not belong here; remove it");

    public static Diagnostic SeparatorAfterDefinition(SourceSpan span) =>
        new(
            span.File.Text[span.Start] == ',' ? 108 : 101,
            span,
            $"nothing separates definitions; remove this {Found(span)}"
        )
        {
            Habit = Found(span),
        };

    public static Diagnostic MissingOpener(SourceSpan next, string bracket) =>
        new(118, next, $"a '{bracket}' is missing before this");

    public static Diagnostic LostHash(SourceSpan line) =>
        new(119, line, "this text is neither a definition nor a comment; if it is a comment, start it with '#'");

    public static Diagnostic InvisibleCharacter(SourceSpan span, char character) =>
        new(120, span, $"the invisible character {Characters.Describe(character)} stands here; remove it")
        {
            Habit = $"{character} between tokens",
        };

    public static Diagnostic CodeFence(SourceSpan span) =>
        new(116, span, "this is the fence of a Markdown code block; remove the line") { Habit = "```" };

    /// <summary>A token as a message shows it.</summary>
    public static string Found(SourceSpan token) =>
        token.File.Text.Substring(token.Start, token.End - token.Start) switch
        {
            [(< ' ' or > '~') and var c] => $"the character {Characters.Describe(c)}",
            ['\'', _, ..] and var text => Quote(text.Trim('\'')),
            var text => Quote(text),
        };

    private static string NeverClosed(SourceSpan opener) =>
        $"this {Found(opener)} is never closed; add the matching '{(Found(opener) == "'{'" ? '}' : ']')}'";
}
