namespace Qapi.Client;

/// <summary>Holds commands back until the server has room for them.</summary>
#pragma warning disable CA1001 // A semaphore that is only awaited holds no handle, and late replies still release it.
internal sealed class CommandPlaces(bool isOutOfBandEnabled)
#pragma warning restore CA1001
{
    // A server with more in-band commands than this stops reading, and would not see an out-of-band one.
    private const int MostInBand = 7;

    private readonly SemaphoreSlim _inBand = new(MostInBand);
    private readonly SemaphoreSlim _entrance = new(1);
    private readonly SemaphoreSlim _filesTurn = new(1);

    public async Task TakeAsync(PendingCommand pending, bool hasFiles, CancellationToken cancellation)
    {
        // QEMU keeps only the descriptors that came last, and reads ahead of the command that it runs.
        if (hasFiles)
        {
            await OccupyAsync(_filesTurn, pending.Requests[^1], cancellation).ConfigureAwait(false);
        }

        if (isOutOfBandEnabled && !pending.Command.OutOfBand)
        {
            // One at a time, or commands that need two places could each hold one for good.
            await _entrance.WaitAsync(cancellation).ConfigureAwait(false);
            try
            {
                foreach (var request in pending.Requests)
                {
                    await OccupyAsync(_inBand, request, cancellation).ConfigureAwait(false);
                }
            }
            finally
            {
                _entrance.Release();
            }
        }
    }

    /// <summary>Takes a place that is given back with the reply, even if the caller has stopped waiting.</summary>
    private static async Task OccupyAsync(SemaphoreSlim places, PendingCommand pending, CancellationToken cancellation)
    {
        await places.WaitAsync(cancellation).ConfigureAwait(false);
        _ = pending.Reply.Task.ContinueWith(_ => places.Release(), TaskScheduler.Default);
    }
}
