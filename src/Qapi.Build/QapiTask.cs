using Microsoft.Build.Framework;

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

    internal string ProjectFolder => Path.GetDirectoryName(Project) + Path.DirectorySeparatorChar;

    internal string StateFile => StateStem + ".state";

    /// <summary>Exists, and is newer than every input and output, exactly when the last generation succeeded.</summary>
    internal string StampFile => StateStem + ".stamp";

    internal BuildState LoadState() => BuildState.Load(StateFile, ProjectFolder);
}
