namespace Qapi.Client;

/// <summary>The caller's own steps in one piece of work. Each runs once, after those before it.</summary>
internal sealed class Hooks(
    string subject,
    CallbackErrors errors,
    CancellationToken cancellation,
    CancellationToken disposal
)
{
    private static readonly AsyncLocal<bool> Inside = new();

    private readonly Dictionary<string, Task> _runs = [];
    private Task _last = Task.CompletedTask;

    /// <summary>
    /// Whether the caller is a hook, which would wait for itself if it waited for <see cref="Idle"/>.
    /// </summary>
    public static bool IsCaller => Inside.Value;

    /// <summary>Ends, in any way, when no hook runs.</summary>
    public Task Idle => Volatile.Read(ref _last);

    public bool HasStarted(string name)
    {
        lock (_runs)
        {
            return _runs.ContainsKey(name);
        }
    }

    /// <summary>
    /// Starts a hook, unless that was done. The task ends after it and those before it, or fails with a
    /// <see cref="QmpStepException"/>.
    /// </summary>
    public Task Run(string name, Func<CancellationToken, Task>? hook)
    {
        lock (_runs)
        {
            if (hook is null)
            {
                return _last;
            }

            if (!_runs.TryGetValue(name, out var run))
            {
                _last = _runs[name] = run = RunAsync(_last, name, hook).Observed();
            }

            return run;
        }
    }

    /// <summary>Lets the hooks that have failed run again.</summary>
    public void ForgetFailures()
    {
        lock (_runs)
        {
            _runs.Where(run => run.Value.IsFaulted).ToList().ForEach(run => _runs.Remove(run.Key));
            _last = _last.IsFaulted ? Task.CompletedTask : _last;
        }
    }

    private async Task RunAsync(Task earlier, string name, Func<CancellationToken, Task> hook)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        Inside.Value = true;
        try
        {
            ObjectDisposedException.ThrowIf(disposal.IsCancellationRequested, typeof(QmpOperation));
            cancellation.ThrowIfCancellationRequested();
            await hook(cancellation).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            if (e is not OperationCanceledException || !cancellation.IsCancellationRequested)
            {
                errors.Add(e);
            }

            throw new QmpStepException(subject, name, e);
        }
    }
}
