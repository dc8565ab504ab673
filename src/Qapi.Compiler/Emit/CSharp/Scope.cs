namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Hands out names that differ from each other, and from those of an outer scope.</summary>
internal sealed class Scope(IEnumerable<string> reserved, Scope? outer = null, StringComparer? comparer = null)
{
    private readonly HashSet<string> _taken = new(reserved, comparer);
    private readonly Dictionary<string, int> _tries = [];

    /// <summary>The name itself if it is free, or else "Name_", "Name_2" and so on.</summary>
    public string Claim(string wanted, string? except = null)
    {
        _tries.TryGetValue(wanted, out var tries);
        var name = wanted;
        while (Has(name) || name == except)
        {
            name = ++tries == 1 ? wanted + "_" : FormattableString.Invariant($"{wanted}_{tries}");
            _tries[wanted] = tries;
        }

        _taken.Add(name);
        return name;
    }

    private bool Has(string name) => _taken.Contains(name) || outer?.Has(name) == true;
}
