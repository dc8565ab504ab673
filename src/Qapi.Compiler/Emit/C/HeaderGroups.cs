using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// Decides which header defines each module's types. Modules may use each other's types in a circle, which headers
/// cannot follow, so all the types of such a group go into the header of its first module, the host.
/// </summary>
internal sealed class HeaderGroups
{
    private readonly Dictionary<Module, List<Module>> _needs = [];
    private readonly Dictionary<Module, List<Module>> _groups = [];

    /// <param name="modules">The modules that are generated. Others are needed, but need nothing.</param>
    /// <param name="builtins">The module that every header has anyway.</param>
    public HeaderGroups(IReadOnlyList<Module> modules, Module builtins)
    {
        foreach (var module in modules)
        {
            _needs.Add(module, FindNeeds(module, builtins));
        }

        FindCircles(modules);
    }

    /// <summary>The modules that share a header with this one, the host first.</summary>
    public IReadOnlyList<Module> Group(Module module) => _groups[module];

    /// <summary>The modules whose headers this one's includes.</summary>
    public IEnumerable<Module> Includes(Module module)
    {
        var group = _groups[module];
        if (group[0] != module)
        {
            return [group[0]];
        }

        var seen = new HashSet<Module>(group);
        return group.SelectMany(member => _needs[member]).Where(seen.Add);
    }

    private static List<Module> FindNeeds(Module module, Module builtins)
    {
        var seen = new HashSet<Module> { module, builtins };
        var needs = module.Includes.Where(seen.Add).ToList();
        Action<Named, TypeReference> note = (_, reference) =>
        {
            if (seen.Add(reference.Type.Module))
            {
                needs.Add(reference.Type.Module);
            }
        };
        foreach (var definition in module.Definitions)
        {
            Uses.Visit(definition, note);
        }

        return needs;
    }

    /// <summary>Kosaraju's two searches, with no recursion, as a chain of uses may be as long as the schema.</summary>
    private void FindCircles(IReadOnlyList<Module> modules)
    {
        var users = modules.ToDictionary(module => module, _ => new List<Module>());
        foreach (var module in modules)
        {
            foreach (var needed in _needs[module].Where(users.ContainsKey))
            {
                users[needed].Add(module);
            }
        }

        var finished = FinishingOrder(modules);
        for (var i = finished.Count - 1; i >= 0; i--)
        {
            var group = new List<Module>();
            for (var pending = new Stack<Module>([finished[i]]); pending.Count > 0;)
            {
                var module = pending.Pop();
                if (!_groups.ContainsKey(module))
                {
                    _groups.Add(module, group);
                    users[module].ForEach(pending.Push);
                }
            }
        }

        foreach (var module in modules)
        {
            _groups[module].Add(module);
        }
    }

    private List<Module> FinishingOrder(IReadOnlyList<Module> modules)
    {
        var finished = new List<Module>();
        var nextNeed = new Dictionary<Module, int>();
        var path = new Stack<Module>();
        foreach (var root in modules)
        {
            Enter(root);
            while (path.Count > 0)
            {
                var module = path.Peek();
                if (nextNeed[module] < _needs[module].Count)
                {
                    Enter(_needs[module][nextNeed[module]++]);
                }
                else
                {
                    finished.Add(path.Pop());
                }
            }
        }

        return finished;

        void Enter(Module module)
        {
            if (_needs.ContainsKey(module) && !nextNeed.ContainsKey(module))
            {
                nextNeed.Add(module, 0);
                path.Push(module);
            }
        }
    }
}
