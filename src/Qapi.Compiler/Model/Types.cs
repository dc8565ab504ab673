using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Model;

/// <summary>How a type's values look on the wire.</summary>
internal enum JsonKind
{
    Any,
    Null,
    Boolean,
    Integer,
    Number,
    String,
    Array,
    Object,
}

internal abstract class SchemaType(Heading heading) : Definition(heading)
{
    public abstract JsonKind JsonKind { get; }

    /// <summary>The branches of a union or an alternate.</summary>
    public virtual IReadOnlyList<Branch> Branches => [];
}

internal sealed class BuiltinType(Heading heading, JsonKind kind) : SchemaType(heading)
{
    public override JsonKind JsonKind { get; } = kind;

    /// <summary>The bounds of an integer type. Those of any other lie beyond all of these.</summary>
    public (decimal Least, decimal Greatest) Range =>
        Name switch
        {
            "int8" => (sbyte.MinValue, sbyte.MaxValue),
            "int16" => (short.MinValue, short.MaxValue),
            "int32" => (int.MinValue, int.MaxValue),
            "int64" or "int" => (long.MinValue, long.MaxValue),
            "uint8" => (0, byte.MaxValue),
            "uint16" => (0, ushort.MaxValue),
            "uint32" => (0, uint.MaxValue),
            "uint64" or "size" => (0, ulong.MaxValue),
            _ => (decimal.MinValue, decimal.MaxValue),
        };
}

internal sealed class ArrayType(SchemaType element, Module module)
    : SchemaType(
        new Heading(new Subject("array", element.Name + "List"), element.Span, module) { Condition = element.Condition }
    )
{
    public SchemaType Element { get; } = element;

    public override JsonKind JsonKind => JsonKind.Array;
}

internal sealed class EnumType(Heading heading, IReadOnlyList<EnumValue> values) : SchemaType(heading)
{
    public IReadOnlyList<EnumValue> Values { get; } = values;

    public string? Prefix { get; init; }

    public override JsonKind JsonKind => JsonKind.String;
}

internal sealed class EnumValue(Subject subject, SourceSpan? span) : Named(subject, span);

/// <summary>A struct or, if it has variants, a union.</summary>
internal sealed class ObjectType(Heading heading, IReadOnlyList<Member> members) : SchemaType(heading)
{
    public TypeReference? Base { get; set; }

    public IReadOnlyList<Member> OwnMembers { get; set; } = members;

    public Variants? Variants { get; init; }

    public ObjectType? BaseType => Base?.Target as ObjectType;

    public override JsonKind JsonKind => JsonKind.Object;

    public override IReadOnlyList<Branch> Branches => Variants?.Branches ?? [];

    /// <summary>The members of all bases, outermost first, and then this type's own.</summary>
    public IReadOnlyList<Member> AllMembers()
    {
        if (BaseType is null)
        {
            return OwnMembers;
        }

        var all = new List<Member>();
        AddMembersTo(all);
        return all;
    }

    private void AddMembersTo(List<Member> all)
    {
        BaseType?.AddMembersTo(all);
        all.AddRange(OwnMembers);
    }
}

/// <summary>A part that has a type.</summary>
internal abstract class TypedPart(Subject subject, SourceSpan? span, TypeReference reference) : Named(subject, span)
{
    public TypeReference Reference { get; } = reference;

    public SchemaType Type => Reference.Type;
}

internal sealed class Member(Subject subject, SourceSpan? span, TypeReference reference)
    : TypedPart(subject, span, reference)
{
    public bool IsOptional { get; init; }
}

/// <summary>The branches of a union, and the member whose value selects one.</summary>
internal sealed class Variants(string tagName, SourceSpan tagSpan, IReadOnlyList<Branch> branches)
{
    private Member? _tag;

    public string TagName { get; } = tagName;

    public SourceSpan TagSpan { get; } = tagSpan;

    /// <summary>The branches that the schema lists. Other values of the tag add no members.</summary>
    public IReadOnlyList<Branch> Branches { get; } = branches;

    public Member Tag
    {
        get => _tag ?? throw new InvalidOperationException("The discriminator is not resolved.");
        set => _tag = value;
    }

    public EnumType TagType => (EnumType)Tag.Type;
}

/// <summary>A branch of a union or an alternate.</summary>
internal sealed class Branch(Subject subject, SourceSpan? span, TypeReference reference)
    : TypedPart(subject, span, reference);

internal sealed class AlternateType(Heading heading, IReadOnlyList<Branch> branches) : SchemaType(heading)
{
    public override IReadOnlyList<Branch> Branches { get; } = branches;

    public override JsonKind JsonKind => JsonKind.Any;
}

/// <summary>A use of a type by name.</summary>
internal sealed class TypeReference(string name, SourceSpan span, bool isArray = false)
{
    /// <summary>The type's name or, for an array, its element's.</summary>
    public string Name { get; } = name;

    public SourceSpan Span { get; } = span;

    public bool IsArray { get; } = isArray;

    /// <summary>Null only while checking, or after an error.</summary>
    public SchemaType? Target { get; set; }

    public SchemaType Type => Target ?? throw new InvalidOperationException($"'{Name}' is not resolved.");

    public static TypeReference To(SchemaType type, SourceSpan span) => new(type.Name, span) { Target = type };
}
