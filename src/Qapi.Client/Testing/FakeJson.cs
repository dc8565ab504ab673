using System.Text.Json;

namespace Qapi.Client.Testing;

/// <summary>Checks a script's JSON where it is written, so that a slip does not show as a broken connection.</summary>
internal static class FakeJson
{
    public static string Quote(string text) => QapiJson.Format(text, QapiType.String);

    public static string Checked(string json) => JsonElement.Parse(json, Elements.Limits).GetRawText();

    public static string? CheckedData<T>(string? json)
        where T : QapiEvent, IQapiEvent<T>
    {
        var data = JsonElement.Parse(json ?? "{}", Elements.Limits);
        T.Read(new QapiInput(data, $"the event '{T.WireName}'"));
        return json;
    }
}
