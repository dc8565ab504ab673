using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// The keys and values of definitions and directives, and the spelling of names.
internal static partial class Errors
{
    public static Diagnostic UnknownKind(SourceSpan span, string? suggestion, IEnumerable<string> kinds) =>
        new(
            201,
            span,
            "this object is neither a definition nor a directive; "
                + Advice(suggestion, $"give it one of the keys {OneOf(kinds)}")
        );

    public static Diagnostic UnknownKey(
        SourceSpan span,
        string key,
        Subject owner,
        string? suggestion,
        IEnumerable<string> valid
    ) => new(202, span, $"{owner} has unknown key {Quote(key)}; {Advice(suggestion, $"use {OneOf(valid)}")}");

    public static Diagnostic KeyOfOtherKind(SourceSpan span, string key, Subject owner, string kind) =>
        new(
            202,
            span,
            $"{owner} has the key '{key}' of a {kind}; write '{kind}' for '{owner.Kind}', or remove the key"
        );

    public static Diagnostic MissingKey(SourceSpan span, string key, Subject owner) =>
        new(203, span, $"{owner} needs the key '{key}'");

    public static Diagnostic WrongValue(SourceSpan span, string what, Subject owner, string expected) =>
        new(204, span, $"{what} of {owner} must be {expected}");

    public static Diagnostic DataOfOtherKind(
        SourceSpan span,
        Subject owner,
        string expected,
        string found,
        string kind
    ) => WrongValue(span, "'data'", owner, $"{expected}; for {found}, write '{kind}' for '{owner.Kind}'");

    public static Diagnostic QuotedFlag(SourceSpan span, string flag, Subject owner) =>
        new(205, span, $"'{flag}' of {owner} is a string; write true without quotes");

    public static Diagnostic WrongFlag(SourceSpan span, string flag, Subject owner, bool only) =>
        new(205, span, $"'{flag}' of {owner} can only be {(only ? "true" : "false")}; leave it out for the default");

    public static Diagnostic UnknownPragma(
        SourceSpan span,
        string name,
        string? suggestion,
        IEnumerable<string> valid
    ) => new(206, span, $"there is no pragma {Quote(name)}; {Advice(suggestion, $"use {OneOf(valid)}")}");

    public static Diagnostic BadCondition(SourceSpan span, Subject owner, string problem) =>
        new(207, span, $"the condition of {owner} {problem}");

    public static Diagnostic NotInDialect(SourceSpan span, string construct, string dialect, string? today = null) =>
        new(
            208,
            span,
            $"the {dialect} dialect does not allow {construct}; "
                + (today is null ? "" : $"{today}, or ")
                + "leave the dialect unset"
        );

    public static Diagnostic LegacyConstruct(SourceSpan span, string construct, string today) =>
        new(209, span, $"{construct} is from QEMU 2.5 or older; {today}, or set the dialect to 'legacy'");

    public static Diagnostic OobCoroutine(SourceSpan span, Subject command) =>
        new(210, span, $"{command} cannot have both 'allow-oob' and 'coroutine'; remove one");

    public static Diagnostic InvalidName(SourceSpan span, Subject subject, string rule) =>
        new(301, span, $"{subject} has an invalid name: {rule}");

    public static Diagnostic WrongCase(SourceSpan span, Subject subject, string style, string? pragma) =>
        new(302, span, $"the name of {subject} must be {style}" + (pragma is null ? "" : $"; rename it, or {pragma}"));

    public static Diagnostic ReservedName(SourceSpan span, Subject subject, string rule) =>
        new(303, span, $"{subject} has a reserved name: {rule}; rename it");
}
