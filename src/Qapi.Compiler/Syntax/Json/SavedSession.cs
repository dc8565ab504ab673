using System.Text.RegularExpressions;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax.Json;

/// <summary>Recognises a file of QMP messages, which would give an error on each line if read as a schema.</summary>
internal static class SavedSession
{
    private static readonly Regex Message = new(
        """\G\s*(?<start>\{)\s*("(return|QMP|id|error|timestamp|arguments)"|["'](execute|exec-oob)["'])""",
        RegexOptions.ExplicitCapture
    );

    // The second finds a reply after a program's own output, but not an example in a doc comment.
    private static readonly Regex List = new("""\A\s*\[|^[^#\n]*"meta-type"[ ]*:""", RegexOptions.Multiline);

    /// <summary>The bracket that opens the first message, if the file starts with one.</summary>
    public static SourceSpan? Start(SourceFile file) =>
        Message.Match(file.Text).Groups["start"] is { Success: true, Index: var at } ? file.Span(at, at + 1) : null;

    /// <summary>Whether the file was meant to hold a reply to query-qmp-schema.</summary>
    public static bool IsReply(SourceFile file) => Start(file) is not null || List.IsMatch(file.Text);
}
