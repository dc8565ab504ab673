using Qapi.Build.Sharing;
using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Output;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>A file that a build is going to write.</summary>
internal sealed record PlannedFile(EntryKind Kind, string Path, byte[] Bytes)
{
    public bool IsReport { get; init; }
}

/// <summary>Compiles all of a project's schemas in memory, and checks that they fit together.</summary>
internal sealed class Generation
{
    private readonly QapiSchemaTask _task;
    private readonly BuildLog _log;
    private readonly InputRecorder _sources = new();
    private readonly ProjectSharing _sharing;
    private readonly Dictionary<string, SchemaItem> _symbols = [];
    private readonly Dictionary<string, (SchemaItem Schema, byte[] Bytes)> _paths = new(
        StringComparer.OrdinalIgnoreCase
    );
    private readonly HashSet<string> _recorded = [];

    public Generation(QapiSchemaTask task, BuildLog log, CancellationToken cancellation)
    {
        _task = task;
        _log = log;
        _sharing = new ProjectSharing(task, _sources, log);
        var included = new IncludedItems(task, _sources);
        var schemas = included.Reduce(SchemaItem.ReadAll(task, log));
        included.Projects.Select(_sources.EntryFor).ToList().ForEach(Record);
        var inC = schemas.FindAll(schema => schema.Options.Languages.HasFlag(Languages.C));
        var runtimeOwner = inC.Find(schema => schema.Options.Runtime == CRuntime.Bundled)
            ?? inC.Find(schema => schema.Options.Runtime == CRuntime.External);
        var parts = inC.Aggregate(RuntimeParts.None, (all, schema) => all | schema.Options.Parts);
        foreach (var schema in schemas)
        {
            cancellation.ThrowIfCancellationRequested();
            if (runtimeOwner is null || FitsRuntime(schema, runtimeOwner))
            {
                var isOwner = ReferenceEquals(schema, runtimeOwner);
                var options = isOwner ? schema.Options with { PartsForOthers = parts } : schema.Options;
                Compile(schema with { Options = options }, isOwner);
            }
        }

        if (_sharing.Shortcuts() is var (first, shortcuts))
        {
            Plan(first, shortcuts);
        }

        _sharing.Entries.ForEach(Record);
        inC.ForEach(schema => Record(new Entry(EntryKind.IncludeDirectory, schema.OutputDir.TrimEnd('/', '\\'))));
        Schemas = schemas;
    }

    public List<SchemaItem> Schemas { get; }

    public List<PlannedFile> Files { get; } = [];

    /// <summary>The inputs and the include directories.</summary>
    public List<Entry> Entries { get; } = [];

    /// <summary>The files that the schemas with this OutputDir have.</summary>
    public List<string> FilesIn(string folder) =>
        [
            .. _paths
                .Where(file => file.Value.Schema.OutputDir == folder && file.Key.HasPrefix(folder))
                .Select(file => file.Key),
        ];

    private static EntryKind KindOf(FileRole role) =>
        role switch
        {
            FileRole.CSource => EntryKind.CSource,
            FileRole.CHeader => EntryKind.CHeader,
            FileRole.CSharpSource => EntryKind.CSharpSource,
            _ => EntryKind.OtherOutput,
        };

    private void Record(Entry entry)
    {
        if (_recorded.Add(entry.Path))
        {
            Entries.Add(entry);
        }
    }

    private bool FitsRuntime(SchemaItem schema, SchemaItem owner)
    {
        var (own, theirs) = (schema.Options.SymbolPrefix, owner.Options.SymbolPrefix);
        if (own == theirs || !schema.Options.Languages.HasFlag(Languages.C) || schema.Options.Runtime == CRuntime.Qemu)
        {
            return true;
        }

        _log.Report(Errors.SymbolPrefixDiffers(own, theirs, Relative(owner.Path), isShared: false), schema.Path);
        return false;
    }

    private void Compile(SchemaItem schema, bool withRuntime)
    {
        var hasFiles = schema.Options.Languages != Languages.None;
        _task.Log.LogMessage(hasFiles ? "Generating {0} from {1}" : "Checking {1}", schema.OutputDir, schema.Path);
        if (!withRuntime && schema.Options is { Unity: true, Runtime: CRuntime.Bundled })
        {
            // The runtime cannot be dropped from the one source afterwards.
            schema = schema with { Options = schema.Options with { Runtime = CRuntime.External } };
        }

        var compilation = _sharing.Compile(schema);
        foreach (var input in compilation.Inputs)
        {
            Record(_sources.EntryFor(input));
        }

        foreach (var miss in compilation.Misses)
        {
            Record(new Entry(EntryKind.Miss, miss));
        }

        foreach (var diagnostic in compilation.Diagnostics)
        {
            _log.Report(diagnostic, schema.Path);
        }

        var hasReports = compilation.Reports.All(report => Plan(schema, report, report.Path, isReport: true));
        if (hasReports && hasFiles && compilation.Succeeded && ClaimSymbols(schema, compilation.Symbols))
        {
            var files = compilation.Files.Where(file => withRuntime || !file.IsRuntime).ToList();
            if (files.TrueForAll(file => Plan(schema, file)))
            {
                PlanDependencyFile(schema, files, compilation.Inputs);
                Files.AddRange(_sharing.Add(schema, compilation, files, withRuntime) is { } manifest ? [manifest] : []);
            }
        }
    }

    private bool ClaimSymbols(SchemaItem schema, List<string> symbols)
    {
        foreach (var symbol in _task.Schemas.Length > 1 ? symbols : [])
        {
            if (_symbols.TryGetValue(symbol, out var other) && !ReferenceEquals(other, schema))
            {
                _log.Report(Errors.SchemasClash(Relative(schema.Path), Relative(other.Path), symbol), schema.Path);
                return false;
            }

            _symbols[symbol] = schema;
        }

        return true;
    }

    private bool Plan(SchemaItem schema, GeneratedFile file) =>
        Plan(schema, file, schema.OutputDir + file.Path.Replace('/', Path.DirectorySeparatorChar));

    private bool Plan(SchemaItem schema, GeneratedFile file, string path, bool isReport = false)
    {
        if (!_paths.TryGetValue(path, out var other))
        {
            _paths.Add(path, (schema, file.Bytes));
            Files.Add(new PlannedFile(KindOf(file.Role), path, file.Bytes) { IsReport = isReport });
        }
        else if (!other.Bytes.SequenceEqual(file.Bytes))
        {
            _log.Report(
                Errors.SchemasClash(Relative(schema.Path), Relative(other.Schema.Path), Relative(path)),
                schema.Path
            );
            return false;
        }

        return true;
    }

    // Its paths start from the project's folder, so that it too is the same wherever the checkout lies.
    private void PlanDependencyFile(SchemaItem schema, List<GeneratedFile> files, IReadOnlyList<string> inputs)
    {
        var folder = Relative(schema.OutputDir) is { Length: > 0 } relative ? relative + "/" : "";
        var rule = DependencyFile.Format(files.Select(file => folder + file.Path), [.. inputs.Select(Relative)]);
        var path = Paths.Folder(_task.StateStem) + schema.Name + SchemaItem.RuleExtension;
        Files.Add(new PlannedFile(EntryKind.Bookkeeping, path, rule));
    }

    private string Relative(string path) => Paths.Relative(_task.ProjectFolder, path);
}
