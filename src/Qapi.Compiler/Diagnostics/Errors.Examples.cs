using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// The messages that doc comments show.
internal static partial class Errors
{
    public static Diagnostic ExampleNotJson(SourceSpan span, string problem) =>
        new(801, span, $"this example is not JSON: {problem}") { IsWarning = true };

    public static Diagnostic ExampleEnvelope(SourceSpan span, string problem) =>
        new(802, span, $"this example is not a valid message: {problem}") { IsWarning = true };

    public static Diagnostic ExampleUnknown(SourceSpan span, string kind, string name, string? suggestion) =>
        new(
            803,
            span,
            $"this example has the unknown {kind} {Quote(name)}; "
                + Advice(suggestion, "use one that the schema defines")
        )
        {
            IsWarning = true,
        };

    public static Diagnostic ExampleMisfit(SourceSpan span, Subject message, string path, string problem) =>
        new(804, span, $"in this example of {message}, {path} {problem}") { IsWarning = true };
}
