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

    /// <summary>A generated event's data comes from its properties, as 'new' and 'with' set only those.</summary>
    public static void Write(Utf8JsonWriter writer, QapiEvent value)
    {
        var generated = value as IQapiEventData;
        var data = generated is null ? value.EventData : QapiOutput.ToElement(generated.Write);
        var isEmpty = data is { ValueKind: JsonValueKind.Object } members && members.GetPropertyCount() == 0;

        writer.WriteStartObject();
        writer.WriteString("event", generated?.Name ?? value.EventName);
        if (data is { } present && (!isEmpty || value.EventData is not null))
        {
            writer.WritePropertyName("data");
            present.WriteTo(writer);
        }

        foreach (var member in value.WireMessage.Members().Where(each => each.NameText() is not ("event" or "data")))
        {
            member.WriteTo(writer);
        }

        writer.WriteEndObject();
    }
}
