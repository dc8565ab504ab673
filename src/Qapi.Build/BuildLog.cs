using Qapi.Compiler.Diagnostics;

namespace Qapi.Build;

/// <summary>Decides which diagnostics go to MSBuild, and whether as errors.</summary>
/// <param name="task">The running task.</param>
/// <param name="policy">Null for a task that gives no warnings.</param>
/// <param name="isDesignTime">Logs errors as warnings, as an error would cost the IDE the whole project.</param>
internal sealed class BuildLog(QapiTask task, WarningPolicy? policy, bool isDesignTime)
{
    private readonly HashSet<string> _given = [];
    private bool _hasError;

    /// <summary>Also true after a warning that the -warnaserror switch has made an error.</summary>
    public bool HasFailed => _hasError || task.Log.HasLoggedErrors;

    public List<LogLine> Warnings { get; } = [];

    /// <summary>
    /// Does nothing for null. A diagnostic with no place of its own is put on <paramref name="file"/>.
    /// </summary>
    public void Report(Diagnostic? diagnostic, string? file = null)
    {
        if (diagnostic is null || (diagnostic.IsWarning && policy!.Hides(diagnostic.Code)))
        {
            return;
        }

        var isError = !diagnostic.IsWarning || policy!.MakesError(diagnostic.Code);
        _hasError |= isError;

        // Two schemas may include the same faulty file.
        if (_given.Add($"{diagnostic.Location?.ToString() ?? file}{diagnostic.Message}"))
        {
            var line = LogLine.Of(diagnostic, file ?? task.Project);
            line.Log(task, isError && !isDesignTime);
            Warnings.AddRange(isError ? [] : [line]);
        }
    }
}
