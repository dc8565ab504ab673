namespace Qapi.Client;

/// <summary>
/// A request to remove a device. It cannot be taken back, so it outlasts a wait that gives up, and the next wait takes
/// it over.
/// </summary>
internal sealed class DeviceRemoval(QmpConnection connection, string device) : IConnectionListener
{
    private readonly TaskCompletionSource<QapiEvent?> _end = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _isRequested;
    private OutgoingCommand? _request;
    private CancellationToken _waiting;

    private string Device => device;

    private bool IsRequested => _isRequested || _request?.IsAccepted == true;

    private bool IsDeleted => _end.Task is { IsCompleted: true, Result.EventName: "DEVICE_DELETED" };

    public static string SubjectOf(string device) => $"The removal of '{device}'";

    public async Task<QapiEvent> RunAsync(Func<CancellationToken, Task> start, CancellationToken cancellation)
    {
        _waiting = cancellation;
        var earlier = connection.Listeners.OfType<DeviceRemoval>().Where(other => IsSame(other.Device)).ToList();
        connection.Listeners.Add(this);
        try
        {
            await start(cancellation).ConfigureAwait(false);
        }
        catch (QapiCommandException e)
        {
            // A new device may have the id of one that has gone, so the server is asked in any case.
            if (e.ErrorClass == "DeviceNotFound" && earlier.Find(other => other.IsDeleted) is { } done)
            {
                _end.TrySetResult(await done._end.Task.ConfigureAwait(false));
            }
            else if (
                !IsAlreadyUnderWay(e) && !earlier.Exists(other => other.IsRequested && !other._end.Task.IsCompleted)
            )
            {
                connection.Listeners.Remove(this);
                throw;
            }
        }

        _isRequested = true;
        earlier.FindAll(other => other._waiting.IsCancellationRequested).ForEach(connection.Listeners.Remove);
        var end = await _end.Task.WaitAsync(cancellation).ConfigureAwait(false);
        connection.Listeners.Remove(this);
        return end switch
        {
            null => throw new QapiConnectionException($"The connection ended before '{device}' was removed."),
            { EventName: "DEVICE_DELETED" } => end,
            _ => throw new QapiOperationException(
                SubjectOf(device),
                end.EventData?.TextOf("msg") ?? "the guest has refused"
            ),
        };
    }

    public void Hear(QapiEvent @event)
    {
        if (
            @event.EventName is "DEVICE_DELETED" or "DEVICE_UNPLUG_GUEST_ERROR" or "MEM_UNPLUG_ERROR"
            && (IsSame(@event.EventData?.TextOf("path")) || IsSame(@event.EventData?.TextOf("device")))
        )
        {
            _end.TrySetResult(@event);
        }
    }

    public void Interrupt() => _end.TrySetResult(null);

    public Task BeforeSendAsync(OutgoingCommand command, CancellationToken cancellation)
    {
        _request ??= command.Name == "device_del" && IsSame(command.Arguments.TextOf("id")) ? command : null;
        return Task.CompletedTask;
    }

    /// <summary>The request may be another program's. The error has no class of its own.</summary>
    private static bool IsAlreadyUnderWay(QapiCommandException refusal) =>
        refusal.Description.Contains("already in the process of unplug", StringComparison.Ordinal);

    /// <summary>
    /// Some events have only the id, which is also the last part of the path of a device that has one.
    /// </summary>
    private bool IsSame(string? other) => other is not null && PathOf(other) == PathOf(device);

    private static string PathOf(string name) => name.StartsWith('/') ? name : "/machine/peripheral/" + name;
}
