using Qapi.Compiler.Compatibility;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Emit.C;
using Qapi.Compiler.Emit.Changes;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Emit.Html;
using Qapi.Compiler.Examples;
using Qapi.Compiler.Model;
using Qapi.Compiler.Semantics;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler;

/// <summary>The outcome of reading, checking and generating one schema. Nothing is written to disk.</summary>
public sealed class Compilation
{
    private readonly List<GeneratedFile> _files = [];
    private Lazy<Manifest>? _manifest;
    private ChangeLog? _changes;

    private Compilation() { }

    /// <summary>The errors and warnings, in reading order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; private set; } = [];

    /// <summary>Whether there was no error.</summary>
    public bool Succeeded { get; private set; }

    /// <summary>The files to write. There are none after an error.</summary>
    public IReadOnlyList<GeneratedFile> Files => _files;

    /// <summary>
    /// A file for each path of <see cref="CompilerOptions.ChangeReport"/>, also if a change was an error.
    /// </summary>
    public IReadOnlyList<GeneratedFile> Reports { get; private set; } = [];

    /// <summary>
    /// The schema and every file that it includes or tries to, and any other that the result depends on.
    /// </summary>
    public IReadOnlyList<string> Inputs { get; private set; } = [];

    /// <summary>Where an include, or the mark of a QEMU release, was looked for in vain.</summary>
    internal IReadOnlyList<string> Misses { get; private set; } = [];

    /// <summary>The generated names that no other schema of the same program may define.</summary>
    internal List<string> Symbols { get; } = [];

    /// <summary>The schema's own files, the main one first, each with its module's path.</summary>
    internal IReadOnlyList<(string Path, string Module)> SchemaFiles { get; private set; } = [];

    /// <summary>What was generated, if anything was.</summary>
    internal Manifest? Manifest => _manifest?.Value;

    internal CImports? CImports { get; private set; }

    internal CSharpPlan? CSharp { get; private set; }

    /// <summary>Compiles the schema in a file. Bad input gives diagnostics, and no exception.</summary>
    public static Compilation Run(string schemaPath, CompilerOptions options) =>
        Run(schemaPath, options, new DiskSources());

    // A caller that gives references has a whole project in view, and writes the manifest and the shortcuts itself.
    internal static Compilation Run(
        string schemaPath,
        CompilerOptions options,
        ISourceProvider sources,
        bool emit = true,
        IReadOnlyList<Reference>? references = null
    )
    {
        var result = new Compilation();
        var diagnostics = new DiagnosticBag();
        (options, var treeInputs, var treeMisses) = QemuRelease.Detect(schemaPath, options, sources);
        var context = new CheckContext(DialectRules.Of(options.Dialect), diagnostics);
        var library = new Library(options, references ?? [], sources, diagnostics);
        var search = new IncludeSearch(sources, [.. options.SearchPath, .. library.SearchPath]);
        var loader = new SchemaLoader(sources, search, context);
        foreach (var fault in OptionReader.Faults(options))
        {
            diagnostics.Add(fault);
        }

        loader.Load(schemaPath);
        var keepDocs =
            options.Languages.HasFlag(Languages.Html)
            || (options.Languages.HasFlag(Languages.CSharp) && options.Documentation);
        if (Checker.Check(loader, context, keepDocs) is { } schema)
        {
            if (options.CheckExamples)
            {
                new ExampleChecker(schema, diagnostics).Check(loader);
            }

            Selection.Apply(schema, options.Only, diagnostics);
            ConditionalUses.Check(schema, diagnostics);
            if (options.Baseline.Length > 0)
            {
                result.Compare(schema, loader, new BaselineCheck(options, sources, search, diagnostics), options);
            }

            result.Generate(schema, options, library, emit);
        }

        if (references is null)
        {
            result.AddSharingFiles(options);
        }

        result.Succeeded = !diagnostics.HasErrors;
        result.Diagnostics = diagnostics.Sorted(loader.Files);
        result.Inputs = [.. loader.Inputs.Concat(library.Inputs).Concat(result.Inputs).Concat(treeInputs).Distinct()];
        result.SchemaFiles = [.. loader.Files.Zip(loader.Modules, (file, module) => (file.Path, module.Path))];
        result.Misses = [.. search.Misses, .. treeMisses];
        return result;
    }

    /// <summary>The files that a schema includes, however indirectly. Its faults are left for a real run.</summary>
    internal static IEnumerable<string> Includes(string schemaPath, CompilerOptions options, ISourceProvider sources)
    {
        var context = new CheckContext(DialectRules.Of(options.Dialect), new DiagnosticBag());
        var loader = new SchemaLoader(sources, new IncludeSearch(sources, options.SearchPath), context);
        loader.Load(schemaPath);
        return loader.Files.Skip(1).Select(file => file.Path);
    }

    private void Compare(Schema schema, SchemaLoader loaded, BaselineCheck baseline, CompilerOptions options)
    {
        var changes = _changes = baseline.Run(schema, loaded.Files);
        Inputs = baseline.Inputs;
        Reports = changes is null
            ? []
            : [.. options.ChangeReport.Distinct().Select(path => ChangeReports.Emit(path, changes))];
    }

    private void Generate(Schema schema, CompilerOptions options, Library library, bool emit)
    {
        var diagnostics = library.Diagnostics;
        var c = options.Languages.HasFlag(Languages.C) ? new CPlan(schema, options, library, diagnostics) : null;
        var csharp = options.Languages.HasFlag(Languages.CSharp)
            ? new CSharpPlan(schema, options, library, diagnostics)
            : null;
        if (emit && !diagnostics.HasErrors && options.Languages.HasFlag(Languages.Html))
        {
            var names = csharp ?? CSharpPlan.OfNames(schema, options);
            _files.AddRange(HtmlEmitter.Emit(new Manual(schema, options, _changes), names, diagnostics));
        }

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

        (CImports, CSharp) = (c?.Imports, csharp);
        _manifest = new(() =>
            ManifestEmitter
                .Describe(schema, options, [.. _files])
                .With(c, library.Fingerprints)
                .With(csharp, library.Fingerprints)
        );
    }

    private void AddSharingFiles(CompilerOptions options)
    {
        if (options.Export && Manifest is { } manifest)
        {
            var bytes = ManifestText.Write(options.InternalAccess ? manifest with { CSharp = [] } : manifest);
            _files.Add(new GeneratedFile($"{options.Prefix}schema{ManifestText.Extension}", FileRole.Other, bytes));
        }

        if (CSharp is not null && ShortcutsEmitter.Emit([CSharp]) is { } shortcuts)
        {
            _files.Add(shortcuts);
        }
    }
}
