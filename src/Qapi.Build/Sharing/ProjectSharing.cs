using Qapi.Compiler;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Build.Sharing;

/// <summary>Offers each of a project's schemas what its references and its earlier schemas have generated.</summary>
internal sealed class ProjectSharing
{
    private readonly QapiSchemaTask _task;
    private readonly List<Reference> _references = [];
    private readonly List<(SchemaItem Schema, Compilation Output, Manifest Manifest)> _done = [];

    public ProjectSharing(QapiSchemaTask task, InputRecorder sources, BuildLog log)
    {
        _task = task;
        foreach (var file in ManifestFiles.Of(task.References))
        {
            // Nobody asked for this manifest, and perhaps nothing needs it, so a fault in it is only a warning.
            if (Reference.Load(file.Path, sources, fault => log.Report(fault, task.Project), isWanted: false) is { } found)
            {
                _references.Add(found with { Languages = file.Languages, IsLinked = file.IsLinked });
            }

            Entries.Add(sources.EntryFor(file.Path));
        }
    }

    /// <summary>The manifests that were read, and the references' sources that this project must compile.</summary>
    public List<Entry> Entries { get; } = [];

    /// <summary>Schemas in different namespaces have their own C# types on purpose, as for two versions.</summary>
    public List<Reference> ReferencesOf(SchemaItem schema) =>
        [
            .. _references,
            .. _done.Select(earlier => new Reference(
                earlier.Manifest,
                earlier.Schema.Options.Namespace == schema.Options.Namespace
                && (schema.Options.InternalAccess || !earlier.Schema.Options.InternalAccess)
                    ? Reference.AnyLanguage
                    : Languages.C,
                IsLinked: true
            )),
        ];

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
        return ShortcutsEmitter.Emit(inCSharp.ConvertAll(each => each.Output.CSharp!)) is { } file
            ? (inCSharp[0].Schema, file)
            : null;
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
