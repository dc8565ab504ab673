using System.Runtime.InteropServices;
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
    // QEMU drops any more than this.
    private const int MostFiles = 16;

    private readonly CallSettings _settings;

    private protected QapiConnection(Transport transport, CallSettings? settings = null) =>
        (Transport, _settings) = (transport, settings ?? new(transport.Options.CommandTimeout, []));

    private protected static JsonElement EmptyResult { get; } = JsonElement.Parse("{}");

    /// <summary>That of the first link. Those that replace it have the same options and abilities.</summary>
    private protected Transport Transport { get; }

    internal QapiConnectionOptions Options => Transport.Options;

    /// <summary>
    /// A view of this connection whose commands have another timeout, longer or shorter. It needs no disposing.
    /// </summary>
    public QapiConnection WithTimeout(TimeSpan timeout) =>
        new ConnectionView(this, Transport, _settings with { Timeout = QapiConnectionOptions.Checked(timeout) });

    /// <summary>
    /// A view of this connection that sends file descriptors with each command, for 'getfd' and 'add-fd'. It needs no
    /// disposing. The server gets copies, and the handles stay the caller's. Those two commands take one descriptor
    /// each, and throw <see cref="ArgumentException"/> unsent if they are given more.
    /// </summary>
    /// <exception cref="NotSupportedException">This is not QMP over a Unix socket on Linux.</exception>
    public QapiConnection WithFiles(params SafeHandle[] files)
    {
        ArgumentNullException.ThrowIfNull(files);
        if (files.Length > MostFiles || files.Any(file => file is null || file.IsInvalid))
        {
            throw new ArgumentException($"A command takes up to {MostFiles} handles, all valid.", nameof(files));
        }

        return Transport.CanSendFiles
            ? new ConnectionView(this, Transport, _settings with { Files = [.. files] })
            : throw new NotSupportedException("File descriptors pass only over a Unix socket, on Linux.");
    }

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
            _settings.Timeout,
            token => SendAsync(_settings.IsOwn ? command with { IsOwn = true } : command, _settings.Files, token),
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
            {
                IsStrict = Options.Strict && command.HasSuccessResponse,
            }
        );
    }

    /// <summary>Closes the connection and its streams. Calls that are under way fail.</summary>
    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        GC.SuppressFinalize(this);
    }

    /// <summary>A view for the commands that this library sends of its own accord.</summary>
    internal QapiConnection ForOwnCommands() => new ConnectionView(this, Transport, _settings with { IsOwn = true });

    internal abstract Task<JsonElement> SendAsync(
        QapiCommand command,
        SafeHandle[] files,
        CancellationToken cancellation
    );

    /// <summary>For a server that does not greet.</summary>
    private protected static Task<T> OpenAsync<T>(
        Opener open,
        QapiConnectionOptions? options,
        string awaited,
        Func<Transport, CancellationToken, Task<T>> start,
        CancellationToken cancellation
    ) =>
        new Dialer<T>(
            open,
            options ?? new(),
            new(awaited, (transport, _, token) => start(transport, token), Greets: false)
        ).ConnectAsync(cancellation);

    internal static JsonElement ResultOf(QapiCommand command, JsonElement reply) =>
        reply.Member("error") is { } error
            ? throw new QapiCommandException(command.Name, error)
            : reply.Member("return")
                ?? throw new QapiConnectionException(
                    $"The reply to '{command.Name}' has neither a result nor an error."
                );

    private protected abstract Task CloseAsync();
}
