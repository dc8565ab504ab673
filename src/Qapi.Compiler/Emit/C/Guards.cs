using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// Decides the #if around each type. A schema may use a conditional type where its condition need not hold. Such a
/// type is generated without its #if, so that the C compiles whichever symbols are defined.
/// </summary>
internal sealed class Guards
{
    private readonly HashSet<Definition> _unguarded = [];
    private readonly Dictionary<Condition, HashSet<string>> _facts = [];

    public Guards(Schema schema)
    {
        var pending = new Stack<Definition>(schema.Definitions);
        while (pending.Count > 0)
        {
            var user = pending.Pop();
            Uses.Visit(user, (part, reference) =>
            {
                var type = Owner(reference.Type);
                if (Of(type) is { } needed && !Follows(needed, Of(user), part == user ? null : part.Condition))
                {
                    _unguarded.Add(type);
                    pending.Push(type);
                }
            });
        }
    }

    /// <summary>The operand of an #if.</summary>
    public static string Text(Condition condition) =>
        condition.Kind switch
        {
            ConditionKind.Defined => $"defined({condition.Text})",
            ConditionKind.Expression => condition.Text,
            ConditionKind.Not => "!" + Operand(condition.Operands[0]),
            ConditionKind.All => string.Join(" && ", condition.Operands.Select(Operand)),
            _ => string.Join(" || ", condition.Operands.Select(Operand)),
        };

    /// <summary>
    /// The condition that at least one of the parts exists. Null if one always does, or there are none.
    /// </summary>
    public static Condition? AnyOf(IReadOnlyList<Named> parts)
    {
        var conditions = new List<Condition>();
        foreach (var part in parts)
        {
            if (part.Condition is null)
            {
                return null;
            }

            conditions.Add(part.Condition);
        }

        return conditions.Count == 0 ? null
            : conditions.Count == 1 ? conditions[0]
            : new(ConditionKind.Any, "", conditions);
    }

    public static Condition Not(Condition condition) => new(ConditionKind.Not, "", [condition]);

    public Condition? Of(Definition definition) =>
        definition.Condition is null || _unguarded.Contains(Owner(definition)) ? null : definition.Condition;

    private static Definition Owner(Definition definition) => (definition as ArrayType)?.Element ?? definition;

    private static string Operand(Condition condition) =>
        condition.Kind is ConditionKind.Defined or ConditionKind.Not ? Text(condition) : $"({Text(condition)})";

    private static void AddFacts(Condition condition, HashSet<string> facts)
    {
        facts.Add(Text(condition));
        foreach (var operand in condition.Kind == ConditionKind.All ? condition.Operands : [])
        {
            AddFacts(operand, facts);
        }
    }

    /// <summary>Whether a condition evidently holds where two others do. A "no" is always safe.</summary>
    private bool Follows(Condition needed, Condition? first, Condition? second)
    {
        if (needed == first || needed == second)
        {
            return true;
        }

        var text = Text(needed);
        return States(first, text)
            || States(second, text)
            || needed.Kind switch
            {
                ConditionKind.All => needed.Operands.All(operand => Follows(operand, first, second)),
                ConditionKind.Any => needed.Operands.Any(operand => Follows(operand, first, second)),
                _ => false,
            };
    }

    private bool States(Condition? condition, string fact)
    {
        if (condition is null)
        {
            return false;
        }

        if (!_facts.TryGetValue(condition, out var facts))
        {
            AddFacts(condition, _facts[condition] = facts = []);
        }

        return facts.Contains(fact);
    }
}
