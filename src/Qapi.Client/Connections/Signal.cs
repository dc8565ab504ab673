namespace Qapi.Client;

/// <summary>Wakes those who wait. Take <see cref="Next"/> before looking, so that no change is missed.</summary>
internal sealed class Signal
{
    // Null while nobody waits, so that raising it for each event costs nothing.
    private TaskCompletionSource? _next;

    public Task Next
    {
        get
        {
            var fresh = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return (Interlocked.CompareExchange(ref _next, fresh, null) ?? fresh).Task;
        }
    }

    public void Raise() => Interlocked.Exchange(ref _next, null)?.SetResult();
}
