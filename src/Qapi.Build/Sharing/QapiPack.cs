using Microsoft.Build.Framework;
using Qapi.Build.Sharing;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Output;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>Lists what a package must carry for its users to share the project's schemas.</summary>
[MSBuildMultiThreadableTask]
public sealed class QapiPack : QapiTask
{
    private const int MostNamed = 5;

    /// <summary>Where to write the package's manifests, which have other paths than the project's.</summary>
    [Required]
    public string StagingFolder { get; set; } = "";

    /// <summary>Whether the project has asked for its schemas to be packed, and so needs no warning.</summary>
    public bool IsAskedFor { get; set; }

    /// <summary>The files, each with its PackagePath.</summary>
    [Output]
    public ITaskItem[] Files { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        var log = new BuildLog(this, policy: null, isDesignTime: false);
        var files = new List<PackedFile>();
        foreach (var path in ManifestFiles.OfProject(StateStem))
        {
            var manifest = Reference.Load(path, new DiskSources(), fault => log.Report(fault))?.Manifest;
            if (manifest is { Contents.Count: > 0 })
            {
                var name = manifest.Contents[0].Target.Split('/')[0];
                var staged = Path.Combine(StagingFolder, name + ManifestText.Extension);
                var bytes = ManifestText.Write(PackageLayout.Relocate(manifest, name));
                log.Report(OutputWriter.Write([new OutputFile(staged, bytes, MayReplaceForeign: false)]));
                files.AddRange([new PackedFile(staged, Paths.FileName(staged)), .. manifest.Contents]);
            }
        }

        Tell([.. files.Where(file => file.Target.Split('/') is { Length: > 2 } parts && parts[1] == "schema")]);
        Files = [.. files.Select(ToItem)];
        return !log.HasFailed;
    }

    /// <summary>A schema may be private, or under the GPL. By default, a terminal shows only warnings.</summary>
    private void Tell(List<PackedFile> schemas)
    {
        var names = schemas.ConvertAll(file => Paths.Relative(ProjectFolder, file.Source));
        names.ForEach(name =>
            Log.LogMessage(
                IsAskedFor ? MessageImportance.High : MessageImportance.Normal,
                "Packing the schema file {0}",
                name
            )
        );
        if (names.Count > 0 && !IsAskedFor)
        {
            var others = names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "";
            var warning = Errors.SchemaIsPacked(string.Join(", ", names.Take(MostNamed)) + others);
            LogLine.Of(warning, Project).Log(this, asError: false);
        }
    }

    private ITaskItem ToItem(PackedFile file)
    {
        var item = Items.Of(file.Source);
        var folder = $"{ManifestFiles.PackageFolder}/{Framework}/{Paths.Folder(file.Target)}";
        ((ITaskItem2)item).SetMetadataValueLiteral("PackagePath", folder);
        return item;
    }
}
