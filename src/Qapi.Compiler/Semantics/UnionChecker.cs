using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Semantics;

/// <summary>Resolves a union's discriminator, and checks its branches against the discriminator's enum.</summary>
internal sealed class UnionChecker(CheckContext context)
{
    private readonly Dictionary<EnumType, HashSet<string>> _values = [];
    private readonly HashSet<Member> _badTags = [];

    public void Check(ObjectType union, Variants variants)
    {
        if (FindTag(union, variants) is not { } tag)
        {
            return;
        }

        if (tag.Reference.Target is { Name: "str" })
        {
            context.RequireLegacy(variants.TagSpan, "a discriminator of type 'str'", "give the member an enum type");
            tag = context.Rules.Legacy ? LowerStringTag(union, tag) : tag;
        }
        else if (tag.Reference.Target is not (null or EnumType))
        {
            RefuseTag(union, tag, "have an enum type");
        }

        if (tag.IsOptional || tag.Condition is not null)
        {
            var rule = tag.IsOptional ? "not be optional; remove its '*'" : "not be conditional; remove its 'if'";
            RefuseTag(union, tag, rule);
        }

        variants.Tag = tag;
        if (tag.Reference.Target is EnumType { IsDamaged: false } tagType)
        {
            CheckBranches(union, tagType);
        }
    }

    /// <summary>Unions that share a base share its fault, which is reported once.</summary>
    private void RefuseTag(ObjectType union, Member tag, string rule)
    {
        if (_badTags.Add(tag))
        {
            context.Report(Errors.BadDiscriminator(union.Variants!.TagSpan, union.Subject, rule, tag.Span!));
        }
    }

    private Member? FindTag(ObjectType union, Variants variants)
    {
        // A second member of the name has been reported as a clash, and is in doubt.
        var tags = union.AllMembers().Where(member => member.Name == variants.TagName).ToList();
        if (tags.Count == 0 && !union.IsDamaged && union.BaseType is { } baseType)
        {
            AddUnknownTag(union, baseType, variants);
        }

        return tags is [var tag] ? tag : null;
    }

    private void AddUnknownTag(ObjectType union, ObjectType baseType, Variants variants)
    {
        var (name, span) = (variants.TagName, variants.TagSpan);
        var meant = Closest(name, baseType.AllMembers());
        var owner = baseType;
        while (meant is not null && !owner.OwnMembers.Contains(meant))
        {
            owner = owner.BaseType!;
        }

        var error = Errors.UnknownDiscriminator(span, union.Subject, name, meant?.Name);
        context.UnknownParts.Add(new(owner.Author, name, span, meant, error));
    }

    private Named? Closest(string name, IEnumerable<Named> parts) =>
        context.Diagnostics.Suggest(name, parts.Select(part => part.Name)) is { } meant
            ? parts.First(part => part.Name == meant)
            : null;

    /// <summary>
    /// Copies the base's members into the union, and gives the discriminator an enum of the branch names.
    /// </summary>
    private Member LowerStringTag(ObjectType union, Member tag)
    {
        var owner = new Owner(union.Heading);
        var lowered = new Member(tag.Subject, tag.Span, owner.ImplyKindEnum(union.Branches))
        {
            IsOptional = tag.IsOptional,
            Condition = tag.Condition,
            Features = tag.Features,
        };
        union.OwnMembers = [.. union.AllMembers().Select(member => member == tag ? lowered : member)];
        union.Base = null;
        union.Module.Add(lowered.Type);

        var names = new NameRules(context);
        foreach (var branch in union.Branches)
        {
            names.CheckPart(branch.Subject, branch.Span!, union.Subject);
        }

        new ClashChecker(context).Check(lowered.Type);
        return lowered;
    }

    private void CheckBranches(ObjectType union, EnumType tagType)
    {
        if (!_values.TryGetValue(tagType, out var values))
        {
            _values.Add(tagType, values = [.. tagType.Values.Select(value => value.Name)]);
        }

        var unknown = union.Branches.Where(branch => !values.Contains(branch.Name)).ToList();
        if (unknown.Count > 0)
        {
            AddUnknownBranches(union, tagType, unknown);
        }

        if (union.IsDamaged || unknown.Count > 0)
        {
            return;
        }

        if (values.Count == 0)
        {
            context.Report(Errors.NoBranches(union.Span!, union.Subject));
        }
        else if (!context.Rules.NewerTypeRules && union.Branches.Count < values.Count)
        {
            var missing = values.Except(union.Branches.Select(branch => branch.Name)).First();
            context.Require(false, union.Span!, "a union that lacks a branch", $"add one for {Errors.Quote(missing)}");
        }
    }

    private void AddUnknownBranches(ObjectType union, EnumType tagType, List<Branch> unknown)
    {
        var taken = new HashSet<string>(union.Branches.Select(branch => branch.Name));
        foreach (var branch in unknown)
        {
            var meant = Closest(branch.Name, tagType.Values.Where(value => !taken.Contains(value.Name)));
            var error = Errors.UnknownBranch(branch.Span!, branch.Subject, tagType.Name, meant?.Name);
            context.UnknownParts.Add(new(tagType.Author, branch.Name, branch.Span!, meant, error));
        }
    }
}
