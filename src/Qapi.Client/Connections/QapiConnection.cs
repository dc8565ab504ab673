using System.Text.Json;
using System.Text.Json.Nodes;

namespace Qapi.Client;

/// <summary>A connection that runs commands. Any number of threads may use it at once.</summary>
/// <remarks>
/// Every command may throw <see cref="QapiCommandException"/>, <see cref="QapiFormatException"/>,
/// <see cref="QapiConnectionException"/>, <see cref="TimeoutException"/> and <see cref="OperationCanceledException"/>.
/// After the last two, the server may still run the command.
/// </remarks>
public abstract class QapiConnection : IAsyncDisposable
{
    private protected QapiConnection(Transport transport) => Transport = transport;

    private protected static JsonElement EmptyResult { get; } = JsonElement.Parse("{}");

    private protected Transport Transport { get; }

    private protected QapiConnectionOptions Options => Transport.Options;

    /// <summary>Runs any command, whether or not the schema has it, and gives the reply's "return" member.</summary>
    public Task<JsonElement> ExecuteAsync(
        string command,
        JsonObject? arguments = null,
        CancellationToken cancellationToken = default
    ) =>
        ExecuteAsync(
            new QapiCommand(command, arguments is null ? null : json => json.Extra(arguments)),
            cancellationToken
        );

    /// <summary>Runs a command, and gives the reply's "return" member.</summary>
    public Task<JsonElement> ExecuteAsync(QapiCommand command, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(command);
        ArgumentNullException.ThrowIfNull(command.Name);
        return Deadline.RunAsync(
            $"The reply to '{command.Name}'",
            Options.CommandTimeout,
            token => SendAsync(command, token),
            cancellationToken
        );
    }

    /// <summary>Runs a command, and reads its result as a type.</summary>
    public async Task<T> ExecuteAsync<T>(
        QapiCommand command,
        QapiType<T> result,
        CancellationToken cancellationToken = default
    )
    {
        var json = await ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
        return result.Read(
            new QapiInput(command.HasSuccessResponse ? json : default, $"the reply to '{command.Name}'")
        );
    }

    /// <summary>Closes the connection and its streams. Calls that are under way fail.</summary>
    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        GC.SuppressFinalize(this);
    }

    private protected static Task<T> OpenAsync<T>(
        Transport.Opener open,
        QapiConnectionOptions? options,
        string awaited,
        Func<Transport, CancellationToken, Task<T>> start,
        CancellationToken cancellation
    )
    {
        options ??= new QapiConnectionOptions();
        return Deadline.RunAsync(awaited, options.ConnectTimeout, OpenAndStartAsync, cancellation);

        async Task<T> OpenAndStartAsync(CancellationToken token)
        {
            var transport = await open(options, token).ConfigureAwait(false);
            try
            {
                return await start(transport, token).ConfigureAwait(false);
            }
            catch
            {
                transport.Close();
                throw;
            }
        }
    }

    private protected static JsonElement ResultOf(QapiCommand command, JsonElement reply) =>
        reply.Member("error") is { } error
            ? throw new QapiCommandException(command.Name, error)
            : reply.Member("return")
                ?? throw new QapiConnectionException(
                    $"The reply to '{command.Name}' has neither a result nor an error."
                );

    private protected abstract Task<JsonElement> SendAsync(QapiCommand command, CancellationToken cancellation);

    private protected abstract Task CloseAsync();
}
