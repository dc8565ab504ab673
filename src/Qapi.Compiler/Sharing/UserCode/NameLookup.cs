namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>A borrowed type or command.</summary>
/// <param name="Name">The type's or the method's name.</param>
/// <param name="Namespaces">Where it would be if nothing were shared.</param>
/// <param name="Place">The full name of the type, or of the method under its class's namespace.</param>
internal sealed record Borrowed(string Name, IReadOnlyList<string> Namespaces, string Place)
{
    /// <summary>Takes the place as an <see cref="Offer"/> has it.</summary>
    public static Borrowed Of(string name, IEnumerable<string> namespaces, string place)
    {
        place = place.Replace("@", "");
        return new(
            name,
            [.. namespaces],
            WatchedNames.IsMethod(name) ? CodeScope.Join(WatchedNames.Qualifier(place), name) : place
        );
    }
}

/// <summary>What a project has of a borrowed name.</summary>
internal enum Stand
{
    /// <summary>A global alias for the reference's type, or a method in the global namespace.</summary>
    Shortcut,

    /// <summary>Only what the reference has.</summary>
    Nothing,

    /// <summary>A definition of its own.</summary>
    Copy,
}

/// <summary>
/// Looks names up as C# does, to find where a shortcut would change what a project's code means. The code means what it
/// would if nothing were shared. Where that is nothing, or ambiguous, the code relies on the shortcut.
/// </summary>
internal sealed class NameLookup(OwnCode code, Lazy<Declarations> referenced)
{
    /// <summary>The first use that would change its meaning, or null.</summary>
    public NameUse? FirstChanged(Borrowed borrowed, Stand stand) =>
        code.UsesOf(borrowed.Name)
            .FirstOrDefault(use =>
                Meaning(use, borrowed, Stand.Copy) is { } meant && Meaning(use, borrowed, stand) != meant
            );

    public bool AllowsShortcut(Borrowed borrowed) =>
        !code.HasAlias(borrowed.Name) && FirstChanged(borrowed, Stand.Shortcut) is null;

    /// <summary>Whether a use has a meaning only if the borrowed name is in one of its namespaces.</summary>
    public bool IsMissing(Borrowed borrowed, NameUse use) => Meaning(use, borrowed, Stand.Nothing) is null;

    /// <summary>The full name, in which a copy counts as the original. Null for none, and for an ambiguity.</summary>
    private string? Meaning(NameUse use, Borrowed borrowed, Stand stand)
    {
        var isMethod = WatchedNames.IsMethod(use.Name);
        foreach (var scope in use.Scope.Namespace.Outwards)
        {
            var hasShortcut = scope.Outer is null && stand == Stand.Shortcut;
            var member = CodeScope.Join(scope.Container, use.Name);
            if (Exists(member) || Has(declared => declared.Namespaces.Contains(member)))
            {
                return hasShortcut && member != borrowed.Place ? null : Original(member);
            }

            var directives = scope.Outer is null ? new[] { scope, code.Everywhere } : [scope];
            if (directives.Any(each => each.Aliases.Contains(use.Name)) || hasShortcut)
            {
                return hasShortcut ? borrowed.Place : "alias";
            }

            var found = directives
                .SelectMany(each => each.Imports)
                .Select(import =>
                    scope
                        .Outwards.Select(outer => CodeScope.Join(outer.Container, $"{import}.{use.Name}"))
                        .FirstOrDefault(Exists)
                )
                .OfType<string>()
                .Select(Original)
                .Distinct()
                .OrderBy(name => name, StringComparer.Ordinal)
                .ToList();
            if (found.Count > 0)
            {
                var isValid = found.Count == 1 || (isMethod && Has(declared => declared.Overloads.Overlaps(found)));
                return isValid ? string.Join(" ", found) : null;
            }
        }

        return null;

        bool IsCopy(string name) => stand == Stand.Copy && borrowed.Namespaces.Contains(WatchedNames.Qualifier(name));

        bool Exists(string name) =>
            name == borrowed.Place || IsCopy(name) || Has(declared => declared.Importable.Contains(name));

        // The project's own method, beside the generated ones, is an overload and no copy.
        string Original(string name) =>
            IsCopy(name) && !code.Declared.Importable.Contains(name) ? borrowed.Place : name;
    }

    private bool Has(Func<Declarations, bool> test) => test(code.Declared) || test(referenced.Value);
}
