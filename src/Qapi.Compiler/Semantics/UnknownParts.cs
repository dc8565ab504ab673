using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Values and members that branches, discriminators and doc comments name in vain. All mentions of one make one
/// error, which goes to the part itself if that is where the name is misspelt.
/// </summary>
internal sealed class UnknownParts(CheckContext context)
{
    private readonly List<Use> _uses = [];
    private readonly List<(Subject Owner, string Name, Diagnostic Error)> _descriptions = [];

    public void Add(Use use) => _uses.Add(use);

    /// <summary>Notes the error about a description, which is no news if a union misses the part.</summary>
    public void AddDescription(Subject owner, string name, Diagnostic error) => _descriptions.Add((owner, name, error));

    public void Report()
    {
        foreach (var uses in _uses.GroupBy(use => (use.Owner, use.Name)))
        {
            context.Report(ErrorFor([.. uses]));
        }

        var missed = new HashSet<(Subject, string)>(_uses.Select(use => (use.Owner, use.Name)));
        foreach (var description in _descriptions.Where(other => !missed.Contains((other.Owner, other.Name))))
        {
            context.Report(description.Error);
        }
    }

    private Diagnostic ErrorFor(List<Use> uses)
    {
        var (owner, name, _, meant, error) = uses[0];
        var places = uses.ConvertAll(use => use.Span);
        return
            meant?.Span is { } span
            && !context.Witness.Describes(owner, meant.Name)
            && (uses.Count > 1 || context.Witness.Describes(owner, name))
            ? Errors.MisspeltPart(span, meant.Subject, name, places)
            : error.WithMeant(meant?.Span, meant?.Name).WithUses(name, places, skip: 1);
    }

    /// <summary>A name that a union looks for in <paramref name="Owner"/>, and the part that comes closest.</summary>
    internal sealed record Use(Subject Owner, string Name, SourceSpan Span, Named? Meant, Diagnostic Error);
}
