using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>How far the older side has promised that something stays as it is.</summary>
internal enum Promise
{
    /// <summary>It is unstable.</summary>
    None,

    /// <summary>It is deprecated, or its name may be meant as a mark. A break is at most a warning.</summary>
    Weak,
    Firm,
}

/// <summary>The way from a command, an event or a file's type to the place that is being compared.</summary>
internal sealed class Trail
{
    // A schema may chain any number of types, and have a change at each.
    private const int MostStepsShown = 24;

    private readonly Trail? _before;
    private readonly string _step;
    private readonly bool _heedsPrefix;

    /// <param name="root">Where it starts.</param>
    /// <param name="part">The first step, if there is one.</param>
    /// <param name="direction">Which way the value travels.</param>
    /// <param name="old">The older side, whose marks count.</param>
    public Trail(Definition root, string part, Direction direction, Schema old)
    {
        (Root, _step, Direction, _heedsPrefix) = (root, part, direction, !old.HasUnstable);
        Promise = PromiseOf(root);
    }

    private Trail(Trail before, string step, Promise most)
    {
        (_before, _step, Root, Direction) = (before, step, before.Root, before.Direction);
        (_heedsPrefix, Promise) = (before._heedsPrefix, most < before.Promise ? most : before.Promise);
    }

    public Definition Root { get; }

    public Direction Direction { get; }

    /// <summary>The weakest along the way.</summary>
    public Promise Promise { get; }

    /// <summary>The same way for clients that never used its last part, and so cannot be held to its mark.</summary>
    public Trail ForBystanders => _before?.Then(_step) ?? this;

    /// <param name="step">As it shows in a path.</param>
    /// <param name="through">The older side's part, if it has one.</param>
    public Trail Then(string step, Named? through = null) =>
        new(this, step, through is null ? Promise.Firm : PromiseOf(through));

    /// <summary>A step beyond which a break is at most a warning.</summary>
    public Trail Doubting(string step) => new(this, step, Promise.Weak);

    /// <summary>The same way, for the removal of the part at which it ends. What is deprecated may go.</summary>
    public Trail Removing(Named part) => AlwaysHas(part, Feature.Deprecated) ? new(this, "", Promise.None) : this;

    /// <summary>Such as <c>arguments.channels[].addr&lt;transport=file&gt;.offset</c>.</summary>
    public override string ToString()
    {
        var steps = new Stack<string>();
        var at = this;
        for (var passed = 0; at is not null && passed < MostStepsShown; at = at._before, passed++)
        {
            steps.Push(at._step);
        }

        return (at is null ? "" : "...") + string.Concat(steps);
    }

    /// <summary>A conditional mark is missing in some builds, whose clients were promised the part.</summary>
    private static bool AlwaysHas(Named part, string name) =>
        part.Features.Count > 0
        && part.Features.Any(feature => feature.Name == name && Logic.Implies(part.Condition, feature.Condition));

    private static bool IsMarked(Named part) =>
        part.Features.Count > 0 && part.Features.Any(feature => feature.IsSpecial);

    private Promise PromiseOf(Named part) =>
        AlwaysHas(part, Feature.Unstable) ? Promise.None
        : IsMarked(part) || (_heedsPrefix && part is not SchemaType && part.Name.HasPrefix("x-")) ? Promise.Weak
        : Promise.Firm;
}
