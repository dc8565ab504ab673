using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Semantics;

/// <summary>Checks the types that commands and events take and return.</summary>
internal sealed class MessageChecker(CheckContext context)
{
    // A comma between conditional parameters depends on all the conditions before it. This is also the number of
    // parameters that C promises a function.
    private const int MostConditionalMembers = 127;

    public void Check(Message message)
    {
        if (message.Data is { Target: { } type } data)
        {
            CheckData(message, data, type);
        }

        if (message is Command { Returns: { Target: { } result } returns })
        {
            CheckReturn(message, returns, result);
        }
    }

    private void CheckData(Message message, TypeReference data, SchemaType type)
    {
        switch (type)
        {
            case AlternateType when context.Rules.OlderTypeRules:
            case ObjectType { Variants: not null }:
                if (!message.IsBoxed)
                {
                    context.Report(Errors.NeedsBoxed(data.Span, message.Subject, $"it takes {type.Subject}"));
                }

                break;
            case ObjectType members when message.IsBoxed:
                context.Require(
                    context.Rules.NewerTypeRules || members.IsDamaged || members.AllMembers().Count > 0,
                    data.Span,
                    "boxed data without members",
                    "remove 'boxed'"
                );
                break;
            case ObjectType members:
                CheckConditionalMembers(message, members);
                break;
            default:
                context.Report(
                    Errors.WrongKindOfType(
                        data.Span,
                        $"'data' of {message.Subject}",
                        $"{type.Subject}",
                        "a struct or a union"
                    )
                );
                break;
        }
    }

    private void CheckConditionalMembers(Message message, ObjectType data)
    {
        var conditional = data.AllMembers().Where(member => member.Condition is not null).ToList();
        if (conditional.Count > 0 && !context.Rules.InterimSyntax && context.Rules.NewerSyntax)
        {
            context.Report(
                Errors.NeedsBoxed(
                    message.Span!,
                    message.Subject,
                    $"its member {Errors.Quote(conditional[0].Name)} is conditional"
                )
            );
        }
        else if (conditional.Count > MostConditionalMembers)
        {
            context.Report(
                Errors.PastLimit(
                    message.Span!,
                    "the number of conditional parameters",
                    MostConditionalMembers,
                    "use 'boxed': true"
                )
            );
        }
    }

    private void CheckReturn(Message command, TypeReference returns, SchemaType type)
    {
        var element = (type as ArrayType)?.Element ?? type;

        // The names of the old untyped returns have been reported as such.
        if (
            element is not ObjectType
            && returns.Name == (returns.IsArray ? element : type).Name
            && !context.Rules.Legacy
            && !context.Pragmas.AllowsAnyReturn(command.Name)
        )
        {
            var found = type == element ? $"{type.Subject}" : $"an array of {element.Subject}";
            var error = Errors.BadReturnType(returns.Span, command.Subject, found, context.Rules.NewerSyntax);
            context.Exemptions.Add(error, command.Name, Pragmas.Returns);
        }
    }
}
