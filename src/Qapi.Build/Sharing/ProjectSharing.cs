using Microsoft.Build.Framework;
using Qapi.Compiler;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Model;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Build.Sharing;

/// <summary>Offers each of a project's schemas what its references and its earlier schemas have generated.</summary>
internal sealed class ProjectSharing
{
    private readonly QapiSchemaTask _task;
    private readonly InputRecorder _sources;
    private readonly BuildLog _log;
    private readonly List<Reference> _references = [];
    private readonly List<(SchemaItem Schema, Compilation Output, Manifest Manifest)> _done = [];

    public ProjectSharing(QapiSchemaTask task, InputRecorder sources, BuildLog log)
    {
        _task = task;
        _sources = sources;
        _log = log;
        foreach (var file in task.Sharing.Manifests)
        {
            // Nobody asked for this manifest, and perhaps nothing needs it, so a fault in it is only a warning.
            if (Reference.Load(file.Path, sources, fault => log.Report(fault), isWanted: false) is { } found)
            {
                _references.Add(found with { Languages = file.Languages, IsLinked = file.IsLinked });
            }

            Entries.Add(sources.EntryFor(file.Path));
        }
    }

    /// <summary>The manifests that were read, and the references' sources that this project must compile.</summary>
    public List<Entry> Entries { get; } = [];

    /// <summary>A schema whose project names its own copy of one C# type keeps its copies of them all.</summary>
    public Compilation Compile(SchemaItem schema)
    {
        var output = Compile(schema, _references);
        if (output.CSharp is not { } plan || _task.Sharing.Fit.FindCopy(plan, IsExternal) is not var (name, file))
        {
            return output;
        }

        _task.Log.LogMessage(
            MessageImportance.High,
            "{0} does not share C# types with the project's references, because {1} needs its own {2}",
            schema.Path,
            file,
            name
        );
        return Compile(schema, _references.Select(reference => reference with { Languages = Languages.C }));

        bool IsExternal(Definition definition) => plan.Imports.OwnerOf(definition) is { Files: null };
    }

    /// <summary>Notes a schema that has compiled, and returns its manifest if it exports one.</summary>
    public PlannedFile? Add(SchemaItem schema, Compilation output, List<GeneratedFile> files, bool withRuntime)
    {
        var manifest = output.Manifest! with
        {
            Title = $"{Paths.FileName(_task.StateStem)}: {output.Manifest.Title}",
            Folder = schema.OutputDir,
            Runtime = withRuntime ? output.Manifest.Runtime : [],
        };
        _done.Add((schema, output, manifest));

        foreach (var warning in SharedCAdvice.For(_task, schema, output))
        {
            _log.Report(warning, schema.Path);
        }

        var borrowed = output.CImports?.Sources ?? [];
        if (withRuntime && output.CImports?.RuntimeOwner is { IsLinked: false, Manifest: var owner })
        {
            borrowed = [.. borrowed, .. owner.Runtime.Select(source => $"{owner.Folder}/{source}")];
        }

        Entries.AddRange(borrowed.Select(source => new Entry(EntryKind.SharedSource, Path.GetFullPath(source))));
        return schema.Options.Export ? Export(schema, output, files, manifest) : null;
    }

    /// <summary>The one file of C# shortcuts for the whole project, and the schema in whose folder it goes.</summary>
    public (SchemaItem Schema, GeneratedFile File)? Shortcuts()
    {
        var inCSharp = _done.FindAll(each => each.Output.CSharp is not null);
        var plans = inCSharp.ConvertAll(each => each.Output.CSharp!);
        var file = ShortcutsEmitter.Emit(plans, HasShortcut);
        return file is null ? null : (inCSharp[0].Schema, file);
    }

    /// <summary>Schemas in different namespaces have their own C# types on purpose, as for two versions.</summary>
    private static Languages Between(CompilerOptions earlier, CompilerOptions later) =>
        earlier.Namespace == later.Namespace && (later.InternalAccess || !earlier.InternalAccess)
            ? Reference.AnyLanguage
            : Languages.C;

    private bool HasShortcut(CSharpPlan plan, Definition definition)
    {
        var isAllowed = _task.Sharing.Fit.Allows(plan, definition);
        if (!isAllowed && _task.Sharing.Fit.FindOtherMeaning(plan, definition) is { } use)
        {
            _task.Log.LogMessage(
                MessageImportance.High,
                "{0} has another meaning in {1}, so it does not stand for the shared {2} throughout the project",
                use.Name,
                use.File,
                plan.PlaceOf(definition)
            );
        }

        return isAllowed;
    }

    private Compilation Compile(SchemaItem schema, IEnumerable<Reference> references)
    {
        var siblings = _done.Select(earlier => new Reference(
            earlier.Manifest,
            Between(earlier.Schema.Options, schema.Options),
            IsLinked: true
        ));
        return Compilation.Run(schema.Path, schema.Options, _sources, emit: true, [.. references, .. siblings]);
    }

    private PlannedFile Export(SchemaItem schema, Compilation output, List<GeneratedFile> files, Manifest manifest)
    {
        var home = Paths.Folder(_task.StateStem);
        manifest = manifest with
        {
            Folder = Relative(schema.OutputDir),
            SearchPath = [.. schema.Options.SearchPath.Prepend(Paths.Folder(schema.Path)).Select(Relative)],
            CSharp = schema.Options.InternalAccess ? [] : manifest.CSharp,
        };
        var contents = PackageLayout
            .Of(schema, output, manifest, files)
            .Select(file => file with { Source = Relative(file.Source) });
        return new PlannedFile(
            EntryKind.OtherOutput,
            ManifestFiles.PathOf(_task.StateStem, schema.Name),
            ManifestText.Write(manifest with { Contents = [.. contents] })
        );

        string Relative(string path) => Paths.Relative(home, path);
    }
}
