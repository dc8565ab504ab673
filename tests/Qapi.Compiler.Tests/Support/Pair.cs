using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Semantics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Tests;

/// <summary>Compares a schema with a baseline, both given as text.</summary>
internal static class Pair
{
    public const string Baseline = "baseline.json";

    public static CompilerOptions Options { get; } = new() { Baseline = Baseline, Languages = Languages.None };

    public static string Join(string baseline, string schema) => $"{schema}\n# file: {Baseline}\n{baseline}";

    public static IReadOnlyList<Diagnostic> Compare(string baseline, string schema, CompilerOptions? options = null) =>
        Source.Compile(Join(baseline, schema), options ?? Options).Diagnostics;

    /// <summary>Such as "error 702, warning 707".</summary>
    public static string Verdicts(string baseline, string schema, CompilerOptions? options = null) =>
        string.Join(
            ", ",
            Compare(baseline, schema, options)
                .Select(found => $"{(found.IsWarning ? "warning" : "error")} {found.Code[5..]}")
        );

    public static Schema Model(string path, ISourceProvider sources)
    {
        var context = new CheckContext(DialectRules.Of(Dialect.Legacy), new DiagnosticBag());
        var loader = new SchemaLoader(sources, new IncludeSearch(sources, []), context);
        loader.Load(path);
        return Checker.Check(loader, context, keepDocs: false)!;
    }
}
