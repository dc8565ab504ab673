using System.Runtime.ExceptionServices;

namespace Qapi.Compiler;

/// <summary>
/// Shares independent work among threads. Results keep their order, so no output depends on the threads.
/// </summary>
internal static class Work
{
    private const int MostThreads = 4;

    // Fewer items than this are done before a thread has started.
    private const int ItemsPerThread = 16;

    /// <summary>
    /// On threads of its own: MSBuild's pool may be busy, and Parallel takes longer to load than this to run.
    /// </summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        var taken = -1;
        ExceptionDispatchInfo? failure = null;
        var helpers = new List<Thread>();
        while (
            helpers.Count + 1
            < Math.Min(Math.Min(Environment.ProcessorCount, MostThreads), items.Count / ItemsPerThread)
        )
        {
            helpers.Add(new Thread(TakeItems) { IsBackground = true });
        }

        helpers.ForEach(helper => helper.Start());
        TakeItems();
        helpers.ForEach(helper => helper.Join());
        failure?.Throw();
        return results;

        void TakeItems()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref taken)) < items.Count;)
                {
                    results[index] = work(items[index]);
                }
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
            }
        }
    }
}
