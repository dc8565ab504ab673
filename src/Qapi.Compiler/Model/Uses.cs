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

    /// <summary>The definitions, and every type that they use, however indirectly.</summary>
    public static HashSet<Definition> Reach(IEnumerable<Definition> roots) => Reach(roots, []);

    /// <summary>Adds the same to an earlier result, without going through that again.</summary>
    public static HashSet<Definition> Reach(IEnumerable<Definition> roots, HashSet<Definition> reached)
    {
        for (var pending = new Stack<Definition>(roots); pending.Count > 0;)
        {
            var definition = pending.Pop();
            if (!reached.Add(definition))
            {
                continue;
            }

            Visit(definition, (_, reference) => pending.Push(reference.Type));
            if (definition is ArrayType array)
            {
                pending.Push(array.Element);
            }
        }

        return reached;
    }
}
