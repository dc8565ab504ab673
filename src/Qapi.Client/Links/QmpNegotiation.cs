using System.Runtime.InteropServices;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// A QMP server's greeting, and the negotiation after it. The events that come meanwhile are kept back, so that a try
/// that fails leaves no trace in a connection.
/// </summary>
internal sealed class QmpNegotiation(Transport transport)
{
    public const string Command = "qmp_capabilities";

    private readonly Queue<JsonElement> _events = [];
    private long _eventBytes;

    public static Handshake<QmpLink> Handshake { get; } =
        new(
            "The server's greeting",
            (transport, greeted, cancellation) => new QmpNegotiation(transport).RunAsync(greeted, cancellation),
            Greets: true
        );

    /// <summary>A late reply to an earlier client must not have the id of one of our commands.</summary>
    public long Id { get; } = Random.Shared.Next(1 << 20, 1 << 30);

    public JsonElement Greeting { get; private set; }

    public bool EnablesOutOfBand { get; private set; }

    public long DroppedEvents { get; private set; }

    public IEnumerable<JsonElement> TakeEvents()
    {
        while (_events.TryDequeue(out var next))
        {
            yield return next;
        }
    }

    private static int SizeOf(JsonElement message) => JsonMarshal.GetRawUtf8Value(message).Length;

    private async Task<QmpLink> RunAsync(Action greeted, CancellationToken cancellation)
    {
        try
        {
            transport.ToleratesText = true;
            Greeting = await ReadGreetingAsync(cancellation).ConfigureAwait(false);
            greeted();
            await NegotiateAsync(cancellation).ConfigureAwait(false);
            return new(transport, this);
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw new QapiConnectionException(e.Message + transport.StrayText, e);
        }
    }

    private async Task NegotiateAsync(CancellationToken cancellation)
    {
        EnablesOutOfBand =
            transport.Options.EnableOutOfBand
            && Greeting.Member("capabilities") is { ValueKind: JsonValueKind.Array } offered
            && offered.EnumerateArray().Any(capability => capability.Text() == "oob");
        var command = new QapiCommand(
            Command,
            EnablesOutOfBand ? json => json.Required("enable", QapiType.ListOf(QapiType.String), ["oob"]) : null
        );

        // Both at once, as a stream without a buffer takes the request only when the server has been heard out.
        var writing = transport.WriteAsync(command.Encode(Id), [], null, cancellation).Observed();
        var reading = ReadReplyAsync(cancellation).Observed();
        await (await Task.WhenAny(reading, writing).ConfigureAwait(false)).ConfigureAwait(false);
        QapiConnection.ResultOf(command, await reading.ConfigureAwait(false));
    }

    private async Task<JsonElement> ReadGreetingAsync(CancellationToken cancellation)
    {
        while (true)
        {
            if ((await ReadPastEventsAsync(cancellation).ConfigureAwait(false)).Member("QMP") is { } greeting)
            {
                return greeting;
            }
        }
    }

    /// <summary>Other replies, with an id or without, are an earlier client's.</summary>
    private async Task<JsonElement> ReadReplyAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var message = await ReadPastEventsAsync(cancellation).ConfigureAwait(false);
            if (message.IntegerOf("id") == Id)
            {
                // QEMU may greet while it is still printing what it has set up. It replies only after that.
                transport.ToleratesText = false;
                return message;
            }
        }
    }

    private async Task<JsonElement> ReadPastEventsAsync(CancellationToken cancellation)
    {
        while (await transport.ReadAsync(cancellation).ConfigureAwait(false) is { } message)
        {
            if (message.TextOf("event") is null)
            {
                return message;
            }

            _events.Enqueue(message);
            for (
                _eventBytes += SizeOf(message);
                transport.Options.AreTooMany(_events.Count, _eventBytes);
                DroppedEvents++
            )
            {
                _eventBytes -= SizeOf(_events.Dequeue());
            }
        }

        throw new EndOfStreamException(QmpLink.ClosedByServer);
    }
}
