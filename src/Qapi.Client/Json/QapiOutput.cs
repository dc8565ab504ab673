using System.Buffers;
using System.ComponentModel;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Qapi.Client;

/// <summary>For generated code: writes JSON.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class QapiOutput
{
    private bool _sharesObject;

    internal QapiOutput(Utf8JsonWriter writer) => Writer = writer;

    internal Utf8JsonWriter Writer { get; }

    /// <summary>Writes a value.</summary>
    public void Value<T>(QapiType<T> type, T value) =>
        type.Write(this, value ?? throw new ArgumentException("A list or an alternate holds null."));

    /// <summary>
    /// Writes an object: the members that <paramref name="write"/> writes, and then the additional ones.
    /// </summary>
    public void Object<T>(T value, Action<QapiOutput, T> write)
        where T : QapiObject
    {
        var isOwn = !_sharesObject;
        _sharesObject = false;
        if (isOwn)
        {
            Writer.WriteStartObject();
        }

        write(this, value);
        foreach (var (name, member) in value.AdditionalMembers)
        {
            Required(name, QapiType.Any, member);
        }

        if (isOwn)
        {
            Writer.WriteEndObject();
        }
    }

    /// <summary>Writes a mandatory member.</summary>
    public void Required<T>(string name, QapiType<T> type, T value)
    {
        Writer.WritePropertyName(name);
        type.Write(this, value ?? throw new ArgumentException($"The mandatory member '{name}' is null."));
    }

    /// <summary>Writes a member, unless it is absent.</summary>
    public void Optional<T>(string name, QapiType<T> type, T? value)
        where T : class
    {
        if (value is not null)
        {
            Required(name, type, value);
        }
    }

    /// <summary>Writes a member, unless it is absent.</summary>
    public void Optional<T>(string name, QapiType<T> type, T? value)
        where T : struct
    {
        if (value is { } present)
        {
            Required(name, type, present);
        }
    }

    /// <summary>Writes an object's members into the open object.</summary>
    public void Inline<T>(QapiType<T> type, T value)
    {
        ArgumentNullException.ThrowIfNull(value);
        _sharesObject = true;
        type.Write(this, value);
    }

    /// <summary>Writes members that the schema does not describe into the open object.</summary>
    public void Extra(JsonObject? members)
    {
        foreach (var (name, value) in members ?? [])
        {
            Writer.WritePropertyName(name);
            if (value is null)
            {
                Writer.WriteNullValue();
            }
            else
            {
                value.WriteTo(Writer);
            }
        }
    }

    internal static ReadOnlyMemory<byte> Collect(Action<QapiOutput> write) =>
        Collect(write, new() { MaxDepth = Elements.Limits.MaxDepth });

    internal static JsonElement ToElement(Action<QapiOutput> write) =>
        JsonElement.Parse(Collect(write).Span, Elements.Limits);

    /// <summary>
    /// With no escapes for HTML's sake, which make each '+' of base64 six bytes. There is room to go too deep, so that
    /// the check of the request can say so.
    /// </summary>
    internal static ReadOnlyMemory<byte> CollectRequest(Action<QapiOutput> write) =>
        Collect(
            write,
            new() { MaxDepth = 2 * Elements.Limits.MaxDepth, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );

    internal void Array<T>(QapiType<T> type, IReadOnlyList<T> values)
    {
        Writer.WriteStartArray();
        foreach (var value in values)
        {
            Value(type, value);
        }

        Writer.WriteEndArray();
    }

    internal void Any(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Undefined)
        {
            Writer.WriteNullValue();
        }
        else
        {
            value.WriteTo(Writer);
        }
    }

    private static ReadOnlyMemory<byte> Collect(Action<QapiOutput> write, JsonWriterOptions options)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            write(new QapiOutput(writer));
        }

        return bytes.WrittenMemory;
    }
}
