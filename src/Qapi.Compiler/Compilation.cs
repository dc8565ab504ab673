using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Emit.C;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Model;
using Qapi.Compiler.Semantics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler;

/// <summary>The outcome of reading, checking and generating one schema. Nothing is written to disk.</summary>
public sealed class Compilation
{
    private readonly List<GeneratedFile> _files = [];

    private Compilation() { }

    /// <summary>The errors and warnings, in reading order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; private set; } = [];

    /// <summary>Whether there was no error.</summary>
    public bool Succeeded { get; private set; }

    /// <summary>The files to write. There are none after an error.</summary>
    public IReadOnlyList<GeneratedFile> Files => _files;

    /// <summary>The schema and every file that it includes, or tries to.</summary>
    public IReadOnlyList<string> Inputs { get; private set; } = [];

    /// <summary>Where an include was looked for in vain.</summary>
    internal IReadOnlyList<string> Misses { get; private set; } = [];

    /// <summary>The generated names that no other schema of the same program may define.</summary>
    internal List<string> Symbols { get; } = [];

    /// <summary>Compiles the schema in a file. Bad input gives diagnostics, and no exception.</summary>
    public static Compilation Run(string schemaPath, CompilerOptions options) =>
        Run(schemaPath, options, new DiskSources());

    internal static Compilation Run(
        string schemaPath,
        CompilerOptions options,
        ISourceProvider sources,
        bool emit = true
    )
    {
        var result = new Compilation();
        var diagnostics = new DiagnosticBag();
        var context = new CheckContext(DialectRules.Of(options.Dialect), diagnostics);
        var search = new IncludeSearch(sources, options.SearchPath);
        var loader = new SchemaLoader(sources, search, context);
        foreach (var fault in OptionReader.Faults(options))
        {
            diagnostics.Add(fault);
        }

        loader.Load(schemaPath);
        var wantsCSharp = options.Languages.HasFlag(Languages.CSharp);
        if (Checker.Check(loader, context, keepDocs: wantsCSharp && options.Documentation) is { } schema)
        {
            Selection.Apply(schema, options.Only, diagnostics);
            result.Generate(schema, options, diagnostics, emit);
        }

        result.Succeeded = !diagnostics.HasErrors;
        result.Diagnostics = diagnostics.Sorted(loader.Files);
        result.Inputs = [.. loader.Inputs.Distinct()];
        result.Misses = search.Misses;
        return result;
    }

    private void Generate(Schema schema, CompilerOptions options, DiagnosticBag diagnostics, bool emit)
    {
        var c = options.Languages.HasFlag(Languages.C) ? new CPlan(schema, options, diagnostics) : null;
        var csharp = options.Languages.HasFlag(Languages.CSharp) ? new CSharpPlan(schema, options, diagnostics) : null;
        if (!emit || diagnostics.HasErrors)
        {
            return;
        }

        if (c is not null)
        {
            _files.AddRange(CEmitter.Emit(c));
            Symbols.AddRange(c.Globals.LinkerSymbols);
        }

        if (csharp is not null)
        {
            _files.AddRange(CSharpEmitter.Emit(csharp));
            Symbols.AddRange(csharp.Symbols);
        }
    }
}
