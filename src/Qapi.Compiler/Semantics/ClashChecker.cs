using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Finds parts of one definition that have the same name, on the wire or in C.</summary>
internal sealed class ClashChecker(CheckContext context)
{
    private int _expanded;

    /// <summary>Whether the schema is too large once bases are flattened, and must not be checked further.</summary>
    public bool IsPastLimit => _expanded > Limits.ExpandedMembers;

    public void Check(Definition definition)
    {
        CheckParts(definition.Features, ignoreCase: true);
        switch (definition)
        {
            case EnumType type:
                CheckParts(type.Values, ignoreCase: true);
                break;
            case AlternateType type:
                CheckParts(type.Branches, ignoreCase: !context.Rules.NewerSyntax);
                break;
            case ObjectType type:
                CheckMembers(type);
                break;
            case Message { IsBoxed: false, Data.Target: ObjectType data }:
                Expand(data, definition);
                break;
        }
    }

    private static string Key(Named part, bool ignoreCase) =>
        Ascii.Fold(ignoreCase ? part.Name.ToUpperInvariant() : part.Name);

    private void CheckParts(IReadOnlyList<Named> parts, bool ignoreCase)
    {
        if (parts.Count > 0)
        {
            Enter(parts, firstOwn: 0, ignoreCase);
        }
    }

    /// <summary>Tables the parts. Those before <paramref name="firstOwn"/> were checked with their own type.</summary>
    private Dictionary<string, Named> Enter(IReadOnlyList<Named> parts, int firstOwn, bool ignoreCase)
    {
        var seen = new Dictionary<string, Named>(parts.Count);
        for (var i = 0; i < parts.Count; i++)
        {
            var part = parts[i];
            var key = Key(part, ignoreCase);
            if (!seen.TryGetValue(key, out var other))
            {
                seen.Add(key, part);
            }
            else if (i >= firstOwn)
            {
                context.Report(Errors.MemberClash(part.Span!, part.Subject, other.Subject, other.Span));
            }

            if (i >= firstOwn)
            {
                CheckParts(part.Features, ignoreCase: true);
            }
        }

        return seen;
    }

    private void CheckMembers(ObjectType type)
    {
        var members = Expand(type, type);
        var common = Enter(members, members.Count - type.OwnMembers.Count, ignoreCase: !context.Rules.NewerSyntax);
        if (type.Variants is not null)
        {
            var visited = new HashSet<ObjectType>();
            foreach (var branch in type.Branches)
            {
                CheckBranch(type, branch, branch.Reference.Target, common, visited);
            }
        }
    }

    /// <summary>A branch's members share a JSON object with the union's, as do those of a union inside it.</summary>
    private void CheckBranch(
        ObjectType union,
        Branch branch,
        SchemaType? content,
        Dictionary<string, Named> common,
        HashSet<ObjectType> visited
    )
    {
        if (content is not ObjectType type || !visited.Add(type) || IsPastLimit)
        {
            return;
        }

        foreach (var member in Expand(type, union))
        {
            if (common.TryGetValue(Key(member, ignoreCase: !context.Rules.NewerSyntax), out var other))
            {
                context.Report(
                    Errors
                        .BranchClash(branch.Reference.Span, branch.Subject, member.Subject, other.Subject)
                        .WithNote(member.Span, $"{member.Subject} is here")
                        .WithNote(other.Span, $"{other.Subject} is here")
                );
            }
        }

        foreach (var inner in type.Branches)
        {
            CheckBranch(union, branch, inner.Reference.Target, common, visited);
        }
    }

    private IReadOnlyList<Member> Expand(ObjectType type, Definition user)
    {
        var members = type.AllMembers();
        var wasPastLimit = IsPastLimit;

        // Introspection lists a branch for every value of a union's discriminator.
        var tag = type == user ? members.LastOrDefault(member => member.Name == type.Variants?.TagName) : null;
        _expanded += members.Count + type.Branches.Count + ((tag?.Reference.Target as EnumType)?.Values.Count ?? 0);
        if (IsPastLimit && !wasPastLimit)
        {
            context.Report(
                Errors.PastLimit(
                    user.Span!,
                    "the number of members, counted wherever they are inherited,",
                    Limits.ExpandedMembers,
                    "split the schema"
                )
            );
        }

        return members;
    }
}
