using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Qapi.Client;

/// <summary>Writes a message for a log: on one line, of bounded length, and without its secrets.</summary>
internal sealed partial class Secrets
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

    private static readonly SecretShape Result = SecretShape.Holding("return", SecretShape.Whole);
    private static readonly SecretShape CommandLine = Argument("command-line");
    private static readonly SecretShape Data = Argument("data");
    private static readonly SecretShape DataInProps = SecretShape.Holding(
        "arguments",
        SecretShape.Holding("props", SecretShape.Holding("data", SecretShape.Whole))
    );

    private readonly StringBuilder _text = new();
    private bool _hasMasked;

    private Secrets() { }

    /// <summary>Where a request and its result have secrets, in members whose names do not say so.</summary>
    public static (SecretShape[] Arguments, SecretShape[] Result) OfRequest(JsonElement request)
    {
        var name = request.TextOf("execute") ?? request.TextOf("exec-oob") ?? "";

        // Whatever is typed at a monitor or passes through a serial port.
        SecretShape[] typed =
            name == "human-monitor-command" ? [CommandLine]
            : name.StartsWith("ringbuf-", StringComparison.Ordinal) ? [Data]
            : [];

        // Only secret objects have data, so this holds however their type is spelt.
        SecretShape[] added = name == "object-add" ? [Data, DataInProps] : [];
        var asksForSecret =
            typed is not []
            || (
                request.Member("arguments") is { } arguments
                && (NamesSecretProperty(arguments) || HasWord(arguments.TextOf("command-line")))
            );
        return (
            [.. typed, .. added, .. QapiSecrets.Of(name, "arguments")],
            asksForSecret ? [Result] : [.. QapiSecrets.Of(name, "return")]
        );
    }

    /// <summary>The text, and whether it shows all of the message.</summary>
    public static (string Text, bool IsWhole) Mask(JsonElement message, IEnumerable<SecretShape> shapes)
    {
        var secrets = new Secrets();
        secrets.Write(message, shapes, isProse: false);
        var text = secrets._text;
        return text.Length > Longest
            ? (text.ToString(0, Longest) + "...", false)
            : (text.ToString(), !secrets._hasMasked);
    }

    private static SecretShape Argument(string name) =>
        SecretShape.Holding("arguments", SecretShape.Holding(name, SecretShape.Whole));

    private static bool NamesSecretProperty(JsonElement value) =>
        (value.TextOf("property") ?? value.TextOf("name")) is var name && (name == "data" || HasWord(name));

    /// <summary>A monitor's command line, a list of options, a "json:" file name, or a URL with a user.</summary>
    private static bool EmbedsSecret(JsonElement value, bool isProse) =>
        value.Text() is { } text
        && (
            (HasWord(text) && text.AsSpan().ContainsAny(isProse ? "={" : "={ \t"))
            || SecretOption().IsMatch(text)
            || (text.IndexOf("://", StringComparison.Ordinal) is >= 0 and var url && text.IndexOf('@', url) > 0)
        );

    /// <summary>A name that is too common to count as a word, given a value among options or in JSON.</summary>
    [GeneratedRegex("""(keys?|\b(data|arg|env|buf-b64))(\s*=|\\*["']\s*:)""", RegexOptions.IgnoreCase)]
    private static partial Regex SecretOption();

    /// <summary>What comes before the query of the first URL that has one. A query may hold a signature.</summary>
    private static string? BeforeQuery(JsonElement value) =>
        value.Text() is { } text
        && text.IndexOf("://", StringComparison.Ordinal) is >= 0 and var url
        && text.IndexOf('?', url) is >= 0 and var query
            ? text[..query]
            : null;

    private static bool HasWord(string? text) =>
        text is not null && Words.Any(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));

    private void Write(JsonElement value, IEnumerable<SecretShape?> declared, bool isProse)
    {
        var shapes = SecretShape.Resolve(declared, value);
        if (shapes.Contains(SecretShape.Whole) || EmbedsSecret(value, isProse))
        {
            WriteMasked("");
        }
        else if (BeforeQuery(value) is { } start)
        {
            var shown = start[..Math.Min(start.Length, 2 * Longest)];
            WriteMasked(
                JsonEncodedText.Encode(Encoding.UTF8.GetBytes(shown), JavaScriptEncoder.UnsafeRelaxedJsonEscaping) + "?"
            );
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            WriteObject(value, shapes);
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            WriteAll("[]", value.EnumerateArray(), item =>
                Write(item, shapes.Select(shape => shape.Item), isProse: false)
            );
        }
        else
        {
            Append(JsonMarshal.GetRawUtf8Value(value));
        }
    }

    private void WriteObject(JsonElement value, HashSet<SecretShape> shapes)
    {
        var isSecret = HasWord(value.TextOf("qom-type"));
        var holdsProperty = NamesSecretProperty(value);
        WriteAll("{}", value.EnumerateObject(), member =>
        {
            _text.Append('"');
            Append(JsonMarshal.GetRawUtf8PropertyName(member));
            _text.Append("\":");
            if (
                member.NameText() is not { } name
                || HasWord(name)
                || Members.Contains(name)
                || (isSecret && name is "data" or "props")
                || (holdsProperty && name == "value")
            )
            {
                WriteMasked("");
            }
            else
            {
                Write(member.Value, SecretShape.OfMember(shapes, name), isProse: name == "desc");
            }
        });
    }

    private void WriteAll<T>(string brackets, IEnumerable<T> items, Action<T> write)
    {
        _text.Append(brackets[0]);
        foreach (var (index, item) in items.TakeWhile(_ => _text.Length <= Longest).Index())
        {
            _text.Append(index > 0 ? "," : "");
            write(item);
        }

        _text.Append(brackets[1]);
    }

    private void WriteMasked(string start)
    {
        _text.Append('"').Append(start).Append("***\"");
        _hasMasked = true;
    }

    private void Append(ReadOnlySpan<byte> raw) =>
        _text.Append(Encoding.UTF8.GetString(raw[..Math.Min(raw.Length, 4 * Longest)]));
}
