using System.Text.Json;
using System.Text.Json.Serialization;

namespace Qapi.Client;

/// <summary>
/// Lets <see cref="JsonSerializer"/> write any event as it is on the wire, and read it as a plain
/// <see cref="QapiEvent"/>.
/// </summary>
public sealed class QapiEventConverter : JsonConverter<QapiEvent>
{
    /// <inheritdoc/>
    public override QapiEvent Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        return new EventProperties(json, options) is { HasThoseOfEveryEvent: true } properties
            ? properties.ToEvent()
            : EventMessage.Read(json);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, QapiEvent value, JsonSerializerOptions options) =>
        EventMessage.Write(writer, value);
}

/// <summary>Lets <see cref="JsonSerializer"/> read and write a generated event as it is on the wire.</summary>
/// <typeparam name="T">The event.</typeparam>
public sealed class QapiEventConverter<T> : JsonConverter<T>
    where T : QapiEvent, IQapiEvent<T>, IQapiEventData
{
    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        var properties = new EventProperties(json, options);
        var plain =
            properties.HasThoseOfEveryEvent || json.TextOf("event") is null
                ? properties.ToEvent(T.WireName, T.Properties)
                : EventMessage.Read(json);
        try
        {
            return plain.As<T>()
                ?? throw new JsonException($"This is the event '{plain.EventName}', not '{T.WireName}'.");
        }
        catch (QapiFormatException e)
        {
            throw new JsonException(e.Message, e);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        EventMessage.Write(writer, value);
}
