using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Qapi.Client.Testing;

/// <summary>A stand-in for QEMU's monitor. It greets, negotiates and offers out-of-band commands.</summary>
public sealed class FakeQmpServer : FakeServer
{
    private readonly List<MemoryPipe> _negotiated = [];

    /// <summary>The version of QEMU in the greeting.</summary>
    public Version Version { get; init; } = new(10, 2, 0);

    /// <summary>Makes a new connection to this server.</summary>
    public Task<QmpConnection> ConnectAsync(
        QapiConnectionOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var qemu = $$"""{"major":{{Version.Major}},"minor":{{Version.Minor}},"micro":{{Math.Max(Version.Build, 0)}}}""";
        var greeting = $$$"""{"QMP":{"version":{"qemu":{{{qemu}}},"package":""},"capabilities":["oob"]}}""";
        return QmpConnection.ConnectAsync(Accept(Line(greeting)), options, cancellationToken);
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
