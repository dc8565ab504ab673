using System.Text.Json;

namespace Qapi.Client;

/// <summary>Arrays from an untrusted peer. Anything else has no items.</summary>
internal static class ElementLists
{
    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    public static IEnumerable<JsonElement> ItemsOf(this JsonElement element, string name) =>
        element.Member(name)?.Items() ?? [];
}
