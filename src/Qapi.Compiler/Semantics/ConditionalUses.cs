using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Semantics;

/// <summary>Warns of a type that is used in builds that do not have it.</summary>
internal static class ConditionalUses
{
    public static void Check(Schema schema, DiagnosticBag diagnostics)
    {
        var parts = new PartIndex();
        foreach (var definition in schema.Definitions)
        {
            Uses.Visit(definition, (user, reference) =>
            {
                var type = (reference.Type as ArrayType)?.Element ?? reference.Type;
                if (
                    type is { Condition: { } needed, IsImplicit: false }
                    && Logic.MayFail(When(definition, user), needed)
                )
                {
                    diagnostics.Add(Errors.UseOutlivesType(reference.Span, user.Subject, type.Subject, type.Span!));
                }
            });
        }

        Condition? When(Definition definition, Named user)
        {
            var own = user == definition ? null : user.Condition;

            // A union has no branch for a value that its discriminator lacks.
            var value =
                user is Branch && definition is ObjectType { Variants: { } variants }
                    ? parts.ValuesOf(variants.TagType)[user.Name].Condition
                    : null;
            return Condition.Both(definition.Condition, Condition.Both(own, value));
        }
    }
}
