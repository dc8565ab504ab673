using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>The way from a command or an event to the place that is being compared.</summary>
internal sealed class Trail
{
    // A schema may chain any number of types, and have a change at each.
    private const int MostStepsShown = 24;

    private readonly Trail? _before;
    private readonly string _step;

    public Trail(Message root, string part, Direction direction)
    {
        (Root, _step, Direction) = (root, part, direction);
        IsExempt = IsUnpromised(root);
    }

    private Trail(Trail before, string step, Named? through)
    {
        (_before, _step, Root, Direction) = (before, step, before.Root, before.Direction);
        IsExempt = before.IsExempt || (through is not null && IsUnpromised(through));
    }

    public Message Root { get; }

    public Direction Direction { get; }

    /// <summary>Whether it leads through something that the older side lets change.</summary>
    public bool IsExempt { get; }

    /// <param name="step">As it shows in a path.</param>
    /// <param name="through">The older side's part, if it has one.</param>
    public Trail Then(string step, Named? through = null) => new(this, step, through);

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

    private static bool IsUnpromised(Named part) =>
        (part is not SchemaType && part.Name.HasPrefix("x-")) || part.Features.Any(feature => feature.IsSpecial);
}
