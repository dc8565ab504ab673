using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

/// <summary>Collects the diagnostics of one compilation.</summary>
internal sealed class DiagnosticBag
{
    // A suggestion compares against every name, so an unbounded number of them would take quadratic time.
    private const int MostSuggestions = 100;

    // The search for a repair tries hundreds of edits, and past this many the input is hardly a schema with slips.
    private const int MostRepairs = 50;

    private readonly List<Diagnostic> _items = [];
    private readonly Dictionary<(SourceFile?, string), Diagnostic> _habits = [];
    private int _warnings;
    private int _suggestions;
    private int _repairs;

    /// <summary>Counts every error, also those past the limit, which are not kept.</summary>
    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    public bool IsFull => ErrorCount > Limits.Diagnostics;

    public IReadOnlyList<Diagnostic> Items => _items;

    public void Add(Diagnostic diagnostic)
    {
        if (diagnostic.Habit is { } habit)
        {
            if (_habits.TryGetValue((diagnostic.Span?.File, habit), out var first))
            {
                first.Absorb(diagnostic);
                return;
            }

            _habits.Add((diagnostic.Span?.File, habit), diagnostic);
        }

        if ((diagnostic.IsWarning ? ++_warnings : ++ErrorCount) <= Limits.Diagnostics)
        {
            _items.Add(diagnostic);
        }
    }

    public void MoveTo(DiagnosticBag other)
    {
        if (_items.Count > 0)
        {
            _items.ForEach(other.Add);
            other.ErrorCount += Math.Max(0, ErrorCount - Limits.Diagnostics);
            Clear();
        }
    }

    public void Clear()
    {
        _items.Clear();
        _habits.Clear();
        ErrorCount = _warnings = 0;
    }

    public bool MaySearchForRepair() => ++_repairs <= MostRepairs;

    public string? Suggest(string word, IEnumerable<string> candidates) =>
        ++_suggestions <= MostSuggestions ? Spelling.Closest(word, candidates) : null;

    /// <summary>The diagnostics in reading order: by file as they were loaded, then by position.</summary>
    public IReadOnlyList<Diagnostic> Sorted(IReadOnlyList<SourceFile> files)
    {
        if (_items.Count == 0)
        {
            return [];
        }

        var order = new Dictionary<SourceFile, int>();
        foreach (var file in files)
        {
            order[file] = order.Count;
        }

        var sorted = _items
            .OrderBy(item => item.Span is { } span && order.TryGetValue(span.File, out var index) ? index : -1)
            .ThenBy(item => item.Span?.Start ?? 0)
            .ToList();
        if (IsFull)
        {
            sorted.Add(Errors.TooManyErrors(sorted[sorted.Count - 1].Span));
        }

        return sorted;
    }
}
