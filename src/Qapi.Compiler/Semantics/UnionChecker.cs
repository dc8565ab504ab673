using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Semantics;

/// <summary>Resolves a union's discriminator, and checks its branches against the discriminator's enum.</summary>
internal sealed class UnionChecker(CheckContext context)
{
    private readonly Dictionary<EnumType, HashSet<string>> _values = [];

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
            context.Report(Errors.BadDiscriminator(variants.TagSpan, union.Subject, "have an enum type", tag.Span!));
        }

        if (tag.IsOptional || tag.Condition is not null)
        {
            var rule = tag.IsOptional ? "not be optional; remove its '*'" : "not be conditional; remove its 'if'";
            context.Report(Errors.BadDiscriminator(variants.TagSpan, union.Subject, rule, tag.Span!));
        }

        variants.Tag = tag;
        if (tag.Reference.Target is EnumType { IsDamaged: false } tagType)
        {
            CheckBranches(union, tagType);
        }
    }

    private Member? FindTag(ObjectType union, Variants variants)
    {
        var members = union.AllMembers();
        var tag = members.LastOrDefault(member => member.Name == variants.TagName);
        if (tag is null && !union.IsDamaged && union.Base is not null)
        {
            var meant = context.Diagnostics.Suggest(variants.TagName, members.Select(member => member.Name));
            context.Report(Errors.UnknownDiscriminator(variants.TagSpan, union.Subject, variants.TagName, meant));
        }

        return tag;
    }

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

        var errors = context.Diagnostics.ErrorCount;
        foreach (var branch in union.Branches.Where(branch => !values.Contains(branch.Name)))
        {
            var meant = context.Diagnostics.Suggest(branch.Name, values);
            context.Report(Errors.UnknownBranch(branch.Span!, branch.Subject, tagType.Name, meant));
        }

        if (union.IsDamaged || context.Diagnostics.ErrorCount > errors)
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
}
