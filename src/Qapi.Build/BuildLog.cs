using Qapi.Compiler.Diagnostics;

namespace Qapi.Build;

/// <summary>Gives diagnostics to MSBuild with all that an error list can show.</summary>
/// <param name="task">The running task.</param>
/// <param name="policy">Null for a task that gives no warnings.</param>
/// <param name="isDesignTime">Logs errors as warnings, since an error would cost the IDE all it knows of the project.</param>
internal sealed class BuildLog(QapiTask task, WarningPolicy? policy, bool isDesignTime)
{
    private readonly HashSet<string> _given = [];
    private bool _hasError;

    /// <summary>Also true after a warning that the -warnaserror switch has made an error.</summary>
    public bool HasFailed => _hasError || task.Log.HasLoggedErrors;

    public bool HasWarned { get; private set; }

    /// <summary>Does nothing for null. A diagnostic with no place of its own is put on <paramref name="file"/>.</summary>
    public void Report(Diagnostic? diagnostic, string? file = null)
    {
        if (diagnostic is null || (diagnostic.IsWarning && policy!.Hides(diagnostic.Code)))
        {
            return;
        }

        var isError = !diagnostic.IsWarning || policy!.MakesError(diagnostic.Code);
        _hasError |= isError;
        HasWarned |= !isError;

        // Two schemas may include the same faulty file.
        if (_given.Add($"{diagnostic.Location?.ToString() ?? file}{diagnostic.Message}"))
        {
            Write(diagnostic, file ?? task.Project, isError && !isDesignTime);
        }
    }

    private void Write(Diagnostic diagnostic, string file, bool asError)
    {
        var (code, at) = (diagnostic.Code, diagnostic.Location);
        var notes = diagnostic.Notes.Select(note =>
            $" [{Errors.Printable(note.Location.Path)}({note.Location.Line},{note.Location.Column}): {note.Message}]");
        var text = diagnostic.Message + string.Concat(notes);
        var help = Uri.TryCreate(task.HelpPage, UriKind.Absolute, out var page) ? $"{page.AbsoluteUri}#{code.ToLowerInvariant()}" : null;
        Action<string?, string, string?, string?, string, int, int, int, int, string, object[]> log =
            asError ? task.Log.LogError : task.Log.LogWarning;
        log(null, code, null, help, at?.Path ?? file, at?.Line ?? 0, at?.Column ?? 0, at?.EndLine ?? 0, at?.EndColumn ?? 0, "{0}", [text]);
    }
}
