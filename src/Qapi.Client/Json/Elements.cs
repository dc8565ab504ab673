using System.Text.Json;

namespace Qapi.Client;

/// <summary>Looks into JSON from an untrusted peer, with no exception whatever its shape.</summary>
internal static class Elements
{
    /// <summary>The depth to which QEMU reads and writes.</summary>
    public static JsonDocumentOptions Limits => new() { MaxDepth = 1024 };

    /// <exception cref="JsonException">The text is not JSON.</exception>
    public static JsonElement Parse(string json)
    {
        try
        {
            return JsonElement.Parse(json, Limits);
        }
        catch (ArgumentException e) when (e is not ArgumentNullException)
        {
            throw new JsonException("The text has half of a surrogate pair, and so is not Unicode.", e);
        }
    }

    public static JsonElement? Member(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object
            ? UnlessBadUnicode(() => element.TryGetProperty(name, out var value) ? value : (JsonElement?)null)
            : null;

    public static string? Text(this JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? UnlessBadUnicode(element.GetString) : null;

    public static string? NameText(this JsonProperty member) => UnlessBadUnicode(() => member.Name);

    public static string? TextOf(this JsonElement element, string name) => element.Member(name)?.Text();

    public static long? IntegerOf(this JsonElement element, string name) =>
        element.Member(name) is { ValueKind: JsonValueKind.Number } number && number.TryGetInt64(out var value)
            ? value
            : null;

    public static IEnumerable<JsonProperty> Members(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Object ? element.EnumerateObject() : [];

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    public static IEnumerable<JsonElement> ItemsOf(this JsonElement element, string name) =>
        element.Member(name)?.Items() ?? [];

    /// <summary>A name without what styles of naming differ in: case, '-' and '_'.</summary>
    public static string Folded(this string name) => name.Replace("-", "").Replace("_", "").ToUpperInvariant();

    // The parser lets bad UTF-8 and lone surrogates through, and they fail only when they are decoded.
    private static T? UnlessBadUnicode<T>(Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (InvalidOperationException)
        {
            return default;
        }
    }
}
