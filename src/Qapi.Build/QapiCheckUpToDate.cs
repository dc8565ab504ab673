using Microsoft.Build.Framework;

namespace Qapi.Build;

/// <summary>
/// Gives the last generation's results, and finds out whether they still hold. Timestamps alone would miss a changed
/// setting, an input replaced by an older file, and an edited output. This runs in every build, and writes nothing.
/// </summary>
[MSBuildMultiThreadableTask]
public sealed class QapiCheckUpToDate : QapiSchemaTask
{
    private BuildState? _state;
    private Thread? _checker;
    private bool _hasSameSettings;
    private bool _hasSameFiles;

    /// <summary>
    /// Whether <see cref="QapiGenerate"/> must run. Ask for this last: the files are looked at while MSBuild takes in
    /// the items, and each takes as long as the other.
    /// </summary>
    [Output]
    public bool IsStale
    {
        get
        {
            _checker?.Join();
            return !(_hasSameSettings && _hasSameFiles);
        }
    }

    /// <inheritdoc/>
    public override bool Execute()
    {
        _state = LoadState();
        _checker = new Thread(CheckFiles) { IsBackground = true };
        _checker.Start();
        _hasSameSettings = _state.Settings == Settings();
        if (_hasSameSettings && (_state.Warnings.Count == 0 || !IsStale))
        {
            Repeat(_state);
        }

        return !Log.HasLoggedErrors;
    }

    private void CheckFiles() => _hasSameFiles = File.Exists(StampFile) && _state!.HasSameFiles();
}
