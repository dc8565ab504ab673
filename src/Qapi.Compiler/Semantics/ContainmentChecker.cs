using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Checks what objects hold by value: their bases and union branches. A bad link is cut, so later passes can follow
/// links freely, with no loop and no great depth.
/// </summary>
internal sealed class ContainmentChecker(CheckContext context)
{
    private const int InProgress = -1;

    private readonly Dictionary<ObjectType, int> _heights = [];
    private bool _tooDeep;

    /// <summary>Returns false if the schema is past the limit, and must not be checked further.</summary>
    public bool Check(IEnumerable<ObjectType> types)
    {
        foreach (var type in types)
        {
            Height(type, depth: 0);
        }

        return !_tooDeep;
    }

    private int Height(ObjectType type, int depth)
    {
        if (_heights.TryGetValue(type, out var height) || _tooDeep)
        {
            return height;
        }

        _heights[type] = InProgress;
        height = Follow(type, type.Base, branch: null, depth);
        foreach (var branch in type.Branches)
        {
            height = Math.Max(height, Follow(type, branch.Reference, branch, depth));
        }

        return _heights[type] = height;
    }

    private int Follow(ObjectType owner, TypeReference? link, Branch? branch, int depth)
    {
        if (link?.Target is not { } target)
        {
            owner.IsDamaged |= link is not null && branch is null;
            return 0;
        }

        var allowsUnion = branch is not null && context.Rules.NewerTypeRules;
        if (target is not ObjectType inner || (inner.Variants is not null && !allowsUnion))
        {
            var what = branch is null ? $"the base of {owner.Subject}" : $"the type of {branch.Subject}";
            return Cut(
                Errors.WrongKindOfType(
                    link.Span,
                    what,
                    $"{target.Subject}",
                    allowsUnion ? "a struct or a union" : "a struct"
                )
            );
        }

        var height = depth < Limits.Containment ? Height(inner, depth + 1) : Limits.Containment;
        if (height == InProgress)
        {
            return Cut(Errors.ContainsItself(link.Span, inner.Subject, owner.Name));
        }

        if (height >= Limits.Containment && !_tooDeep)
        {
            _tooDeep = true;
            context.Report(
                Errors.PastLimit(link.Span, "this chain of bases and branches", Limits.Containment, "flatten it")
            );
        }

        owner.IsDamaged |= inner.IsDamaged && branch is null;
        return height + 1;

        int Cut(Diagnostic error)
        {
            context.Report(error);
            link.Target = null;
            owner.IsDamaged |= branch is null;
            return 0;
        }
    }
}
