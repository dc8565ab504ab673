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
    private string _name = "";
    private bool _isStrict;
    private Origin _origin;

    /// <summary>The name on the wire, such as "STOP".</summary>
    public string EventName => this is IQapiEventData generated ? generated.Name : _name;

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

    /// <summary>
    /// The "data" member as it came, if there was one. After 'new' or 'with', it has the properties' values.
    /// </summary>
    public JsonElement? EventData =>
        Changed is { } changed ? EventMessage.DataOf(changed, _message.Member("data")) : _message.Member("data");

    /// <summary>The whole message. It is Undefined for an event that the program made.</summary>
    internal JsonElement WireMessage => _message;

    /// <summary>This event, if its properties may say something else than the message does.</summary>
    private IQapiEventData? Changed => _origin.Is(this) ? null : this as IQapiEventData;

    /// <summary>Reads this event as a generated one. Null if it is another event.</summary>
    /// <exception cref="QapiFormatException">The data does not fit the schema.</exception>
    public T? As<T>()
        where T : QapiEvent, IQapiEvent<T>
    {
        if (this is T || EventName != T.WireName)
        {
            return this as T;
        }

        var message = Changed is null ? _message : QapiOutput.ToElement(json => EventMessage.Write(json.Writer, this));
        var data = new QapiInput(message.Member("data") ?? default, $"the event '{EventName}'")
        {
            IsStrict = _isStrict,
        };
        return (T)T.Read(data).Fill(message, EventName, EventNumber, _isStrict);
    }

    /// <summary>The name and the data.</summary>
    public sealed override string ToString()
    {
        try
        {
            return $"{EventName} {EventData}".TrimEnd();
        }
        catch (Exception e) when (e is ArgumentException or InvalidOperationException)
        {
            // The properties have no JSON, as when a mandatory one is null. That must not fail a log's line.
            return EventName;
        }
    }

    internal QapiEvent Fill(JsonElement message, string name, long number, bool isStrict)
    {
        (_message, _name, EventNumber, _isStrict, _origin) = (message, name, number, isStrict, new(this));
        return this;
    }

    /// <summary>
    /// The event that was read from the message, which a copy made by 'with' is not. It has no say in equality.
    /// </summary>
    private readonly struct Origin(QapiEvent read) : IEquatable<Origin>
    {
        public bool Is(QapiEvent other) => ReferenceEquals(read, other);

        public bool Equals(Origin other) => true;

        public override bool Equals(object? obj) => obj is Origin;

        public override int GetHashCode() => 0;
    }
}
