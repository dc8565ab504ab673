using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>A definition that is being read, and the types that it implies.</summary>
internal sealed class Owner(Heading heading)
{
    public Heading Heading { get; } = heading;

    public Subject Subject => Heading.Subject;

    public SourceSpan Span => Heading.Span!;

    public List<SchemaType> ImplicitTypes { get; } = [];

    /// <summary>Whether an error left it unclear what kind of definition was meant.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>Adds a struct that the schema writes without a name.</summary>
    public TypeReference Imply(string role, IReadOnlyList<Member> members, SourceSpan span) =>
        Add(new ObjectType(Implied("struct", $"q_obj_{Subject.Name}-{role}"), members), span);

    /// <summary>Adds the enum of a union's branch names, for a union that has none of its own.</summary>
    public TypeReference ImplyKindEnum(IReadOnlyList<Branch> branches)
    {
        var values = branches.Select(branch => new EnumValue(branch.Subject, branch.Span)
        {
            Condition = branch.Condition,
        });
        return Add(new EnumType(Implied("enum", Subject.Name + "Kind"), [.. values]), Span);
    }

    /// <summary>Turns a simple union's branch into one whose struct has the value in a member 'data'.</summary>
    public Branch Wrap(Branch branch)
    {
        var wrapper = Implied("struct", $"q_obj_{Subject.Name}-{branch.Name}-wrapper") with
        {
            Span = branch.Span,
            Condition = Condition.Both(Heading.Condition, branch.Condition),
            Documentation = null,
        };

        // The words must tell this member from that of a like-named branch of another union.
        var subject = new Subject("member", "data", $"{Subject.Name}.{branch.Name}");
        var data = new Member(subject, branch.Span, branch.Reference);
        return new Branch(branch.Subject, branch.Span, Add(new ObjectType(wrapper, [data]), branch.Reference.Span))
        {
            Condition = branch.Condition,
        };
    }

    private Heading Implied(string kind, string name) =>
        Heading with
        {
            Subject = Subject.Part($"implicit {kind}", name),
            Features = [],
            ImpliedBy = Subject,
        };

    private TypeReference Add(SchemaType type, SourceSpan span)
    {
        ImplicitTypes.Add(type);
        return TypeReference.To(type, span);
    }
}
