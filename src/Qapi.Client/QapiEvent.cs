using System.Text.Json;
using System.Text.Json.Serialization;

namespace Qapi.Client;

/// <summary>A generated event.</summary>
/// <typeparam name="TSelf">The type itself.</typeparam>
public interface IQapiEvent<TSelf>
    where TSelf : QapiEvent, IQapiEvent<TSelf>
{
    /// <summary>The event's name in the schema.</summary>
    static abstract string WireName { get; }

    /// <summary>Reads the event's data.</summary>
    static abstract TSelf Read(QapiInput json);
}

/// <summary>An event. Those that the schema has are of types derived from this one.</summary>
[JsonConverter(typeof(QapiEventConverter))]
public record QapiEvent : QapiObject
{
    private JsonElement _message;
    private bool _isStrict;

    /// <summary>The name on the wire, such as "STOP".</summary>
    public string EventName { get; private set; } = "";

    /// <summary>Counts the connection's events from 0. A gap shows that a slow reader has missed some.</summary>
    public long EventNumber { get; private set; }

    /// <summary>The server's time of the event, if it knew it.</summary>
    public DateTimeOffset? EventTime =>
        _message.Member("timestamp") is { } time
        && time.IntegerOf("seconds") is >= 0 and < 250_000_000_000 and { } seconds
            ? DateTimeOffset
                .FromUnixTimeSeconds(seconds)
                .AddMicroseconds(Math.Clamp(time.IntegerOf("microseconds") ?? 0, 0, 999_999))
            : null;

    /// <summary>The "data" member as it came, if there was one.</summary>
    public JsonElement? EventData => _message.Member("data");

    /// <summary>The whole message. It is Undefined for an event that the program made.</summary>
    internal JsonElement WireMessage => _message;

    /// <summary>Reads this event as a generated one. Null if it is another event.</summary>
    /// <exception cref="QapiFormatException">The data does not fit the schema.</exception>
    public T? As<T>()
        where T : QapiEvent, IQapiEvent<T> =>
        EventName == T.WireName
            ? (T)
                T.Read(new QapiInput(EventData ?? default, $"the event '{EventName}'") { IsStrict = _isStrict })
                    .Fill(_message, EventName, EventNumber, _isStrict)
            : null;

    /// <summary>The name and the data.</summary>
    public sealed override string ToString() => $"{EventName} {EventData}".TrimEnd();

    internal QapiEvent Fill(JsonElement message, string name, long number, bool isStrict)
    {
        (_message, EventName, EventNumber, _isStrict) = (message, name, number, isStrict);
        return this;
    }
}
