namespace Qapi.Build;

/// <summary>
/// The project's settings for warnings. MSBuild applies only some of them to tasks, and only in .NET projects, and we
/// must know the outcome before anything is written.
/// </summary>
internal sealed class WarningPolicy(QapiSchemaTask task)
{
    public bool Hides(string code) => Lists(task.NoWarn, code);

    public bool MakesError(string code) =>
        Lists(task.WarningsAsErrors, code)
        || (
            task.TreatWarningsAsErrors.Trim().Equals("true", StringComparison.OrdinalIgnoreCase)
            && !Lists(task.WarningsNotAsErrors, code)
        );

    private static bool Lists(string codes, string code) =>
        codes.Split(';', ',', ' ', '\t', '\r', '\n').Contains(code, StringComparer.OrdinalIgnoreCase);
}
