using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>A name without a qualifier, or the call of a method, in a project's code.</summary>
internal sealed record NameUse(string Name, CodeScope Scope, string File);

/// <summary>
/// What a project's own C# says about the names that its schemas may borrow. C# has no way to make a name in one
/// namespace stand for a type in another, so sharing has to fit around the code.
/// </summary>
/// <param name="watched">The names that matter.</param>
/// <param name="namespaces">The namespaces that would have the borrowed types if nothing were shared.</param>
internal sealed class OwnCode(WatchedNames watched, IReadOnlyList<string> namespaces)
{
    // "App.Lamp", "partial Lamp", "overload Lamp", "using Lamp" and "static Math", each with the first file that has it.
    private readonly SortedDictionary<string, string> _phrases = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> _signatures = [];
    private readonly Dictionary<string, List<NameUse>> _uses = [];

    public WatchedNames Watched => watched;

    public Declarations Declared { get; } = new();

    /// <summary>The directives with 'global', and the project's Using items.</summary>
    public CodeScope Everywhere { get; } = new("", null);

    public bool HasUses => _uses.Count > 0;

    public void Read(string file, string text) => new FileScanner(this, file, CSharpLexer.Read(text)).Scan();

    /// <summary>Changes only with an edit that could change what is generated.</summary>
    public override string ToString()
    {
        var uses = _uses.Keys.SelectMany(UsesOf).Select(use => $"{use.Name}@{use.Scope.Namespace}").Distinct();
        return $"{string.Join(" ", [.. _phrases.Keys, .. uses.OrderBy(use => use, StringComparer.Ordinal)])} "
            + $"{Declared} {(HasUses ? Everywhere : null)}";
    }

    /// <summary>Leaves out the uses that a type around them answers, as nothing from outside can hide that.</summary>
    public IEnumerable<NameUse> UsesOf(string name) =>
        _uses.TryGetValue(name, out var uses)
            ? uses.Where(use => !use.Scope.Outwards.Any(scope => scope.IsType && Nests(scope, name)))
            : [];

    /// <summary>Whether the code has an alias of this name, which C# allows only once.</summary>
    public bool HasAlias(string name) => _phrases.ContainsKey("using " + name);

    /// <summary>The first file with a phrase, such as a type's full name or "partial Lamp". Else null.</summary>
    public string? FileWith(string phrase) => _phrases.TryGetValue(phrase, out var file) ? file : null;

    public void Note(string phrase, string file)
    {
        if (!_phrases.ContainsKey(phrase))
        {
            _phrases.Add(phrase, file);
        }
    }

    public void Note(NameUse use)
    {
        if (!_uses.TryGetValue(use.Name, out var uses))
        {
            _uses.Add(use.Name, uses = []);
        }

        if (uses.Count == 0 || uses[uses.Count - 1] != use)
        {
            uses.Add(use);
        }
    }

    /// <summary>Inside the namespace A, the type A.B.Lamp is also B.Lamp.</summary>
    public void NoteQualified(string name, string file)
    {
        for (var dot = name.IndexOf('.'); dot > 0; dot = name.IndexOf('.', dot + 1))
        {
            var qualifier = name.Substring(0, dot);
            foreach (var space in namespaces.Where(space => space == qualifier || space.HasSuffix("." + qualifier)))
            {
                Note($"{space}.{name.Substring(dot + 1).Split('.')[0]}", file);
            }
        }
    }

    /// <summary>Two methods whose parameters differ only in qualifiers need two types.</summary>
    public void NoteSignature(string method, List<string> types, string file)
    {
        var (key, spelling) = (
            string.Join(" ", types.Select(WatchedNames.LastPart).Prepend(method)),
            string.Join(" ", types)
        );
        if (_signatures.TryGetValue(key, out var earlier))
        {
            foreach (var type in earlier.Split(' ').Zip(types, (a, b) => a == b ? "" : WatchedNames.LastPart(a)))
            {
                if (watched.Contains(type))
                {
                    Note("overload " + type, file);
                }
            }
        }

        _signatures[key] = spelling;
    }

    private bool Nests(CodeScope type, string name) =>
        !WatchedNames.IsMethod(name) && Declared.Importable.Contains(CodeScope.Join(type.Container, name));
}
