using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>
/// Compares the members of two objects, for each value of their discriminators. A member is settled as soon as both
/// sides have it, or no branch of the other side can; only the rest are carried into the branches.
/// </summary>
internal sealed class ObjectComparer(ChangeLog log, PartIndex parts, LoneParts lone, TypeWalk walk)
{
    public void Compare(ObjectType old, ObjectType @new, Trail trail) =>
        Step(Enter(old, outer: null), Enter(@new, outer: null), choices: null, trail);

    private Half Enter(ObjectType type, Half? outer) =>
        new(type, [.. outer?.Open ?? [], .. parts.FieldsOf(type).Values], type.Variants, outer)
        {
            Carried = outer?.Carried ?? [],
        };

    private void Step(Half old, Half @new, Choice? choices, Trail trail)
    {
        if (!walk.Spend(1 + old.Open.Count + @new.Open.Count))
        {
            return;
        }

        (old, @new) = (SettleOld(old, @new, choices, trail), SettleNew(old, @new, trail));
        if (old.Variants is not null && Choice.Find(choices, old.Variants.TagName) is { } oldValue)
        {
            Case(old, @new, old.Variants.TagName, oldValue, choices, trail);
        }
        else if (@new.Variants is not null && Choice.Find(choices, @new.Variants.TagName) is { } newValue)
        {
            Case(old, @new, @new.Variants.TagName, newValue, choices, trail);
        }
        else if ((old.Variants ?? @new.Variants) is { } variants)
        {
            var tag = variants.TagName;
            foreach (var value in variants.TagType.Values.Select(value => value.Name))
            {
                var inner = trail.Then($"<{tag}={value}>", ValueOf(old, tag, value, out _));
                Case(old, @new, tag, value, new Choice(tag, value, choices), inner);
            }

            if (trail.Direction == Direction.Received && @new.Variants?.TagName == tag)
            {
                NewCases(old, @new, @new.Variants, trail);
            }
        }
    }

    /// <summary>Clients take an unknown value, and may still read the members that all values had.</summary>
    private void NewCases(Half old, Half @new, Variants variants, Trail trail)
    {
        var tag = variants.TagName;
        var common = old with { Open = old.Open.FindAll(field => !field.Member.IsOptional) };
        foreach (var value in variants.TagType.Values.Select(value => value.Name))
        {
            ValueOf(old, tag, value, out var isNew);
            if (isNew && common.Open.Count > 0 && walk.Spend(common.Open.Count))
            {
                var branch = Take(@new, tag, BranchOf(@new, tag, value));
                SettleOld(common, branch, new Choice(tag, value, Earlier: null), trail.Doubting($"<{tag}={value}>"));
            }
        }
    }

    private Half SettleOld(Half old, Half @new, Choice? choice, Trail trail)
    {
        var open = new List<OwnedMember>();
        foreach (var field in old.Open)
        {
            var member = field.Member;
            if (Holder(@new, member.Name) is { } holder)
            {
                CompareMembers(
                    field,
                    Holder(old, member.Name)!,
                    holder,
                    old.Given,
                    trail.Then("." + member.Name, member)
                );
            }
            else if (parts.IsInBranch(@new.Variants, member.Name))
            {
                open.Add(field);
            }
            else
            {
                var rule = member.IsOptional ? Rule.OptionalRemoved : Rule.MandatoryRemoved;
                var @case = choice is not null && old.Carried.Contains(member) ? $"{choice.Tag}={choice.Value}" : null;
                lone.Removed(rule, member, field.Owner, @new.Type, trail.Then("." + member.Name, member), @case);
            }
        }

        return old with
        {
            Open = open,
            Carried = [.. open.Select(field => field.Member)],
        };
    }

    private Half SettleNew(Half old, Half @new, Trail trail)
    {
        var open = new List<OwnedMember>();
        foreach (var field in @new.Open.Where(field => Holder(old, field.Member.Name) is null))
        {
            var member = field.Member;
            if (parts.IsInBranch(old.Variants, member.Name))
            {
                open.Add(field);
            }
            else
            {
                var rule = member.IsOptional ? Rule.Added : Rule.MandatoryAdded;
                lone.Added(rule, member, old.Type, trail.Then("." + member.Name));
            }
        }

        return @new with
        {
            Open = open,
        };
    }

