using Microsoft.Build.Framework;
using Qapi.Compiler.Output.Records;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>
/// Finds the C# files that any configuration or framework of this project has generated into its source tree. Another
/// may still need them, so they stay, but this build must compile only its own.
/// </summary>
[MSBuildMultiThreadableTask]
public sealed class QapiFindStrays : QapiTask
{
    /// <summary>The files that the project is about to compile.</summary>
    public ITaskItem[] Files { get; set; } = [];

    /// <summary>Those of them that the project has generated.</summary>
    [Output]
    public ITaskItem[] Strays { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        var intermediate = Path.GetDirectoryName(Path.GetDirectoryName(StateStem)) + Path.DirectorySeparatorChar;
        var suspects = new List<ITaskItem>();
        foreach (var file in Files)
        {
            if (file.ItemSpec.HasSuffix(".g.cs") && !file.GetMetadata("FullPath").HasPrefix(intermediate))
            {
                suspects.Add(file);
            }
        }

        Strays = suspects.Count > 0 ? Claimed(suspects) : [];
        return true;
    }

    private ITaskItem[] Claimed(List<ITaskItem> suspects)
    {
        var searched = new HashSet<string>();
        var claimed = new HashSet<string>();
        foreach (var path in suspects.Select(file => file.GetMetadata("FullPath")))
        {
            for (var folder = Paths.Folder(path); folder.HasPrefix(ProjectFolder) && searched.Add(folder);)
            {
                var claims = OutputRecord.ReadAll(folder).OfType<Claim>().Where(Owns);
                claimed.UnionWith(claims.SelectMany(claim => claim.Files));
                folder = Paths.Folder(folder.Substring(0, folder.Length - 1));
            }
        }

        return [.. suspects.Where(file => claimed.Contains(file.GetMetadata("FullPath")))];
    }
}
