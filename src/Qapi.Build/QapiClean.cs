using Microsoft.Build.Framework;
using Qapi.Build.Ownership;

namespace Qapi.Build;

/// <summary>Removes what <see cref="QapiGenerate"/> wrote, and nothing else.</summary>
[MSBuildMultiThreadableTask]
public sealed class QapiClean : QapiTask
{
    /// <summary>The files that were deleted.</summary>
    [Output]
    public ITaskItem[] Removed { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        var log = new BuildLog(this, policy: null, isDesignTime: false);
        var store = new ProjectOutputs(this, log, LoadState());
        store.Clean();
        Removed = [.. store.Removed.Select(Items.Of)];
        return !log.HasFailed;
    }
}
