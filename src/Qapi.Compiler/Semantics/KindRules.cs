using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;

namespace Qapi.Compiler.Semantics;

/// <summary>Finds definitions whose body is that of another kind, such as a 'struct' with a discriminator.</summary>
internal static class KindRules
{
    /// <summary>The one error for such a definition, of which nothing else can be judged. Otherwise null.</summary>
    public static Diagnostic? FindMisfit(DefinitionSyntax syntax, Subject subject) =>
        syntax.Kind switch
        {
            "struct" or "alternate" when syntax.Body.Find("discriminator") is { Key: var key } => Errors.KeyOfOtherKind(
                key.Span,
                key.Value,
                subject,
                "union"
            ),
            "event" when syntax.Body.Properties.FirstOrDefault(IsForCommands) is { Key: var key } =>
                Errors.KeyOfOtherKind(key.Span, key.Value, subject, "command"),
            "struct" when syntax.Body.Find("data")?.Value is ArrayNode data => Errors.DataOfOtherKind(
                data.Span,
                subject,
                "an object of members",
                "a list of values",
                "enum"
            ),
            "enum" when syntax.Body.Find("data")?.Value is ObjectNode data => Errors.DataOfOtherKind(
                data.Span,
                subject,
                "an array of values",
                "an object of members",
                "struct"
            ),
            _ => null,
        };

    private static bool IsForCommands(Property property) =>
        property.Key.Value
            is "returns"
                or "gen"
                or "success-response"
                or "allow-oob"
                or "allow-preconfig"
                or "coroutine";
}
