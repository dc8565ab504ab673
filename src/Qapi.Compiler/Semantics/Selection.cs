using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Cuts a checked schema down to the definitions that the user names, and the types that those reach. Modules and
/// features stay, so that the names of files and the numbers of features do not depend on the selection.
/// </summary>
internal static class Selection
{
    /// <summary>Does nothing if there are no patterns.</summary>
    public static void Apply(Schema schema, IReadOnlyList<string> patterns, DiagnosticBag diagnostics)
    {
        if (patterns.Count == 0)
        {
            return;
        }

        var named = schema.Definitions.Where(definition => !definition.IsImplicit).ToList();
        var byName = named.ToLookup(definition => definition.Name);
        var chosen = new List<Definition>();
        foreach (var pattern in patterns.Distinct())
        {
            var wildcard = new Wildcard(pattern);
            var matches = pattern.Contains('*')
                ? named.FindAll(definition => wildcard.Matches(definition.Name))
                : [.. byName[pattern]];
            chosen.AddRange(matches);
            if (matches.Count == 0)
            {
                var meant = diagnostics.Suggest(pattern, named.Select(known => wildcard.BentTowards(known.Name)));
                diagnostics.Add(Errors.NothingSelected(pattern, meant));
            }
        }

        var kept = Uses.Reach(chosen);
        foreach (var module in schema.Modules)
        {
            module.Retain(kept);
        }
    }
}
