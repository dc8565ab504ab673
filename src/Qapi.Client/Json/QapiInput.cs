using System.ComponentModel;
using System.Numerics;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// For generated code: a JSON value and its place. A missing value reads as an empty one of any type.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class QapiInput
{
    // A type can have a mandatory member of its own type, and then no empty value of it ends.
    private const int DeepestMissingObject = 4;

    private readonly QapiInput? _parent;
    private readonly string? _name;
    private readonly int _index;
    private readonly int _missingDepth;

    /// <param name="element">The outermost value.</param>
    /// <param name="subject">What it is, for messages.</param>
    internal QapiInput(JsonElement element, string subject) => (Element, _name) = (element, subject);

    internal QapiInput(QapiInput parent, JsonElement element, string? name, int index = 0)
    {
        (_parent, Element, _name, _index) = (parent, element, name, index);
        Strictness = parent.Strictness;
        _missingDepth = Kind == JsonValueKind.Undefined ? parent._missingDepth + 1 : 0;
    }

    /// <summary>The kind of value, which is Undefined for a missing one.</summary>
    public JsonValueKind Kind => Element.ValueKind;

    internal JsonElement Element { get; }

    /// <summary>What is an error, here and in all nested values.</summary>
    internal Strictness Strictness { get; init; }

    /// <summary>Whether a missing mandatory member is an error.</summary>
    internal bool IsStrict
    {
        get => Strictness >= Strictness.Strict;
        init => Strictness = value ? Strictness.Strict : Strictness.Lenient;
    }

    internal bool IsExact => Strictness == Strictness.Exact;

    /// <summary>Set while a union's branch, itself a union, reads from the same object.</summary>
    internal QapiMembers? Shared { get; set; }

    /// <summary>Reads the value as a type.</summary>
    public T As<T>(QapiType<T> type) => type.Read(this);

    /// <summary>Reads an enum's value. Exact reading takes only those in <paramref name="known"/>.</summary>
    /// <param name="known">The schema's values, with spaces between them.</param>
    public string Choice(string known) => IsExact ? ExactJson.Choose(this, known) : String();

    /// <summary>Whether the value is an integer in the range of <typeparamref name="T"/>.</summary>
    public bool Fits<T>()
        where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        Whole() is { } value && value >= Int128.CreateChecked(T.MinValue) && value <= Int128.CreateChecked(T.MaxValue);

    /// <summary>Reads an object, and keeps the members that <paramref name="read"/> does not ask for.</summary>
    public T Object<T>(Func<QapiMembers, T> read)
        where T : QapiObject => Members() is { } members ? members.Finish(read(members)) : null!;

    /// <summary>Starts to read an object. Null for a missing one that lies too deep in other missing ones.</summary>
    public QapiMembers? Members() =>
        Shared ?? (Has(JsonValueKind.Object, "an object") || _missingDepth <= DeepestMissingObject ? new(this) : null);

    /// <summary>The error for a value that is not <paramref name="expected"/>.</summary>
    public QapiFormatException Mismatch(string expected)
    {
        var found = Kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "an array",
            JsonValueKind.String => "a string",
            _ => Element.GetRawText() is { Length: <= 40 } text ? text : "a long number",
        };
        return Fault($"is {found}, but must be {expected}");
    }

    internal QapiFormatException Fault(string problem)
    {
        var (root, path) = (this, "");
        for (; root._parent is not null; root = root._parent)
        {
            path = (root._name is null ? $"[{root._index}]" : "." + root._name) + path;
        }

        return new QapiFormatException(root._name!, path.TrimStart('.'), problem);
    }

    internal string String() =>
        Has(JsonValueKind.String, "a string") ? Element.Text() ?? throw Fault("is not valid Unicode") : "";

    internal bool Boolean() =>
        Kind == JsonValueKind.True || (Has(JsonValueKind.False, "true or false") && Element.GetBoolean());

    internal QapiNull Null() =>
        Kind is JsonValueKind.Null or JsonValueKind.Undefined ? default : throw Mismatch("null");

    // A connection turns QEMU's "nan", which is not JSON, into null.
    internal double Double() =>
        Kind == JsonValueKind.Null && !IsExact ? double.NaN
        : !Has(JsonValueKind.Number, "a number") ? 0
        : Element.TryGetDouble(out var value) && double.IsFinite(value) ? value
        : throw Mismatch("a finite number");

    // QEMU up to 2.9 writes the upper half of uint64 as negative numbers, and every QEMU reads those.
    internal T Integer<T>()
        where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        Kind == JsonValueKind.Undefined || Fits<T>() || (typeof(T) == typeof(ulong) && Fits<long>())
            ? T.CreateTruncating(Whole() ?? 0)
            : throw Mismatch(FormattableString.Invariant($"an integer from {T.MinValue} to {T.MaxValue}"));

    internal IReadOnlyList<T> Array<T>(QapiType<T> type) =>
        Has(JsonValueKind.Array, "an array")
            ?
            [
                .. Element
                    .EnumerateArray()
                    .Select((element, index) => type.Read(new QapiInput(this, element, null, index))),
            ]
            : [];

    private Int128? Whole() =>
        Kind != JsonValueKind.Number ? null
        : Element.TryGetInt64(out var signed) ? (Int128)signed
        : Element.TryGetUInt64(out var unsigned) ? (Int128)unsigned
        : null;

    /// <summary>False for a missing value.</summary>
    private bool Has(JsonValueKind kind, string expected) =>
        Kind == kind || (Kind == JsonValueKind.Undefined ? false : throw Mismatch(expected));
}
