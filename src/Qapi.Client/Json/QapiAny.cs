using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Qapi.Client;

/// <summary>An argument of the type 'any'. Numbers, strings, booleans and JSON nodes convert to it.</summary>
public sealed class QapiAny
{
    private QapiAny(JsonElement element) => Element = element;

    internal JsonElement Element { get; }

    // Because of this conversion, C# prefers a command's overload for JsonElement where both would fit.

    /// <summary>Parsed JSON.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator QapiAny?(JsonElement? value) => value is { } element ? new(element) : null;

    /// <summary>A copy of an object, an array or another node.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator QapiAny?(JsonNode? value) =>
        value is null ? null : new(QapiOutput.ToElement(json => value.WriteTo(json.Writer)));

    /// <summary>A string.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator QapiAny?(string? value) => value is null ? null : Of(QapiType.String, value);

    /// <summary>JSON's null.</summary>
    public static implicit operator QapiAny(QapiNull value) => Of(QapiType.Null, value);

    /// <summary>A boolean.</summary>
    public static implicit operator QapiAny(bool value) => Of(QapiType.Boolean, value);

    /// <summary>A number.</summary>
    public static implicit operator QapiAny(double value) => Of(QapiType.Double, value);

    // Without each of these six, C# finds some integer type ambiguous between a signed and an unsigned one.

    /// <summary>An integer.</summary>
    public static implicit operator QapiAny(byte value) => Of(QapiType.Byte, value);

    /// <summary>An integer.</summary>
    public static implicit operator QapiAny(ushort value) => Of(QapiType.UInt16, value);

    /// <summary>An integer.</summary>
    public static implicit operator QapiAny(int value) => Of(QapiType.Int32, value);

    /// <summary>An integer.</summary>
    public static implicit operator QapiAny(uint value) => Of(QapiType.UInt32, value);

    /// <summary>An integer.</summary>
    public static implicit operator QapiAny(long value) => Of(QapiType.Int64, value);

    /// <summary>An integer.</summary>
    public static implicit operator QapiAny(ulong value) => Of(QapiType.UInt64, value);

    internal static JsonElement ElementOf<T>(QapiType<T> type, T value) =>
        QapiOutput.ToElement(json => json.Value(type, value));

    private static QapiAny Of<T>(QapiType<T> type, T value) => new(ElementOf(type, value));
}
