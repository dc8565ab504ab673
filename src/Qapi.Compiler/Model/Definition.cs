using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Model;

/// <summary>Anything that has a name: a definition or one of its parts.</summary>
internal abstract class Named(Subject subject, SourceSpan? span)
{
    /// <summary>The name, with the words that messages use for it.</summary>
    public Subject Subject { get; } = subject;

    public string Name => Subject.Name;

    /// <summary>Where the name is written. Null for what is predefined.</summary>
    public SourceSpan? Span { get; } = span;

    public Condition? Condition { get; init; }

    public IReadOnlyList<Feature> Features { get; init; } = [];

    /// <summary>Whether it has a feature, be it only under a condition.</summary>
    public bool HasFeature(string name) => Features.Count > 0 && Features.Any(feature => feature.Name == name);
}

/// <summary>What every kind of definition has.</summary>
internal sealed record Heading(Subject Subject, SourceSpan? Span, Module Module)
{
    public Condition? Condition { get; init; }

    public IReadOnlyList<Feature> Features { get; init; } = [];

    /// <summary>The doc comment, if docs were asked for. An implicit type has that of its definition.</summary>
    public Documentation? Documentation { get; init; }

    /// <summary>For a type that the schema implies, the definition that implies it.</summary>
    public Subject? ImpliedBy { get; init; }
}

/// <summary>A type, a command or an event. They share one namespace.</summary>
internal abstract class Definition : Named
{
    protected Definition(Heading heading)
        : base(heading.Subject, heading.Span)
    {
        Heading = heading;
        Condition = heading.Condition;
        Features = heading.Features;
    }

    public Heading Heading { get; }

    public Module Module => Heading.Module;

    public bool IsImplicit => Heading.ImpliedBy is not null;

    /// <summary>The definition as the user wrote it, which is what messages name.</summary>
    public Subject Author => Heading.ImpliedBy ?? Subject;

    /// <summary>Whether a part was dropped after an error, so that nothing follows from a part's absence.</summary>
    public bool IsDamaged { get; set; }
}

internal sealed class Feature(Subject subject, SourceSpan? span) : Named(subject, span)
{
    public const string Deprecated = "deprecated";
    public const string Unstable = "unstable";

    /// <summary>An ordinary feature to QEMU and in C. The C# client keeps what has it out of its log.</summary>
    public const string Secret = "secret";

    /// <summary>Features that fit in a mask.</summary>
    public const int MaskBits = 64;

    public bool IsSpecial => Name is Deprecated or Unstable;
}

/// <summary>A command or an event.</summary>
internal abstract class Message(Heading heading) : Definition(heading)
{
    /// <summary>An object type or, if boxed, perhaps an alternate. Null if there is no data.</summary>
    public TypeReference? Data { get; init; }

    public bool IsBoxed { get; init; }
}

internal sealed class Event(Heading heading) : Message(heading);

internal sealed class Command(Heading heading) : Message(heading)
{
    public TypeReference? Returns { get; init; }

    /// <summary>False for <c>'gen': false</c>.</summary>
    public bool IsGenerated { get; init; }

    public bool HasSuccessResponse { get; init; }

    public bool AllowsOob { get; init; }

    public bool AllowsPreconfig { get; init; }

    public bool IsCoroutine { get; init; }
}
