using System.Numerics;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>How the values of one schema type are read and written.</summary>
/// <typeparam name="T">The C# type.</typeparam>
public sealed class QapiType<T>
{
    internal QapiType(Func<QapiInput, T> read, Action<QapiOutput, T> write) => (Read, Write) = (read, write);

    internal Func<QapiInput, T> Read { get; }

    internal Action<QapiOutput, T> Write { get; }
}

/// <summary>The schema's built-in types, and the way to the generated ones.</summary>
public static class QapiType
{
    /// <summary>'str'.</summary>
    public static QapiType<string> String { get; } =
        new(json => json.String(), (json, value) => json.Writer.WriteStringValue(value));

    /// <summary>'bool'.</summary>
    public static QapiType<bool> Boolean { get; } =
        new(json => json.Boolean(), (json, value) => json.Writer.WriteBooleanValue(value));

    /// <summary>'number'. JSON's null stands for NaN.</summary>
    public static QapiType<double> Double { get; } = new(json => json.Double(), WriteDouble);

    /// <summary>'int8'.</summary>
    public static QapiType<sbyte> SByte { get; } = Integer<sbyte>();

    /// <summary>'int16'.</summary>
    public static QapiType<short> Int16 { get; } = Integer<short>();

    /// <summary>'int32'.</summary>
    public static QapiType<int> Int32 { get; } = Integer<int>();

    /// <summary>'int64' and 'int'.</summary>
    public static QapiType<long> Int64 { get; } = Integer<long>();

    /// <summary>'uint8'.</summary>
    public static QapiType<byte> Byte { get; } = Integer<byte>();

    /// <summary>'uint16'.</summary>
    public static QapiType<ushort> UInt16 { get; } = Integer<ushort>();

    /// <summary>'uint32'.</summary>
    public static QapiType<uint> UInt32 { get; } = Integer<uint>();

    /// <summary>'uint64' and 'size'.</summary>
    public static QapiType<ulong> UInt64 { get; } =
        new(json => json.Integer<ulong>(), (json, value) => json.Writer.WriteNumberValue(value));

    /// <summary>'any'.</summary>
    public static QapiType<JsonElement> Any { get; } = new(json => json.Element, (json, value) => json.Any(value));

    /// <summary>'null'.</summary>
    public static QapiType<QapiNull> Null { get; } =
        new(json => json.Null(), (json, _) => json.Writer.WriteNullValue());

    /// <summary>A generated type.</summary>
    public static QapiType<T> Of<T>()
        where T : IQapiValue<T> => Generated<T>.Type;

    // As a member of QapiType<T>, this would give Native AOT lists of lists without end to compile.

    /// <summary>An array of a type.</summary>
    public static QapiType<IReadOnlyList<T>> ListOf<T>(QapiType<T> element) =>
        new(json => json.Array(element), (json, values) => json.Array(element, values));

    private static void WriteDouble(QapiOutput json, double value)
    {
        if (double.IsNaN(value))
        {
            json.Writer.WriteNullValue();
        }
        else
        {
            json.Writer.WriteNumberValue(value);
        }
    }

    private static QapiType<T> Integer<T>()
        where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        new(json => json.Integer<T>(), (json, value) => json.Writer.WriteNumberValue(long.CreateChecked(value)));

    private static class Generated<T>
        where T : IQapiValue<T>
    {
        public static readonly QapiType<T> Type = new(IsUncheckedChoice ? ReadUnlessExact : T.Read, T.Write);

        // Only enums are structs, and only unions are abstract objects.
        private static bool IsUncheckedChoice =>
            (typeof(T).IsValueType || (typeof(T).IsAbstract && typeof(T).IsAssignableTo(typeof(QapiObject))))
            && !typeof(T).IsAssignableTo(typeof(IQapiChoice));

        private static T ReadUnlessExact(QapiInput json) =>
            json.IsExact
                ? throw new NotSupportedException(
                    $"{typeof(T)} cannot be read exactly. Build its project with Qapi.Build 0.3.0 or later."
                )
                : T.Read(json);
    }
}
