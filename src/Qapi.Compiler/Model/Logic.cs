using Qapi.Compiler.Text;

namespace Qapi.Compiler.Model;

/// <summary>Reasons about conditions, however they are written.</summary>
internal static class Logic
{
    // Every combination of the symbols is tried.
    private const int MostSymbols = 10;

    /// <summary>Whether the second holds wherever the first does. False also if that is too hard to tell.</summary>
    public static bool Implies(Condition? premise, Condition? conclusion) => Decide(premise, conclusion) == true;

    /// <summary>
    /// Whether the first is known to hold somewhere without the second. If each has a symbol that the other lacks, that
    /// is not known: a build may define one symbol only together with another.
    /// </summary>
    public static bool MayFail(Condition? premise, Condition conclusion)
    {
        var given = new HashSet<string>(premise is null ? [] : Symbols(Plain(premise)));
        var wanted = Symbols(Plain(conclusion)).ToList();
        return (given.IsSubsetOf(wanted) || given.IsSupersetOf(wanted)) && Decide(premise, conclusion) == false;
    }

    private static bool? Decide(Condition? premise, Condition? conclusion)
    {
        if (conclusion is null)
        {
            return true;
        }

        var (given, wanted) = (Plain(premise ?? new(ConditionKind.All, "", [])), Plain(conclusion));
        var symbols = Symbols(given).Concat(Symbols(wanted)).Distinct().ToList();
        return States(given, wanted) ? true
            : symbols.Count > MostSymbols ? null
            : Enumerable
                .Range(0, 1 << symbols.Count)
                .All(bits => !Holds(given, symbols, bits) || Holds(wanted, symbols, bits));
    }

    private static bool States(Condition given, Condition wanted) =>
        AreSame(given, wanted) || (given.Kind == ConditionKind.All && given.Operands.Any(part => States(part, wanted)));

    private static bool AreSame(Condition a, Condition b) =>
        (a.Kind, a.Text, a.Operands.Count) == (b.Kind, b.Text, b.Operands.Count)
        && a.Operands.Zip(b.Operands, AreSame).All(same => same);

    private static IEnumerable<string> Symbols(Condition condition) =>
        condition.Kind == ConditionKind.Defined ? [condition.Text] : condition.Operands.SelectMany(Symbols);

    private static bool Holds(Condition condition, List<string> symbols, int bits) =>
        condition.Kind switch
        {
            ConditionKind.All => condition.Operands.All(part => Holds(part, symbols, bits)),
            ConditionKind.Any => condition.Operands.Any(part => Holds(part, symbols, bits)),
            ConditionKind.Not => !Holds(condition.Operands[0], symbols, bits),
            _ => ((bits >> symbols.IndexOf(condition.Text)) & 1) == 1,
        };

    /// <summary>The same without expressions in C.</summary>
    private static Condition Plain(Condition condition) =>
        condition.Kind == ConditionKind.Expression
            ? Parse(condition.Text, depth: 0)
            : new(condition.Kind, condition.Text, [.. condition.Operands.Select(Plain)]);

    /// <summary>Reads 'defined', '!', '&amp;&amp;' and '||'. Anything else is a symbol of its own.</summary>
    private static Condition Parse(string text, int depth)
    {
        text = text.Trim();
        if (depth < Limits.Nesting && Split(text, "?").Count == 1)
        {
            foreach (var (mark, kind) in new[] { ("||", ConditionKind.Any), ("&&", ConditionKind.All) })
            {
                if (Split(text, mark) is { Count: > 1 } parts)
                {
                    return new(kind, "", parts.ConvertAll(part => Parse(part, depth + 1)));
                }
            }

            var operand = text.TrimStart('!', ' ');
            var plain =
                DefinedSymbol(operand) is { } symbol ? new Condition(ConditionKind.Defined, symbol, [])
                : operand.HasPrefix("(") && Split(operand, ")") is [var inner, ""]
                    ? Parse(inner.Substring(1), depth + 1)
                : null;
            if (plain is not null)
            {
                var negations = text.Take(text.Length - operand.Length).Count(c => c == '!');
                return negations % 2 == 0 ? plain : new(ConditionKind.Not, "", [plain]);
            }
        }

        return new(ConditionKind.Defined, $"({text.Replace(" ", "")})", []);
    }

    private static string? DefinedSymbol(string text) =>
        (text.HasPrefix("defined(") || text.HasPrefix("defined "))
        && text.Substring("defined".Length).Trim('(', ')', ' ') is var symbol
        && Ascii.IsIdentifier(symbol)
            ? symbol
            : null;

    /// <summary>Splits at a mark wherever it leaves no bracket open.</summary>
    private static List<string> Split(string text, string mark)
    {
        var parts = new List<string>();
        var (start, open) = (0, 0);
        for (var at = 0; at < text.Length; at++)
        {
            open += text[at] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (open == 0 && at >= start && text.HasAt(at, mark))
            {
                parts.Add(text.Substring(start, at - start));
                start = at + mark.Length;
            }
        }

        parts.Add(text.Substring(start));
        return parts;
    }
}
