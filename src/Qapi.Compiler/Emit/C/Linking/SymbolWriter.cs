using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C.Linking;

/// <summary>Writes the macros and aliases that lead from the names in source code to those of the linker.</summary>
internal sealed class SymbolWriter(CPlan plan, Module module, CodeWriter w)
{
    private readonly string _prefix = plan.Options.SymbolPrefix;

    /// <summary>Takes the schema's names back from the runtime, whose headers have to be read first.</summary>
    public void Reclaim()
    {
        foreach (var name in module == plan.Schema.Builtins ? [] : plan.Globals.Reclaimed)
        {
            w.Line(
                $"\n/* The runtime has this name too. From here on it is the schema's. */\n#ifndef q_reclaims_{name}"
            );
            foreach (var header in RuntimeNames.HeadersWith(name))
            {
                w.Line($"#include \"{header}\"");
            }

            w.Line($"#define q_reclaims_{name}\n#undef {name}");
            w.Write(plan.Globals.IsMacro(name) ? "" : $"#define {name} {CNames.Reclaimed(name)}\n");
            w.Line("#endif");
        }
    }

    /// <summary>
    /// Writes a body. The code for commands uses newer names of the runtime, so there it has them back, and the
    /// schema's types go by what <see cref="CNames.Declarator"/> calls them.
    /// </summary>
    public void Around(string kind, Action body)
    {
        if (plan.ForQemu || kind is not ("commands" or "init-commands" or "client"))
        {
            body();
            return;
        }

        var names = plan.Globals.Reclaimed.Where(plan.Globals.IsType).ToList();
        foreach (var name in names)
        {
            w.Line($"#pragma push_macro(\"{name}\")\n#undef {name}");
            w.Write(
                _prefix.Length > 0 && RuntimeNames.Symbols.Contains(name) ? $"#define {name} {_prefix}{name}\n" : ""
            );
        }

        w.Write(NewerNames.Begin("qapi/", NewerNames.All.Where(plan.Globals.Fields.ContainsKey)));
        body();
        w.Write(NewerNames.End("qapi/"));
        names.ForEach(name => w.Line($"#pragma pop_macro(\"{name}\")"));
    }

    public void Rename(string kind)
    {
        var symbols = plan.Symbols.In(module, kind, isHeader: true).Select(each => each.Symbol);

        // Another header may have named a message's functions: unlike a type, they can be declared twice.
        var isRepeatable = kind is "commands" or "events" or "client";
        foreach (var group in symbols.GroupBy(Condition).Where(group => group.Key is not null || _prefix.Length > 0))
        {
            w.Line(
                group.Key is null
                    ? "\n/* The linker's names. */"
                    : "\n/* The linker's names. If it misses one, define QAPI_PLAIN_SYMBOLS for every source. */"
            );
            if (group.Key is not null)
            {
                w.Line($"#ifdef {group.Key}");
                Define(group, symbol => symbol.Tagged!, isRepeatable);
                w.Write(_prefix.Length > 0 ? "#else\n" : "");
            }

            Define(_prefix.Length > 0 ? group : [], Plain, isRepeatable);
            w.Write(group.Key is null ? "" : "#endif\n");
        }
    }

    public void Alias(string kind)
    {
        var owners = plan
            .Symbols.In(module, kind, isHeader: false)
            .Where(each => each.Symbol.HasAlias && !plan.Globals.Reclaimed.Contains(each.Symbol.Name))
            .GroupBy(each => each.Owner!, each => each.Symbol.Name)
            .ToList();
        w.Write(owners.Count > 0 ? "\n" : "");
        foreach (var owner in owners)
        {
            using var guard = new IfBlock(w, plan.Guards.Of(owner.Key));
            foreach (var name in owner)
            {
                w.Line($"q_plain_name({name})");
            }
        }
    }

    private static string? Condition(Symbol symbol) =>
        symbol.Tagged is null ? null
        : symbol.HasPrefix ? "q_tags_with_prefix"
        : "q_tags_without_prefix";

    private string Plain(Symbol symbol) =>
        plan.Globals.Reclaimed.Contains(symbol.Name) ? CNames.Reclaimed(symbol.Name) : symbol.Name;

    private void Define(IEnumerable<Symbol> symbols, Func<Symbol, string> target, bool isRepeatable)
    {
        foreach (var symbol in symbols)
        {
            if (isRepeatable || plan.Globals.Reclaimed.Contains(symbol.Name))
            {
                w.Line($"#undef {symbol.Name}");
            }

            w.Line($"#define {symbol.Name} {_prefix}{target(symbol)}");
        }
    }
}
