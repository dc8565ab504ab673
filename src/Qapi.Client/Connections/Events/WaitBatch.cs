namespace Qapi.Client;

/// <summary>The waits that one event has woken. A work item for each would cost more than their predicates do.</summary>
internal sealed class WaitBatch(List<EventWait> waits) : IThreadPoolWorkItem
{
    private int _taken;

    public void Start()
    {
        if (Volatile.Read(ref _taken) < waits.Count)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        var next = Take();

        // Any predicate may be slow, so another thread must be on its way for the rest.
        Start();
        for (; next is not null; next = Take())
        {
            next.Execute();
        }
    }

    private EventWait? Take() =>
        Interlocked.Increment(ref _taken) is var count && count <= waits.Count ? waits[count - 1] : null;
}
