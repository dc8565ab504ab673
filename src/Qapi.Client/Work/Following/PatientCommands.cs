using System.Text.Json;
using System.Text.Json.Nodes;

namespace Qapi.Client;

/// <summary>
/// The library's own commands for long work. A server that is slow has not failed. They keep to one link: after a gap,
/// nothing shows whether a job or a migration is the one from before it.
/// </summary>
internal sealed class PatientCommands(QmpConnection connection, QmpOperationOptions options)
{
    private static readonly TimeSpan Endless = Timeout.InfiniteTimeSpan;
    private static readonly TimeSpan Usual = TimeSpan.FromMinutes(10);

    private readonly QapiConnection _own = connection.ForOwnCommands();
    private readonly TimeSpan _first = connection.Options.CommandTimeout;

    private readonly long _link = connection.State.Reconnections;

    private TimeSpan Patience => options.StallTimeout ?? (_first == Endless || _first > Usual ? _first : Usual);

    /// <summary>Asks again, ever more rarely, while there is no answer.</summary>
    public Task<JsonElement> AskAsync(string query, CancellationToken cancellation) =>
        WithinPatienceAsync(query, token => RepeatAsync(query, token), cancellation);

    /// <summary>Null if the server does not have the command.</summary>
    public Task<JsonElement?> AskIfKnownAsync(string query, CancellationToken cancellation) =>
        AskAsync(query, cancellation).IfKnownAsync();

    /// <summary>Sends a command that changes something, and so only once.</summary>
    public Task SendAsync(string command, JsonObject? arguments, CancellationToken cancellation) =>
        WithinPatienceAsync(
            command,
            token => _own.WithTimeout(Endless).ExecuteAsync(command, arguments, token),
            cancellation
        );

    private Task<JsonElement> WithinPatienceAsync(
        string command,
        Func<CancellationToken, Task<JsonElement>> send,
        CancellationToken cancellation
    ) =>
        connection.State.Reconnections == _link
            ? Deadline.RunAsync($"The reply to '{command}'", Patience, send, cancellation)
            : Task.FromException<JsonElement>(new QapiConnectionException("The connection has had a gap."));

    private async Task<JsonElement> RepeatAsync(string query, CancellationToken cancellation)
    {
        for (var timeout = _first; ; timeout = timeout.TotalDays < 1 ? timeout * 2 : Endless)
        {
            try
            {
                return await _own.WithTimeout(timeout).ExecuteAsync(query, null, cancellation).ConfigureAwait(false);
            }
            catch (TimeoutException)
            {
                // A query changes nothing, so it may be repeated.
            }
        }
    }
}
