using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Qapi.Client;

/// <summary>Turns generated types into JSON and back, with no connection.</summary>
public static class QapiJson
{
    /// <summary>Reads a value from JSON text.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    /// <exception cref="QapiFormatException">The JSON does not fit the type.</exception>
    public static T Parse<T>(string json)
        where T : IQapiValue<T> => Parse(json, QapiType.Of<T>());

    /// <summary>Reads JSON text as any type, such as <c>QapiType.ListOf(QapiType.String)</c>.</summary>
    public static T Parse<T>(string json, QapiType<T> type) =>
        type.Read(new QapiInput(JsonElement.Parse(json, Elements.Limits), "the JSON"));

    /// <summary>Reads a value from JSON text that must have every mandatory member, at any depth.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    /// <exception cref="QapiFormatException">A member is missing, or the JSON does not fit the type.</exception>
    public static T ParseStrict<T>(string json)
        where T : IQapiValue<T> => ParseStrict(json, QapiType.Of<T>());

    /// <summary>Reads JSON text that must have every mandatory member as any type.</summary>
    public static T ParseStrict<T>(string json, QapiType<T> type) =>
        type.Read(new QapiInput(JsonElement.Parse(json, Elements.Limits), "the JSON") { IsStrict = true });

    /// <summary>Reads a value from parsed JSON. It may keep parts of it, so the document must stay alive.</summary>
    /// <exception cref="QapiFormatException">The JSON does not fit the type.</exception>
    public static T Read<T>(JsonElement json)
        where T : IQapiValue<T> => T.Read(new QapiInput(json, "the JSON"));

    /// <summary>Writes a value as JSON text.</summary>
    public static string Format<T>(T value)
        where T : IQapiValue<T> => Format(value, QapiType.Of<T>());

    /// <summary>Writes a value of any type as JSON text.</summary>
    public static string Format<T>(T value, QapiType<T> type) =>
        Encoding.UTF8.GetString(QapiOutput.Collect(json => json.Value(type, value)).Span);

    /// <summary>Makes the value of an 'any' from a number, a string, a boolean, a JSON node or null.</summary>
    public static JsonElement ToElement(QapiAny? value) => (value ?? default(QapiNull)).Element;

    /// <summary>Makes the value of an 'any' from a generated type.</summary>
    public static JsonElement ToElement<T>(T value)
        where T : IQapiValue<T> => QapiAny.ElementOf(QapiType.Of<T>(), value);
}

/// <summary>Lets <see cref="JsonSerializer"/> read and write a generated type as it is on the wire.</summary>
/// <typeparam name="TValue">The schema's type.</typeparam>
/// <typeparam name="T">That type again, or one of its branches.</typeparam>
public sealed class QapiJsonConverter<TValue, T> : JsonConverter<T>
    where TValue : IQapiValue<TValue>
    where T : TValue
{
    /// <summary>An alternate may take null as one of its values.</summary>
    public override bool HandleNull => true;

    /// <inheritdoc/>
    public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        try
        {
            return QapiJson.Read<TValue>(json) is T value
                ? value
                : throw new JsonException($"This is no {typeof(T).Name}.");
        }
        catch (QapiFormatException e)
        {
            return json.ValueKind == JsonValueKind.Null && default(T) is null
                ? default
                : throw new JsonException(e.Message, e);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        if (value is null)
        {
            writer.WriteNullValue();
        }
        else
        {
            TValue.Write(new QapiOutput(writer), value);
        }
    }
}
