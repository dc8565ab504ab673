namespace Qapi.Compiler.Model;

internal enum ConditionKind
{
    /// <summary>The symbol in <see cref="Condition.Text"/> is defined.</summary>
    Defined,

    /// <summary>The well-formed preprocessor expression in <see cref="Condition.Text"/> holds.</summary>
    Expression,
    All,
    Any,
    Not,
}

/// <summary>The value of an 'if' key.</summary>
internal sealed class Condition(ConditionKind kind, string text, IReadOnlyList<Condition> operands)
{
    public ConditionKind Kind { get; } = kind;

    public string Text { get; } = text;

    public IReadOnlyList<Condition> Operands { get; } = operands;

    /// <summary>The condition that both hold. Null stands for "always".</summary>
    public static Condition? Both(Condition? first, Condition? second) =>
        first is null || second is null ? first ?? second : new(ConditionKind.All, "", [first, second]);
}
