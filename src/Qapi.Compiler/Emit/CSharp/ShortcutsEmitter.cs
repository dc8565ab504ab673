using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>
/// Lets a project's code use what its schemas borrow as if they had generated it, whichever namespaces it has open.
/// Types get global aliases. Methods go into the global namespace, where C# looks before it looks at any 'using', so
/// that having both namespaces open makes no call ambiguous.
/// </summary>
internal static class ShortcutsEmitter
{
    /// <summary>
    /// Takes all the C# schemas of one assembly, as a name that they disagree on gets no shortcut. Neither does
    /// one that <paramref name="fits"/> refuses. Returns null if there is none.
    /// </summary>
    public static GeneratedFile? Emit(IReadOnlyList<CSharpPlan> plans, Func<CSharpPlan, Definition, bool>? fits = null)
    {
        if (plans.All(plan => plan.Imports.IsEmpty))
        {
            return null;
        }

        var all = plans.SelectMany(plan => plan.Named.Select(each => (Plan: plan, Definition: each))).ToList();
        var shortcuts = all.GroupBy(each => (each.Definition is Command, each.Plan.OwnNameOf(each.Definition)))
            .Where(same => same.Select(each => each.Plan.PlaceOf(each.Definition)).Distinct().Count() == 1)
            .Select(same => same.First())
            .Where(each => each.Plan.IsElsewhere(each.Definition))
            .Where(each => fits?.Invoke(each.Plan, each.Definition) != false)
            .ToList();
        var readers = plans
            .Where(plan => plan.Schema.Definitions.OfType<Event>().Any())
            .GroupBy(plan => plan.EventsMethod)
            .Where(same => same.Count() == 1 && same.First().Imports.HasAllEvents)
            .Select(same => same.First())
            .ToList();
        if (shortcuts.Count + readers.Count == 0)
        {
            return null;
        }

        var w = new CodeWriter();
        CSharpEmitter.Preamble(w, "for what references have generated");
        foreach (var (plan, type) in shortcuts.Where(each => each.Definition is not Command))
        {
            w.Line($"global using {plan.OwnNameOf(type)} = global::{plan.PlaceOf(type)};");
        }

        var name = new Scope(all.Select(each => each.Plan.OwnNameOf(each.Definition))).Claim("QapiSharedCommands");
        w.Write($"using Q = global::Qapi.Client;\n\ninternal static class {name}\n{{");
        foreach (var (plan, command) in shortcuts.Where(each => each.Definition is Command))
        {
            new CommandsWriter(plan, w).WriteCommand((Command)command);
        }

        readers.ForEach(plan => new CommandsWriter(plan, w).WriteEventReader(isOutside: true));
        w.Line("\n}");
        return new GeneratedFile(plans[0].Options.Prefix + "qapi-shared-names.g.cs", FileRole.CSharpSource, w.Take());
    }
}
