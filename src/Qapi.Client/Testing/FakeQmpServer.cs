using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Qapi.Client.Testing;

/// <summary>A stand-in for QEMU's monitor. It greets, negotiates and offers out-of-band commands.</summary>
public sealed class FakeQmpServer : FakeServer
{
    private readonly List<MemoryPipe> _negotiated = [];
    private volatile bool _isListening = true;

    /// <summary>The version of QEMU in the greeting.</summary>
    public Version Version { get; init; } = new(10, 2, 0);

    /// <summary>
    /// Whether it takes new connections. While this is false, a client that reconnects stays in its gap.
    /// </summary>
    public bool IsListening
    {
        get => _isListening;
        set => _isListening = value;
    }

    /// <summary>Makes a new connection to this server, which may reconnect until the server is disposed.</summary>
    public Task<QmpConnection> ConnectAsync(
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var qemu = $$"""{"major":{{Version.Major}},"minor":{{Version.Minor}},"micro":{{Math.Max(Version.Build, 0)}}}""";
        var greeting = $$$"""{"QMP":{"version":{"qemu":{{{qemu}}},"package":""},"capabilities":["oob"]}}""";
        var hasConnected = false;
        return QmpConnection.OpenAsync(new(Route.Memory, Open), options, cancellationToken);

        Task<Transport> Open(QapiConnectionOptions chosen, CancellationToken cancellation)
        {
            if (!IsListening || (hasConnected && IsDisposed))
            {
                throw new QapiConnectionException("The fake server is not listening.") { IsServerAbsent = true };
            }

            hasConnected = true;
            var stream = Accept(Line(greeting));
            return Task.FromResult(new Transport(stream, stream, chosen));
        }
    }

    /// <summary>Sends an event to every client.</summary>
    public void SendEvent(string name, [StringSyntax(StringSyntaxAttribute.Json)] string? data = null)
    {
        var (seconds, microseconds) = Math.DivRem((DateTime.UtcNow - DateTime.UnixEpoch).Ticks / 10, 1_000_000);
        var time = $$"""{"seconds":{{seconds}},"microseconds":{{microseconds}}}""";
        var member = data is null ? "" : ",\"data\":" + FakeJson.Checked(data);
        var message = Line($$"""{"timestamp":{{time}},"event":{{FakeJson.Quote(name)}}{{member}}}""");
        lock (_negotiated)
        {
            _negotiated.ForEach(client => client.SendToClient(message));
        }
    }

    /// <summary>Sends a generated event to every client.</summary>
    /// <exception cref="QapiFormatException">The data does not fit the event.</exception>
    public void SendTypedEvent<T>([StringSyntax(StringSyntaxAttribute.Json)] string? data = null)
        where T : QapiEvent, IQapiEvent<T> => SendEvent(T.WireName, FakeJson.CheckedData<T>(data));

    private protected override Action? HandshakeFor(FakeRequest request) =>
        request.Command == "qmp_capabilities" ? () => Negotiate(request) : null;

    private static byte[] Line(string json) => Encoding.UTF8.GetBytes(json + "\r\n");

    private void Negotiate(FakeRequest request)
    {
        lock (_negotiated)
        {
            if (_negotiated.Contains(request.Client))
            {
                request.Fail("CommandNotFound", "This client has negotiated before.");
            }
            else
            {
                _negotiated.Add(request.Client);
                request.Return("{}");
            }
        }
    }
}
