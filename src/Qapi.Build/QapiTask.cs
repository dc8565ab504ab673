using Microsoft.Build.Framework;
using Qapi.Compiler.Output.Records;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>
/// What all of Qapi.Build's tasks are told. They are called by its targets, and not meant for direct use.
/// </summary>
public abstract class QapiTask : Microsoft.Build.Utilities.Task
{
    /// <summary>The project's full path.</summary>
    [Required]
    public string Project { get; set; } = "";

    /// <summary>The full path of the build state, without an extension. Its folder is ours.</summary>
    [Required]
    public string StateStem { get; set; } = "";

    /// <summary>The full path of the page that explains each diagnostic.</summary>
    public string HelpPage { get; set; } = "";

    /// <summary>The QapiSchema items.</summary>
    public ITaskItem[] Schemas { get; set; } = [];

    /// <summary>The target framework that is being built.</summary>
    public string Framework { get; set; } = "";

    /// <summary>The project's TargetFrameworks, or "" if it has just one.</summary>
    public string Frameworks { get; set; } = "";

    internal string ProjectFolder => Path.GetDirectoryName(Project) + Path.DirectorySeparatorChar;

    internal string StateFile => StateStem + ".state";

    /// <summary>Exists, and is newer than every input and output, once a real build has generated them.</summary>
    internal string StampFile => StateStem + ".stamp";

    /// <summary>The project's path without its extension. WPF's temporary project passes for the real one.</summary>
    internal string Owner => ProjectFolder + Path.GetFileName(StateStem);

    /// <summary>Whether an output folder is private to this configuration.</summary>
    internal bool IsIntermediate(string folder) => folder.HasPrefix(Paths.Folder(StateStem));

    internal bool Owns(Claim claim) =>
        claim.Project.Equals(Owner, Paths.IsWindows ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    internal BuildState LoadState() => BuildState.Load(StateFile, ProjectFolder);
}
