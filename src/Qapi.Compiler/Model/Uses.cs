namespace Qapi.Compiler.Model;

/// <summary>Finds the places where a definition names a type.</summary>
internal static class Uses
{
    /// <summary>Calls <paramref name="visit"/> with each reference, and the part or definition that holds it.</summary>
    public static void Visit(Definition definition, Action<Named, TypeReference> visit)
    {
        if (definition is ObjectType type)
        {
            Own(type.Base);
            foreach (var member in type.OwnMembers)
            {
                visit(member, member.Reference);
            }
        }

        foreach (var branch in (definition as SchemaType)?.Branches ?? [])
        {
            visit(branch, branch.Reference);
        }

        Own((definition as Message)?.Data);
        Own((definition as Command)?.Returns);

        void Own(TypeReference? reference)
        {
            if (reference is not null)
            {
                visit(definition, reference);
            }
        }
    }
}