    private void CompareMembers(OwnedMember field, Half from, Half to, Condition? given, Trail trail)
    {
        var (old, @new) = (field.Member, MemberOf(to, field.Member.Name));
        var site = log.Of(old, @new);
        if (old.IsOptional != @new.IsOptional)
        {
            var (rule, way) = old.IsOptional ? (Rule.MadeMandatory, trail.ForBystanders) : (Rule.MadeOptional, trail);
            log.Add(rule, site, way);
        }

        log.CompareFeatures(old, @new, trail);

        // Branches that both sides have were compared already. A member that has moved takes their conditions along.
        var when =
            from.Tag == to.Tag
                ? (old.Condition, @new.Condition)
                : (Condition.Both(from.Condition, old.Condition), Condition.Both(to.Condition, @new.Condition));
        log.CompareConditions(old, @new, when, Condition.Both(given, field.Owner.Condition), trail);
        walk.Follow(old.Type, @new.Type, site, trail);
    }

    /// <summary>Goes on with one value of a discriminator, if both sides have that value.</summary>
    private void Case(Half old, Half @new, string tag, string value, Choice? choices, Trail trail)
    {
        var oldValue = ValueOf(old, tag, value, out var oldLacks);
        var newValue = ValueOf(@new, tag, value, out var newLacks);
        var (before, after) = (BranchOf(old, tag, value), BranchOf(@new, tag, value));
        if (
            !walk.Spend(1)
            || oldLacks
            || newLacks
            || (after is null && before is not null && ChangeLog.MayBeBuiltOut(before, log.New))
            || (before is null && after is not null && ChangeLog.MayBeBuiltOut(after, log.Old))
        )
        {
            return;
        }

        var given = Condition.Both(
            Condition.Both(old.Given, old.Type.Condition),
            Condition.Both(oldValue?.Condition, newValue?.Condition)
        );
        if (before is not null && after is not null)
        {
            log.CompareConditions(before, after, given, trail);
            if (old.Open.Count + @new.Open.Count == 0)
            {
                walk.Visit((ObjectType)before.Type, (ObjectType)after.Type, trail);
                return;
            }
        }

        Step(Take(old, tag, before) with { Given = given }, Take(@new, tag, after), choices, trail);
    }

    private Branch? BranchOf(Half half, string tag, string value) =>
        half.Variants?.TagName == tag ? parts.BranchOf(half.Variants, value) : null;

    private Half Take(Half half, string tag, Branch? branch) =>
        branch is not null
            ? Enter((ObjectType)branch.Type, half) with
            {
                Tag = tag,
                Condition = Condition.Both(half.Condition, branch.Condition),
            }
        : half.Variants?.TagName == tag ? half with { Variants = null }
        : half;

    /// <param name="half">A side.</param>
    /// <param name="tag">A member's name.</param>
    /// <param name="name">The value's name.</param>
    /// <param name="lacks">Whether the side has the member, as an enum without that value.</param>
    private EnumValue? ValueOf(Half half, string tag, string name, out bool lacks)
    {
        EnumValue? value = null;
        lacks =
            Holder(half, tag) is { } holder
            && MemberOf(holder, tag).Type is EnumType type
            && !parts.ValuesOf(type).TryGetValue(name, out value);
        return value;
    }

    /// <summary>The branch, or the union around it, that has a member.</summary>
    private Half? Holder(Half? half, string name) =>
        half is null || parts.FieldsOf(half.Type).ContainsKey(name) ? half : Holder(half.Outer, name);

    private Member MemberOf(Half holder, string name) => parts.FieldsOf(holder.Type)[name].Member;

    /// <summary>One side's object, as far as the choices so far tell.</summary>
    /// <param name="Type">The innermost branch that was entered.</param>
    /// <param name="Open">The members that are not settled.</param>
    /// <param name="Variants">The branches among which no choice has been made.</param>
    /// <param name="Outer">The union that <paramref name="Type"/> is a branch of.</param>
    private sealed record Half(ObjectType Type, List<OwnedMember> Open, Variants? Variants, Half? Outer)
    {
        /// <summary>On the old side, the open members that were there before the latest choice.</summary>
        public required HashSet<Member> Carried { get; init; }

        /// <summary>The discriminator that chose <see cref="Type"/>, if it is a branch.</summary>
        public string? Tag { get; init; }

        /// <summary>That of all the branches that were entered.</summary>
        public Condition? Condition { get; init; }

        /// <summary>On the old side, what holds in every build in which both sides allow the choices.</summary>
        public Condition? Given { get; init; }
    }

    private sealed record Choice(string Tag, string Value, Choice? Earlier)
    {
        public static string? Find(Choice? last, string tag) =>
            last is null ? null
            : last.Tag == tag ? last.Value
            : Find(last.Earlier, tag);
    }
}
