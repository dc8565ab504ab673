namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>The full names of what a project's code, or an assembly that it references, declares.</summary>
internal sealed class Declarations
{
    /// <summary>Types, and extension methods on a connection, under their class and under its namespace.</summary>
    public SortedSet<string> Importable { get; } = new(StringComparer.Ordinal);

    /// <summary>The extension methods that no schema has generated. They may be overloads of one that it has.</summary>
    public SortedSet<string> Overloads { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> Namespaces { get; } = new(StringComparer.Ordinal);

    public void AddMethod(string space, string type, string name)
    {
        string[] names = [CodeScope.Join(space, name), CodeScope.Join(CodeScope.Join(space, type), name)];
        Importable.UnionWith(names);
        Overloads.UnionWith(WatchedNames.IsCommandsClass(type) ? [] : names);
    }

    public override string ToString() => string.Join(" ", [.. Importable, .. Namespaces]);
}
