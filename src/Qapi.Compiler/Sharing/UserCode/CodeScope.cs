namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>A file, a namespace or a type in C#, with the 'using' directives that stand directly in it.</summary>
/// <param name="container">The full name, which is "" for a file.</param>
/// <param name="outer">Null for a file.</param>
/// <param name="isType">Whether it is a type.</param>
internal sealed class CodeScope(string container, CodeScope? outer, bool isType = false)
{
    public string Container => container;

    public CodeScope? Outer => outer;

    public bool IsType => isType;

    /// <summary>The namespaces, and the types of 'using static', as they are written.</summary>
    public List<string> Imports { get; } = [];

    public List<string> Aliases { get; } = [];

    /// <summary>This scope and those around it, the innermost first.</summary>
    public IEnumerable<CodeScope> Outwards
    {
        get
        {
            for (var scope = this; scope is not null; scope = scope.Outer)
            {
                yield return scope;
            }
        }
    }

    /// <summary>The innermost scope that is no type.</summary>
    public CodeScope Namespace => Outwards.First(scope => !scope.IsType);

    public static string Join(string container, string name) => container.Length == 0 ? name : $"{container}.{name}";

    public override string ToString() =>
        string.Concat(
            Outwards.Select(scope => $"{scope.Container}({string.Join(",", [.. scope.Imports, .. scope.Aliases])})")
        );
}
