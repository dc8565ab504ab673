using Qapi.Compiler.Diagnostics;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Errors that hang on a definition's name: its letter case, and what a pragma could exempt it from. They are
/// reported last, because they may only follow from a misspelling of that name, in the definition or in the pragma.
/// </summary>
internal sealed class Exemptions(CheckContext context)
{
    private readonly List<(Diagnostic Error, string Definition, string? Pragma)> _errors = [];
    private readonly HashSet<string> _misnamed = [];

    public void Add(Diagnostic error, string definition, string? pragma) => _errors.Add((error, definition, pragma));

    /// <summary>Notes that another error questions the definition's name.</summary>
    public void Misnamed(string definition) => _misnamed.Add(definition);

    public void Report(Func<string, bool> isDefined)
    {
        var standing = _errors.Where(held => !_misnamed.Contains(held.Definition));
        foreach (var errors in standing.GroupBy(held => (held.Definition, held.Pragma), held => held.Error))
        {
            var (definition, pragma) = errors.Key;
            var idle = context.Pragmas.Entries(pragma).Where(entry => !isDefined(entry.Value));
            if (
                pragma is not null
                && context.Diagnostics.Suggest(definition, idle.Select(entry => entry.Value)) is { } near
            )
            {
                var entry = idle.First(entry => entry.Value == near);
                context.Report(errors.First().WithIdleException(entry.Span, near, definition));
            }
            else
            {
                errors.ToList().ForEach(context.Report);
            }
        }
    }
}
