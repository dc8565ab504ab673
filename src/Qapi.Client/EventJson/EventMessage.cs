using System.Text.Json;

namespace Qapi.Client;

/// <summary>An event as the message that a server sends.</summary>
internal static class EventMessage
{
    public static QapiEvent Read(JsonElement message) =>
        new QapiEvent().Fill(
            message,
            message.TextOf("event") ?? throw new JsonException("An event is an object with its name in \"event\"."),
            number: 0,
            isStrict: false
        );

    /// <summary>The data that an event's properties give. If that is what came, it keeps the server's text.</summary>
    public static JsonElement? DataOf(IQapiEventData generated, JsonElement? received)
    {
        var data = QapiOutput.ToElement(generated.Write);
        return received is { } came ? (JsonElement.DeepEquals(came, data) ? came : data)
            : data.ValueKind == JsonValueKind.Object && data.GetPropertyCount() == 0 ? null
            : data;
    }

    public static void Write(Utf8JsonWriter writer, QapiEvent value)
    {
        writer.WriteStartObject();
        writer.WriteString("event", value.EventName);
        if (value.EventData is { } data)
        {
            writer.WritePropertyName("data");
            data.WriteTo(writer);
        }

        foreach (var member in value.WireMessage.Members().Where(each => each.NameText() is not ("event" or "data")))
        {
            member.WriteTo(writer);
        }

        writer.WriteEndObject();
    }
}
