using System.Text.Json;

namespace Qapi.Client;

/// <summary>A guest's answer, of which nothing is taken on trust.</summary>
internal readonly struct GuestReply(string subject, JsonElement json)
{
    public long? Integer(string name) =>
        json.Member(name) is null ? null : json.IntegerOf(name) ?? throw Unusable(name, "an integer");

    public long RequiredInteger(string name) => Integer(name) ?? throw Unusable(name, "an integer");

    public bool Has(string name) => json.Member(name) is not null;

    public bool IsSet(string name) => json.Member(name)?.ValueKind == JsonValueKind.True;

    public bool RequiredFlag(string name) =>
        json.Member(name)?.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? IsSet(name)
            : throw Unusable(name, "a boolean");

    public byte[] Bytes(string name)
    {
        try
        {
            return json.Member(name) is { } text ? Convert.FromBase64String(text.Text() ?? "?") : [];
        }
        catch (FormatException)
        {
            throw Unusable(name, "base64");
        }
    }

    private QapiOperationException Unusable(string name, string expected) =>
        new(subject, $"the guest's '{name}' is not {expected}");
}
