using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Reads the value of an 'if' key.</summary>
internal sealed class ConditionReader(CheckContext context)
{
    private static readonly string[] Operators = ["all", "any", "not"];

    // In 2.7 the key itself has been reported.
    private bool AllowsOlderForms => context.Rules.InterimSyntax || !context.Rules.NewerSyntax;

    /// <summary>The condition of an object. Null if it has none, or after an error.</summary>
    public Condition? Read(ObjectNode? node, Subject owner)
    {
        switch (node?.Find("if")?.Value)
        {
            case null:
                return null;
            case ArrayNode list:
                context.Require(AllowsOlderForms, list.Span, "a list of conditions", "write { 'all': [ ... ] }");
                return Combine(ConditionKind.All, list, owner);
            case var value:
                return ReadOperand(value, owner);
        }
    }

    private Condition? ReadOperand(Node node, Subject owner) =>
        node switch
        {
            StringNode text => ReadText(text, owner),
            ObjectNode { Properties: [var only] } => ReadOperator(only, owner),
            ErrorNode => null,
            _ => Refuse(
                node.Span,
                owner,
                "must be a string, or an object with just one of the keys 'all', 'any' and 'not'"
            ),
        };

    private Condition? ReadOperator(Property property, Subject owner)
    {
        var key = property.Key;
        if (key.Value == "not")
        {
            return ReadOperand(property.Value, owner) is { } operand
                ? new Condition(ConditionKind.Not, "", [operand])
                : null;
        }

        if (!Operators.Contains(key.Value))
        {
            var meant = context.Diagnostics.Suggest(key.Value, Operators);
            context.Report(Errors.UnknownKey(key.Span, key.Value, owner.Part("condition", null), meant, Operators));
            return null;
        }

        return property.Value is ArrayNode list
            ? Combine(key.Value == "all" ? ConditionKind.All : ConditionKind.Any, list, owner)
            : Refuse(property.Value.Span, owner, $"needs an array after '{key.Value}'");
    }

    private Condition? Combine(ConditionKind kind, ArrayNode list, Subject owner)
    {
        if (list.Items.Count == 0)
        {
            return Refuse(list.Span, owner, "has an empty array; list at least one condition");
        }

        var operands = list.Items.Select(item => ReadOperand(item, owner)).OfType<Condition>().ToList();
        return operands.Count == 0 ? null
            : operands.Count == 1 ? operands[0]
            : new Condition(kind, "", operands);
    }

    private Condition? ReadText(StringNode node, Subject owner)
    {
        var text = AllowsOlderForms ? node.Value.Trim(' ') : node.Value;
        var isSymbol = Ascii.IsIdentifier(text) && text != "defined";
        if (isSymbol && (AllowsOlderForms || (Ascii.IsUpper(text[0]) && !text.Any(Ascii.IsLower))))
        {
            return new Condition(ConditionKind.Defined, text, []);
        }

        if (!AllowsOlderForms)
        {
            return Refuse(
                node.Span,
                owner,
                "must be an upper-case symbol such as 'CONFIG_FOO'; combine symbols with 'all', 'any' and 'not'"
            );
        }

        return PreprocessorExpression.IsValid(text)
            ? new Condition(ConditionKind.Expression, text, [])
            : Refuse(node.Span, owner, "must be a symbol such as 'CONFIG_FOO', or an expression that '#if' accepts");
    }

    private Condition? Refuse(SourceSpan span, Subject owner, string problem)
    {
        context.Report(Errors.BadCondition(span, owner, problem));
        return null;
    }
}
