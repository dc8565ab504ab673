using System.Globalization;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Reads an event that was stored as its C# properties, as <see cref="JsonSerializer"/> wrote it up to version 0.2.0.
/// </summary>
internal sealed class EventProperties(JsonElement json, JsonSerializerOptions options)
{
    // Serializers' settings can leave out each of the others.
    public bool HasThoseOfEveryEvent =>
        Find(nameof(QapiEvent.EventName)) is not null || Find(nameof(QapiEvent.AdditionalMembers)) is not null;

    private string Name => Find(nameof(QapiEvent.EventName))?.Text() ?? "";

    private JsonElement? Data =>
        Find(nameof(QapiEvent.EventData)) is { ValueKind: not JsonValueKind.Null } data ? data : null;

    public QapiEvent ToEvent() => ToEvent(Name, Data);

    /// <summary>The properties count for more than the data as it came, since 'with' may have changed them.</summary>
    public QapiEvent ToEvent(string wireName, QapiEventProperty[] properties)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new JsonException("An event is an object.");
        }

        // Only options that leave out EventName could write nothing but the properties of a project's own half.
        if (
            !HasThoseOfEveryEvent
            && !options.IgnoreReadOnlyProperties
            && json.GetPropertyCount() > 0
            && properties.All(property => property.IsOptional && Find(property.Name) is null)
        )
        {
            throw new JsonException("The event has neither its name in \"event\" nor any of its properties.");
        }

        // An event that the program made had no name.
        var name = Name is "" ? wireName : Name;
        return ToEvent(
            name,
            name != wireName ? Data
                : properties is [{ Member: null } whole] ? Find(whole.Name) ?? Data ?? throw Lacks(whole)
                : Merge(properties)
        );
    }

    private static JsonException Lacks(QapiEventProperty property) =>
        new($"The event has neither its name in \"event\" nor the property '{property.Name}'.");

    private static bool IsEmpty(JsonElement value) =>
        value.GetRawText() is "0" or "false" or "null" or "\"\"" or "[]" or "{}";

    /// <summary>A list that was written with ReferenceHandler.Preserve is inside an object.</summary>
    private static JsonElement Unwrapped(JsonElement value) =>
        value.Member("$id") is not null && value.Member("$values") is { } list ? list : value;

    /// <summary>Undoes what the serializer made of a QapiNull, and of a number that it was told to quote.</summary>
    private static void WriteAs(JsonValueKind kind, JsonElement value, QapiOutput output)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            output.Writer.WriteStartArray();
            value.Items().ToList().ForEach(item => WriteAs(kind, item, output));
            output.Writer.WriteEndArray();
        }
        else if (kind == JsonValueKind.Null || (kind == JsonValueKind.Number && value.Text() == "NaN"))
        {
            output.Writer.WriteNullValue();
        }
        else
        {
            output.Any(kind == JsonValueKind.Number && value.Text() is { } text ? JsonElement.Parse(text) : value);
        }
    }

    private QapiEvent ToEvent(string name, JsonElement? data)
    {
        var message = QapiOutput.ToElement(output =>
        {
            output.Writer.WriteStartObject();
            output.Optional("data", QapiType.Any, data);
            if (
                Find(nameof(QapiEvent.EventTime)) is { ValueKind: JsonValueKind.String } text
                && text.TryGetDateTimeOffset(out var time)
            )
            {
                output.Writer.WriteStartObject("timestamp");
                output.Writer.WriteNumber("seconds", time.ToUnixTimeSeconds());
                output.Writer.WriteNumber("microseconds", (time.Millisecond * 1000) + time.Microsecond);
                output.Writer.WriteEndObject();
            }

            output.Writer.WriteEndObject();
        });
        var digits = Find(nameof(QapiEvent.EventNumber))?.ToString();
        var number = long.TryParse(digits, CultureInfo.InvariantCulture, out var parsed) ? parsed : 0;
        return new QapiEvent().Fill(message, name, number, isStrict: false);
    }

    private JsonElement? Merge(QapiEventProperty[] properties)
    {
        var members = new OrderedDictionary<string, JsonElement>();
        var additional = Find(nameof(QapiEvent.AdditionalMembers))?.Members() ?? [];
        foreach (var member in (Data?.Members() ?? []).Concat(additional))
        {
            var name = member.NameText() ?? throw new JsonException("The event has a key that is not valid Unicode.");
            if (name is not ("$id" or "$ref"))
            {
                members[name] = member.Value;
            }
        }

        // A variable of the type QapiEvent was written with none of these.
        if (Data is null || properties.Any(property => Find(property.Name) is not null))
        {
            Array.ForEach(properties, property => Apply(property, members));
        }

        return members.Count == 0 && Data is null
            ? null
            : QapiOutput.ToElement(output =>
            {
                output.Writer.WriteStartObject();
                members.ToList().ForEach(member => output.Required(member.Key, QapiType.Any, member.Value));
                output.Writer.WriteEndObject();
            });
    }

    private void Apply(QapiEventProperty property, OrderedDictionary<string, JsonElement> members)
    {
        var (name, stored) = (property.Member!, Find(property.Name));
        if (property.IsOptional && stored is null or { ValueKind: JsonValueKind.Null })
        {
            // That is how both an absent member and JSON's null were written.
            if (members.GetValueOrDefault(name).ValueKind != JsonValueKind.Null)
            {
                members.Remove(name);
            }
        }
        else if (stored is { } found)
        {
            var value = QapiOutput.ToElement(output => WriteAs(property.Kind, Unwrapped(found), output));
            var missing = Unwrapped(Find(nameof(QapiEvent.MissingMembers)) ?? default).Items();
            if (!IsEmpty(value) || !missing.Any(each => each.Text() == name))
            {
                members[name] = value;
            }
        }
        else if (Data is null && Name is "")
        {
            throw Lacks(property);
        }
    }

    /// <summary>The options that wrote it may have had another naming policy than those that read it.</summary>
    private JsonElement? Find(string property) =>
        json.Member(options.PropertyNamingPolicy?.ConvertName(property) ?? property)
        ?? json.Members()
            .Where(member =>
                member.NameText() is { } name
                && name.Folded() == property.Folded()
                && name.EndsWith('_') == property.EndsWith('_')
            )
            .Select(member => (JsonElement?)member.Value)
            .FirstOrDefault();
}
