using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>Compares the kinds of JSON value that two types take, and the ranges of their scalars.</summary>
internal sealed class KindComparer(ChangeLog log, TypeWalk walk)
{
    public void Compare(SchemaType old, SchemaType @new, Site holder, Trail trail, bool inArray)
    {
        if (old is not AlternateType && @new is not AlternateType && old.JsonKind == @new.JsonKind)
        {
            Match(old, @new, holder, trail, inArray);
            return;
        }

        var (before, after) = (Choices(old), Choices(@new));
        var isSent = trail.Direction == Direction.Sent;
        foreach (var choice in before)
        {
            var partner = Partner(choice.Type, after);
            if (partner is null && !IsAny(@new) && !IsBuiltOut(choice, log.New))
            {
                Add(Rule.KindRemoved, old, @new, holder, trail, inArray);
            }
            else if (partner is not null && isSent)
            {
                Match(choice, partner, holder, trail, inArray);
            }
        }

        foreach (var choice in after)
        {
            var partner = Partner(choice.Type, before);
            if (partner is null && !IsAny(old) && !IsBuiltOut(choice, log.Old))
            {
                Add(Rule.KindAdded, old, @new, holder, trail, inArray);
            }
            else if (partner is not null && !isSent)
            {
                Match(partner, choice, holder, trail, inArray);
            }
        }
    }

    private static bool IsAny(SchemaType type) => type is BuiltinType { JsonKind: JsonKind.Any };

    private static bool IsNumeric(SchemaType type) => type.JsonKind is JsonKind.Integer or JsonKind.Number;

    private static bool IsBuiltOut(Choice choice, Side other) =>
        choice.Branch is { } branch && ChangeLog.MayBeBuiltOut(branch, other);

    private static List<Choice> Choices(SchemaType type) =>
        type is AlternateType
            ?
            [
                .. type.Branches.Select(branch => new Choice(
                    branch.Type,
                    branch,
                    Condition.Both(type.Condition, branch.Condition)
                )),
            ]
            : [new(type, Branch: null, Condition: null)];

    private static Choice? Partner(SchemaType type, List<Choice> others) =>
        others.Find(other => other.Type.JsonKind == type.JsonKind)
        ?? others.Find(other => IsNumeric(other.Type) && IsNumeric(type));

    /// <summary>A type as the wire shows it, so with no name that a user has given.</summary>
    private static string Describe(SchemaType type) =>
        type switch
        {
            AlternateType { Branches: [] } => "nothing",
            AlternateType => string.Join(
                " or ",
                type.Branches.Select(branch => Describe(branch.Type)).OrderBy(word => word, StringComparer.Ordinal)
            ),
            ArrayType => "array",
            EnumType => "enum",
            ObjectType => "object",
            _ => type.Name,
        };

    private void Match(Choice old, Choice @new, Site holder, Trail trail, bool inArray)
    {
        if (
            !log.HasReply
            && @new.Branch is { } branch
            && !Logic.Implies(Condition.Both(old.Condition, old.Type.Condition), branch.Condition)
        )
        {
            log.Add(Rule.ConditionTightened, log.Of((Named?)old.Branch ?? branch, branch), trail);
        }

        Match(old.Type, @new.Type, holder, trail, inArray);
    }

    private void Match(SchemaType old, SchemaType @new, Site holder, Trail trail, bool inArray)
    {
        switch (old, @new)
        {
            case (ObjectType before, ObjectType after):
                walk.Visit(before, after, trail);
                break;
            case (EnumType before, EnumType after):
                walk.Visit(before, after, trail);
                break;
            case (ArrayType before, ArrayType after):
                walk.Follow(before.Element, after.Element, holder, trail.Then("[]"), inArray: true);
                break;
            case (EnumType, _) or (_, EnumType):
                Add(old is EnumType ? Rule.Loosened : Rule.Narrowed, old, @new, holder, trail, inArray);
                break;
            case (BuiltinType before, BuiltinType after)
                when IsNumeric(old) && !(log.HasReply && old.JsonKind == @new.JsonKind):
                var (was, now) = (before.Range, after.Range);
                if (now.Least > was.Least || now.Greatest < was.Greatest)
                {
                    Add(Rule.Narrowed, old, @new, holder, trail, inArray);
                }

                if (now.Least < was.Least || now.Greatest > was.Greatest)
                {
                    Add(Rule.Widened, old, @new, holder, trail, inArray);
                }

                break;
        }
    }

    private void Add(Rule rule, SchemaType old, SchemaType @new, Site holder, Trail trail, bool inArray)
    {
        var start = inArray ? "array of " : "";
        log.Add(rule, holder, trail, start + Describe(old), start + Describe(@new));
    }

    /// <summary>A type that is no alternate, the branch that has it, if any, and when that exists.</summary>
    private sealed record Choice(SchemaType Type, Branch? Branch, Condition? Condition);
}
