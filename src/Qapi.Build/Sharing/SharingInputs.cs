using Microsoft.Build.Framework;
using Qapi.Compiler.Sharing.UserCode;

namespace Qapi.Build.Sharing;

/// <summary>What a project's generation depends on if it has references, apart from the contents of files.</summary>
internal sealed class SharingInputs
{
    private readonly ProjectCode _code;

    public SharingInputs(QapiSchemaTask task)
    {
        Manifests = ManifestFiles.Of(task.References);
        var namespaces = task
            .Schemas.Where(item => Manifests.Count > 0 && IsCSharp(item))
            .Select(item => SchemaItem.Setting(item, "Namespace", task.RootNamespace).Trim())
            .Distinct()
            .ToList();
        var offers = ManifestFiles.WithCSharp(namespaces.Count > 0 ? Manifests : []).SelectMany(each => each.CSharp);
        _code = new ProjectCode(task, task.Code, [.. offers], namespaces, readsGenerated: false);
        Fit = new ShortcutFit(_code.Own, _code.Referenced);
    }

    public List<ManifestFile> Manifests { get; }

    public ShortcutFit Fit { get; }

    public override string ToString() => $"{string.Concat(Manifests)}{_code}";

    private static bool IsCSharp(ITaskItem item) =>
        item.GetMetadata("Language").IndexOf("CSharp", StringComparison.OrdinalIgnoreCase) >= 0;
}
