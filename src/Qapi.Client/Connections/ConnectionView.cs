using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>What goes with a command besides its arguments.</summary>
internal sealed record CallSettings(TimeSpan Timeout, SafeHandle[] Files, bool IsOwn = false);

/// <summary>Runs commands on another connection, with settings of its own. It owns nothing.</summary>
internal sealed class ConnectionView(QapiConnection connection, Transport transport, CallSettings settings)
    : QapiConnection(transport, settings)
{
    internal override Task<JsonElement> SendAsync(
        QapiCommand command,
        SafeHandle[] files,
        CancellationToken cancellation
    ) => connection.SendAsync(command, files, cancellation);

    private protected override Task CloseAsync() => Task.CompletedTask;
}
