namespace Qapi.Client;

/// <summary>
/// One run of the caller's code that starts work. It tells that code's commands from those of other tasks.
/// </summary>
internal sealed class Launch
{
    private static readonly AsyncLocal<Launch?> Current = new();

    private volatile bool _isOver;

    /// <summary>Whether the command that is being sent comes from the starting code.</summary>
    public bool IsSender => !_isOver && Current.Value == this;

    /// <summary>
    /// Runs the code. What it throws is thrown on only if no work has come of it: a start that has timed out, for one,
    /// may still have been carried out.
    /// </summary>
    public async Task RunAsync(
        Func<CancellationToken, Task> start,
        IReadOnlyList<Work> works,
        CancellationToken cancellation
    )
    {
        try
        {
            await RunMarkedAsync(start, cancellation).ConfigureAwait(false);
        }
        catch (Exception e)
        {
            if (!await MayHaveStartedAsync(works, e, cancellation).ConfigureAwait(false))
            {
                throw;
            }

            if (e is not (TimeoutException or OperationCanceledException or QapiConnectionException))
            {
                works[0].Errors.Add(e);
            }
        }
    }

    private static async Task<bool> MayHaveStartedAsync(
        IReadOnlyList<Work> works,
        Exception failure,
        CancellationToken cancellation
    )
    {
        // After a refusal, work of that name would be somebody else's.
        var isAccepted = works.Any(work => work.Start?.IsAccepted == true);
        var isRefused =
            failure
            is QapiCommandException
                or QapiOperationException
                or QapiConnectionException { IsCommandUnsent: true };
        if (isAccepted || isRefused)
        {
            return isAccepted;
        }

        using var limited = new CancellationTokenSource();
        using var registration = cancellation.Register(() => limited.CancelAfter(works[0].Options.CancelTimeout));
        try
        {
            foreach (var work in works)
            {
                if (await work.ExistsAsync(limited.Token).ConfigureAwait(false))
                {
                    return true;
                }
            }

            return false;
        }
        catch (Exception e) when (e is QapiException or TimeoutException or OperationCanceledException)
        {
            return works.Any(work => work.Start is { Refusal: null });
        }
    }

    private async Task RunMarkedAsync(Func<CancellationToken, Task> start, CancellationToken cancellation)
    {
        Current.Value = this;
        try
        {
            await start(cancellation).ConfigureAwait(false);
        }
        finally
        {
            _isOver = true;
        }
    }
}
