namespace Qapi.Client;

/// <summary>One wait. Its callback runs apart from the work, so that it can be slow or throw and do no harm.</summary>
internal sealed class Watcher(IProgress<QmpProgress>? progress, CallbackErrors errors, CancellationToken cancellation)
{
    private readonly TaskCompletionSource<QmpStepException> _heldUp = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly Lock _lock = new();
    private readonly ExecutionContext? _context = ExecutionContext.Capture();
    private string? _status;
    private bool _hasThrown;
    private volatile bool _isClosed;

    public Task<QmpStepException> HeldUp => _heldUp.Task;

    /// <summary>Ends when the callback has had all that was offered.</summary>
    public Task Reports { get; private set; } = Task.CompletedTask;

    public void Tell(QmpStepException failure) => _heldUp.TrySetResult(failure);

    public void Close() => _isClosed = true;

    /// <summary>
    /// A callback that is busy misses states, but no change of status. Ends when it has had this one.
    /// </summary>
    public Task Offer(QmpProgress state)
    {
        lock (_lock)
        {
            if (progress is null || (!Reports.IsCompleted && state.Status == _status))
            {
                return Task.CompletedTask;
            }

            _status = state.Status;
            return Reports = Reports.ContinueWith(_ => ReportInContext(state), TaskScheduler.Default);
        }
    }

    private void ReportInContext(QmpProgress state)
    {
        if (_context is null)
        {
            Report(state);
        }
        else
        {
            ExecutionContext.Run(_context, _ => Report(state), null);
        }
    }

    private void Report(QmpProgress state)
    {
        try
        {
            if (!_isClosed && !cancellation.IsCancellationRequested)
            {
                progress!.Report(state);
            }
        }
        catch (Exception e)
        {
            // A callback that is broken throws several times a second, for hours.
            if (!_hasThrown)
            {
                errors.Add(e);
            }

            _hasThrown = true;
        }
    }
}
