using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// A program in a guest. The agent keeps each result until it is collected, and of those with one pid it gives the
/// oldest. So a result is this program's only if no other follows it.
/// </summary>
internal sealed class GuestProcess(GuestAgentConnection connection, string subject, AgentNumber pid)
{
    private const int LongestPauseInMilliseconds = 500;

    private readonly QapiCommand _query = new(
        "guest-exec-status",
        json => json.Required("pid", QapiType.Int64, pid.Value)
    );

    /// <summary>Gives the status that tells of the program's end.</summary>
    public async Task<GuestReply> WaitAsync(CancellationToken cancellation)
    {
        await pid.EarlierReleased.WaitAsync(cancellation).ConfigureAwait(false);
        var end = await PollAsync(cancellation).ConfigureAwait(false);
        while (await NextAsync(cancellation).ConfigureAwait(false) is { } next && !JsonElement.DeepEquals(next, end))
        {
            end = HasExited(next) ? next : await PollAsync(cancellation).ConfigureAwait(false);
        }

        return new(subject, end);
    }

    private bool HasExited(JsonElement status) => new GuestReply(subject, status).RequiredFlag("exited");

    private async Task<JsonElement> PollAsync(CancellationToken cancellation)
    {
        for (var pause = 5; ; pause = Math.Min(pause * 2, LongestPauseInMilliseconds))
        {
            var status = await connection.ExecuteAsync(_query, cancellation).ConfigureAwait(false);
            if (HasExited(status))
            {
                return status;
            }

            await Task.Delay(pause, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>The status of a newer program with the pid, unless that was started after this one.</summary>
    private async Task<JsonElement?> NextAsync(CancellationToken cancellation)
    {
        if (connection.Numbers.AreScripted)
        {
            return null;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(connection.Options.SilenceTimeout);
        try
        {
            return await connection.RunAsync(new(_query) { Number = pid }, patience.Token).ConfigureAwait(false);
        }
        catch (Exception e) when (e is QapiException or TimeoutException or OperationCanceledException)
        {
            // An error is the usual answer. A program may also end the agent, and its result must not be lost then.
            return null;
        }
    }
}
