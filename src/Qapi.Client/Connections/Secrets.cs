using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>Writes a message for a log: on one line, of bounded length, and without its secrets.</summary>
internal static class Secrets
{
    private const int Longest = 4096;

    private static readonly string[] Words = ["passw", "passphrase", "secret", "cookie", "token", "credential"];

    // Typed keys, the old 'change' command's password, and what passes through a guest's programs and files.
    private static readonly string[] Members =
    [
        "key",
        "keys",
        "arg",
        "env",
        "input-data",
        "out-data",
        "err-data",
        "buf-b64",
    ];

    /// <summary>Whether a request may be answered with a secret, in a member whose name does not say so.</summary>
    public static bool AreAskedFor(JsonElement request) =>
        request.Member("arguments") is { } arguments
        && (NamesSecretProperty(arguments) || HasWord(arguments.TextOf("command-line")));

    public static string Mask(JsonElement message, bool masksResult)
    {
        var text = new StringBuilder();
        Write(text, message, masksResult ? "return" : null);
        return text.Length > Longest ? text.ToString(0, Longest) + "..." : text.ToString();
    }

    private static void Write(StringBuilder text, JsonElement value, string? hidden)
    {
        if (value.ValueKind == JsonValueKind.Object)
        {
            var isSecret = HasWord(value.TextOf("qom-type"));
            var holdsProperty = NamesSecretProperty(value);
            WriteAll(text, "{}", value.EnumerateObject(), member =>
            {
                var name = member.NameText();
                Append(text.Append('"'), JsonMarshal.GetRawUtf8PropertyName(member)).Append("\":");
                var isMasked =
                    name is null
                    || name == hidden
                    || HasWord(name)
                    || Members.Contains(name)
                    || (isSecret && name is "data" or "props")
                    || (holdsProperty && name == "value")
                    || EmbedsSecret(member.Value, isProse: name == "desc");
                WriteUnless(isMasked, member.Value);
            });
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            WriteAll(text, "[]", value.EnumerateArray(), item => WriteUnless(EmbedsSecret(item, false), item));
        }
        else
        {
            Append(text, JsonMarshal.GetRawUtf8Value(value));
        }

        void WriteUnless(bool isMasked, JsonElement inner)
        {
            if (isMasked)
            {
                text.Append("\"***\"");
            }
            else
            {
                Write(text, inner, null);
            }
        }
    }

    private static void WriteAll<T>(StringBuilder text, string brackets, IEnumerable<T> items, Action<T> write)
    {
        text.Append(brackets[0]);
        foreach (var (index, item) in items.TakeWhile(_ => text.Length <= Longest).Index())
        {
            text.Append(index > 0 ? "," : "");
            write(item);
        }

        text.Append(brackets[1]);
    }

    private static StringBuilder Append(StringBuilder text, ReadOnlySpan<byte> raw) =>
        text.Append(Encoding.UTF8.GetString(raw[..Math.Min(raw.Length, 4 * Longest)]));

    private static bool NamesSecretProperty(JsonElement value) =>
        (value.TextOf("property") ?? value.TextOf("name")) is var name && (name == "data" || HasWord(name));

    /// <summary>A monitor's command line, a list of options, a "json:" file name, or a URL with a user.</summary>
    private static bool EmbedsSecret(JsonElement value, bool isProse) =>
        value.Text() is { } text
        && (
            (HasWord(text) && text.AsSpan().ContainsAny(isProse ? "={" : "={ \t"))
            || (text.IndexOf("://", StringComparison.Ordinal) is >= 0 and var url && text.IndexOf('@', url) > 0)
        );

    private static bool HasWord(string? text) =>
        text is not null && Words.Any(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
}
