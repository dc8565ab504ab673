using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Checks that a value's look on the wire picks just one branch of an alternate.</summary>
internal sealed class AlternateChecker(CheckContext context)
{
    private readonly Dictionary<SchemaType, List<JsonKind>> _lookalikes = [];

    public void Check(AlternateType alternate)
    {
        if (!alternate.IsDamaged && alternate.Branches.Count == 0)
        {
            context.Report(Errors.NoBranches(alternate.Span!, alternate.Subject));
        }
        else if (!alternate.IsDamaged && alternate.Branches.Count == 1)
        {
            context.Require(
                context.Rules.NewerTypeRules,
                alternate.Span!,
                "an alternate with one branch",
                "add another"
            );
        }

        var taken = new Branch?[(int)JsonKind.Object + 1];
        foreach (var branch in alternate.Branches)
        {
            if (branch.Reference.Target is { } type && CheckType(branch, type))
            {
                Claim(branch, type, taken);
            }
        }
    }

    private bool CheckType(Branch branch, SchemaType type)
    {
        var span = branch.Reference.Span;
        context.Require(type is not ArrayType || context.Rules.NewerTypeRules, span, "an array in an alternate");
        if (type.JsonKind == JsonKind.Any)
        {
            context.Report(
                Errors.WrongKindOfType(
                    span,
                    $"the type of {branch.Subject}",
                    $"{type.Subject}",
                    "one that takes a single kind of JSON value"
                )
            );
        }

        return type.JsonKind != JsonKind.Any;
    }

    private void Claim(Branch branch, SchemaType type, Branch?[] taken)
    {
        var kinds = context.Rules.OlderTypeRules ? [type.JsonKind] : Lookalikes(type);
        if (kinds.Select(kind => taken[(int)kind]).FirstOrDefault(other => other is not null) is { } rival)
        {
            var why =
                rival.Type.JsonKind == type.JsonKind
                    ? "both take the same kind of JSON value"
                    : "on a command line they look alike, which the 10.2 dialect does not allow";
            context.Report(Errors.AmbiguousAlternate(branch.Span!, branch.Subject, rival.Name, rival.Span!, why));
            return;
        }

        kinds.ForEach(kind => taken[(int)kind] = branch);
    }

    /// <summary>
    /// The kinds that a type's values could be taken for in QEMU's KEY=VALUE syntax, where all is text.
    /// </summary>
    private List<JsonKind> Lookalikes(SchemaType type)
    {
        if (!_lookalikes.TryGetValue(type, out var kinds))
        {
            kinds = [type.JsonKind == JsonKind.Integer ? JsonKind.Number : type.JsonKind];
            var values = (type as EnumType)?.Values ?? [];
            if (type.Name == "str" || values.Any(value => value.Name is "on" or "off"))
            {
                kinds.Add(JsonKind.Boolean);
            }

            if (type.Name == "str" || values.Any(value => value.Name.Length > 0 && Ascii.IsDigit(value.Name[0])))
            {
                kinds.Add(JsonKind.Number);
            }

            _lookalikes.Add(type, kinds);
        }

        return kinds;
    }
}
