using Microsoft.Build.Framework;
using Qapi.Compiler;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Build.Sharing;

/// <summary>A manifest of a referenced project or package, and how much of its code is within reach.</summary>
internal sealed record ManifestFile(string Path, Languages Languages, bool IsLinked);

/// <summary>Where manifests lie: beside a project's build state, and in a package under qapi/FRAMEWORK/.</summary>
internal static class ManifestFiles
{
    public const string PackageFolder = "qapi";

    public static string PathOf(string stateStem, string name) => $"{stateStem}@{name}{ManifestText.Extension}";

    public static List<string> OfProject(string stateStem) =>
        List(Paths.Folder(stateStem), Paths.FileName(stateStem) + "@");

    /// <summary>The manifests behind the targets' items, each once. The folders are small, and seldom any.</summary>
    public static List<ManifestFile> Of(ITaskItem[] references) =>
        [
            .. references
                .SelectMany(Of)
                .GroupBy(file => file.Path)
                .Select(same => new ManifestFile(
                    same.Key,
                    same.Max(file => file.Languages),
                    same.Any(file => file.IsLinked)
                )),
        ];

    /// <summary>The manifests whose C# is within reach. A fault in one is left for the generation to report.</summary>
    public static List<Manifest> WithCSharp(IEnumerable<ManifestFile> files) =>
        [
            .. files
                .Where(file => file.Languages.HasFlag(Languages.CSharp))
                .Select(file => Reference.Load(file.Path, new DiskSources(), _ => { })?.Manifest)
                .OfType<Manifest>(),
        ];

    private static IEnumerable<ManifestFile> Of(ITaskItem reference)
    {
        var path = reference.GetMetadata("FullPath");
        var aliases = reference.GetMetadata("Aliases");
        var isVisible =
            !Is("QapiHasAssembly", "false")
            && !Is("ReferenceOutputAssembly", "false")
            && (aliases.Length == 0 || aliases.Split(',').Any(alias => alias.Trim() == "global"));
        var isLinked = Is("QapiIsLinked", "true") && !Is("LinkLibraryDependencies", "false");
        var files = Is("QapiIsPackage", "true")
            ? OfPackage(path, reference.GetMetadata("PathInPackage"))
            : OfProject(path);
        return files.Select(file => new ManifestFile(file, isVisible ? Reference.AnyLanguage : Languages.C, isLinked));

        bool Is(string name, string value) =>
            reference.GetMetadata(name).Trim().Equals(value, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>NuGet has chosen an assembly, in a folder such as net10.0-windows7.0 for net10.0-windows.</summary>
    private static List<string> OfPackage(string folder, string assembly)
    {
        var chosen = Paths.FileName(Paths.Folder(assembly).TrimEnd('/'));
        var frameworks = Directory
            .GetDirectories(folder)
            .OrderByDescending(each => chosen.HasPrefix(Paths.FileName(each)) ? each.Length : 0)
            .ThenBy(each => each, StringComparer.Ordinal);
        return frameworks.FirstOrDefault() is { } best ? List(best, "") : [];
    }

    private static List<string> List(string folder, string prefix) =>
        Directory.Exists(folder)
            ?
            [
                .. Directory
                    .GetFiles(folder, "*" + ManifestText.Extension)
                    .Where(file => Paths.FileName(file).HasPrefix(prefix))
                    .OrderBy(file => file, StringComparer.Ordinal),
            ]
            : [];
}
