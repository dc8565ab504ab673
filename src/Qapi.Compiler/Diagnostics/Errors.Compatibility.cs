using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// Comparing with a baseline. Each break is an error or a warning, by what it does to clients.
internal static partial class Errors
{
    public static Diagnostic MessageRemoved(Break found) =>
        new(701, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic MemberRemoved(Break found) =>
        new(702, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic MemberDemanded(Break found) =>
        new(703, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic MemberMadeOptional(Break found) =>
        new(704, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic ValueRemoved(Break found) =>
        new(705, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic KindChanged(Break found) =>
        new(706, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic RangeChanged(Break found) =>
        new(707, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic ConditionChanged(Break found) =>
        new(708, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic FlagChanged(Break found) =>
        new(709, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic NothingToAccept(SourceSpan line, string? suggestion) =>
        new(
            710,
            line,
            "this line accepts no break; " + (suggestion is null ? "remove it" : $"did you mean this? {suggestion}")
        )
        {
            IsWarning = true,
        };

    public static Diagnostic BadReply(SourceSpan span, string problem) =>
        new(711, span, $"the baseline is not a whole reply to query-qmp-schema: {problem}; save it again");

    public static Diagnostic TypeRemoved(Break found) =>
        new(712, found.Span, found.Text) { IsWarning = found.IsWarning };

    public static Diagnostic EmptyBaseline(SourceSpan start, bool isBlank) =>
        new(
            713,
            start,
            $"the baseline {(isBlank ? "is empty" : "defines nothing")}, so no break can show; "
                + (isBlank ? "if it is a saved reply, see that the server starts and save it again; otherwise " : "")
                + "set Baseline to the main file of an earlier schema, or leave it unset until there is one"
        );

    public static Diagnostic BaselineIsOwnFile(SourceSpan span, string path, string accepted, string line) =>
        Shared(
            span,
            $"the baseline is the schema's own file '{Revealed(path)}', which is compared with itself; "
                + "set Baseline to a copy from an earlier release",
            accepted,
            line
        );

    public static Diagnostic SharedWithBaseline(
        SourceSpan span,
        string path,
        int includes,
        string accepted,
        string line
    ) =>
        Shared(
            span,
            $"the baseline also reads '{Revealed(path)}'"
                + (includes == 0 ? "" : $" and {includes} of its includes")
                + ", so a break there is compared with itself; put the earlier version in a folder of "
                + "BaselineSearchPath",
            accepted,
            line
        );

    public static Diagnostic NotCompared(SourceSpan span, string reason, string accepted, string line) =>
        new(715, span, $"{line}, as {reason}; or to accept that, {AddLine(accepted, line)}") { IsWarning = true };

    public static Diagnostic BaselineIsBlank() =>
        new(715, null, "nothing was compared, as --baseline has an empty value; name a file, or leave the option out")
        {
            IsWarning = true,
        };

    public static Diagnostic NeedsBaseline(string option) =>
        new(5, null, $"{option} has no meaning without a Baseline; set one, or remove {option}");

    private static Diagnostic Shared(SourceSpan span, string problem, string accepted, string line) =>
        new(714, span, $"{problem}; or if nothing there has changed, {AddLine(accepted, line)}") { IsWarning = true };

    private static string AddLine(string accepted, string line) => $"add this line to {Printable(accepted)}: {line}";

    /// <summary>A change that breaks clients.</summary>
    /// <param name="Span">The nearest place in the user's schema.</param>
    /// <param name="IsWarning">Whether it only may break them.</param>
    /// <param name="Line">What has changed.</param>
    /// <param name="Consequence">Who breaks, and how.</param>
    /// <param name="Path">A way to it from a command, an event or a file's type, or "" if it is one.</param>
    /// <param name="File">The file of accepted breaks.</param>
    public sealed record Break(
        SourceSpan Span,
        bool IsWarning,
        string Line,
        string Consequence,
        string Path,
        string File
    )
    {
        public string Text =>
            $"{Line}, so {Consequence}{(Path.Length > 0 ? $" (at {Path})" : "")}; "
            + $"to accept that, {AddLine(File, Line)}";
    }
}
