using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>Decides what a schema can borrow in C#, and under which shortcuts, with no change to its users.</summary>
internal sealed class ShortcutFit(OwnCode code, Lazy<Declarations> referenced)
{
    private readonly NameLookup _lookup = new(code, referenced);

    /// <summary>Whether a borrowed definition's shortcut leaves the meaning of every name in the code.</summary>
    public bool Allows(CSharpPlan plan, Definition definition) => _lookup.AllowsShortcut(Describe(plan, definition));

    /// <summary>A name that the code needs in the schema's own namespace, although the plan borrows it.</summary>
    public (string Name, string File)? FindCopy(CSharpPlan plan, Func<Definition, bool> isExternal)
    {
        foreach (var definition in plan.Named.Where(isExternal))
        {
            var name = definition is Command ? plan.CommandsClass : plan.OwnNameOf(definition);
            var fullName = CodeScope.Join(plan.Options.Namespace, name);
            var borrowed = Describe(plan, definition);
            var file = code.FileWith("partial " + name);
            if (file is null && plan.PlaceOf(definition) != fullName)
            {
                file = code.FileWith(fullName)
                    ?? code.FileWith("overload " + name)
                    ?? (_lookup.AllowsShortcut(borrowed) ? null : _lookup.FirstChanged(borrowed, Stand.Nothing)?.File);
            }

            if (file is not null)
            {
                return (fullName, file);
            }
        }

        return null;
    }

    /// <summary>A use that a borrowed definition's shortcut would take from something else, or null.</summary>
    public NameUse? FindOtherMeaning(CSharpPlan plan, Definition definition) =>
        code.HasAlias(plan.OwnNameOf(definition))
            ? null
            : _lookup.FirstChanged(Describe(plan, definition), Stand.Shortcut);

    private static Borrowed Describe(CSharpPlan plan, Definition definition) =>
        Borrowed.Of(
            plan.OwnNameOf(definition) + (definition is Command ? "Async" : ""),
            [plan.Options.Namespace],
            plan.PlaceOf(definition)
        );
}
