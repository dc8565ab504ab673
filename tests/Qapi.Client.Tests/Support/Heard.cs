namespace Qapi.Client.Tests;

/// <summary>Unlike Progress, it calls at once, so a test knows that every report has arrived.</summary>
internal sealed class Heard<T>(Action<T>? then = null) : List<T>, IProgress<T>
{
    public void Report(T value)
    {
        Add(value);
        then?.Invoke(value);
    }
}
