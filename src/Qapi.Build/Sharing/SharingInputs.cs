using Microsoft.Build.Framework;
using Qapi.Compiler.Sharing.UserCode;

namespace Qapi.Build.Sharing;

/// <summary>What a project's generation depends on if it has references, apart from the contents of files.</summary>
internal sealed class SharingInputs
{
    public SharingInputs(QapiSchemaTask task)
    {
        Manifests = ManifestFiles.Of(task.References);
        var namespaces = task
            .Schemas.Where(item => Manifests.Count > 0 && IsCSharp(item))
            .Select(item => SchemaItem.Setting(item, "Namespace", task.RootNamespace).Trim());
        Code = new OwnCode(task.Code.Select(item => item.GetMetadata("FullPath")), [.. namespaces.Distinct()]);
    }

    public List<ManifestFile> Manifests { get; }

    public OwnCode Code { get; }

    public override string ToString() => $"{string.Concat(Manifests)}{Code}";

    private static bool IsCSharp(ITaskItem item) =>
        item.GetMetadata("Language").IndexOf("CSharp", StringComparison.OrdinalIgnoreCase) >= 0;
}
