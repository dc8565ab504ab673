namespace Qapi.Client;

/// <summary>What the events say of one job. A job that dismisses itself leaves no other trace of its end.</summary>
internal sealed class JobEvents(QmpConnection connection, string id) : IDisposable
{
    /// <summary>The events precede the reply that shows the end, so this only passes if there are none.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly QapiSubscription<QapiEvent> _events = connection.Subscribe(
        "JOB_STATUS_CHANGE",
        "BLOCK_JOB_READY",
        "BLOCK_JOB_PENDING",
        "BLOCK_JOB_COMPLETED",
        "BLOCK_JOB_CANCELLED"
    );

    /// <summary>QEMU before 2.2 tells this in no other way.</summary>
    public bool WasReady { get; private set; }

    public bool HasAborted { get; private set; }

    public bool WasCancelled { get; private set; }

    public QmpProgress? End { get; private set; }

    public void Dispose() => _events.Dispose();

    /// <summary>Takes the job's next event. Returns whether one came in time.</summary>
    public async Task<bool> TakeAsync(TimeSpan wait, CancellationToken cancellation)
    {
        var next = await _events.NextWithinAsync(wait, IsOurs, cancellation).ConfigureAwait(false);
        if (next?.EventData is not { } data)
        {
            return false;
        }

        var status = data.TextOf("status");
        WasReady |= next.EventName == "BLOCK_JOB_READY";
        WasCancelled |= next.EventName == "BLOCK_JOB_CANCELLED";
        HasAborted |= status == "aborting";
        if (status == "concluded" || next.EventName is "BLOCK_JOB_COMPLETED" or "BLOCK_JOB_CANCELLED")
        {
            End ??= new("concluded", data.IntegerOf("offset"), data.IntegerOf("len"), data);
        }

        return true;
    }

    /// <summary>Reads up to the end of a job that is over. Null if the events do not have it.</summary>
    public async Task<QmpProgress?> ReadToEndAsync()
    {
        try
        {
            while (End is null && await TakeAsync(Grace, CancellationToken.None).ConfigureAwait(false)) { }
        }
        catch (QapiConnectionException)
        {
            // There are no more.
        }

        return End;
    }

    private bool IsOurs(QapiEvent next) => (next.EventData?.TextOf("id") ?? next.EventData?.TextOf("device")) == id;
}
