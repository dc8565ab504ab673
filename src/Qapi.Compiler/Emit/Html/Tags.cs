using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.Html;

/// <summary>The small labels beside a name.</summary>
internal static class Tags
{
    public static string Tag(string kind, string html) => $" <span class=\"tag {kind}\">{html}</span>";

    /// <summary>What a reader must know even in a list of names.</summary>
    public static string Brief(Manual manual, Named part) =>
        (manual.IsNew(part) ? Tag("new", "new") : "")
        + string.Concat(
            part.Features.Where(feature => feature.IsSpecial)
                .Select(feature => Tag(feature.Name, feature.Name + If(feature)))
        );

    public static string Of(Manual manual, Named part, string? since) =>
        (part is Member { IsOptional: true } ? Tag("optional", "optional") : "")
        + Brief(manual, part)
        + (part is Command { AllowsOob: true } ? Tag("flag", "out of band") : "")
        + (part is Command { AllowsPreconfig: true } ? Tag("flag", "preconfig") : "")
        + string.Concat(
            part.Features.Where(feature => !feature.IsSpecial)
                .Select(feature => Tag("flag", $"feature {feature.Name}{If(feature)}"))
        )
        + Of(part.Condition)
        + (since is null ? "" : Tag("since", "since " + since));

    public static string Of(Condition? condition) =>
        condition is null ? "" : Tag("condition", "if " + Words(condition, isInner: false));

    public static bool IsVersion(string text) =>
        text.Length > 0 && Ascii.IsDigit(text[0]) && text.All(c => Ascii.IsDigit(c) || c == '.');

    /// <summary>Takes the version out of a description that ends in "(since 2.9)", or is just "Since 2.9".</summary>
    public static (string Text, string? Since) SplitSince(string description)
    {
        const string Word = "since";
        var text = description.TrimEnd('.');
        var at = text.IndexOf(Word, StringComparison.OrdinalIgnoreCase);
        var isBracketed = text.HasAt(at - 1, "(") && text.HasSuffix(")");
        if (at != 0 && !isBracketed)
        {
            return (description, null);
        }

        var version = text.Substring(at + Word.Length).TrimEnd(')').Trim(':', ' ', '\n');
        var rest = text.Substring(0, Math.Max(0, at - 1)).TrimEnd();
        return !IsVersion(version)
            ? (description, null)
            : (
                rest + (text.Length < description.Length && rest.Length > 0 && !rest.HasSuffix(".") ? "." : ""),
                version
            );
    }

    private static string If(Feature feature) =>
        feature.Condition is { } condition ? " if " + Words(condition, isInner: false) : "";

    private static string Words(Condition condition, bool isInner)
    {
        var operands = condition.Operands.Select(operand => Words(operand, isInner: true));
        var (words, isCompound) = condition.Kind switch
        {
            ConditionKind.All => (string.Join(" and ", operands), condition.Operands.Count > 1),
            ConditionKind.Any => (string.Join(" or ", operands), condition.Operands.Count > 1),
            ConditionKind.Not => ("not " + operands.First(), false),
            _ => (Markup.Escape(condition.Text), condition.Text.Contains(' ')),
        };
        return isInner && isCompound ? $"({words})" : words;
    }
}
