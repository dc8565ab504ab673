using Microsoft.Build.Framework;

namespace Qapi.Build;

/// <summary>
/// Finds out whether the last generation still holds, and if so gives its results. Timestamps alone would miss a changed
/// setting, an input replaced by an older file, and an edited output. This runs in every build, and writes nothing.
/// </summary>
[MSBuildMultiThreadableTask]
public sealed class QapiCheckUpToDate : QapiSchemaTask
{
    /// <summary>Whether <see cref="QapiGenerate"/> must run.</summary>
    [Output]
    public bool IsStale { get; private set; }

    /// <inheritdoc/>
    public override bool Execute()
    {
        var state = LoadState();
        IsStale = !File.Exists(StampFile) || !state.IsCurrent(Settings());
        if (!IsStale)
        {
            Repeat(state);
        }

        return !Log.HasLoggedErrors;
    }
}
