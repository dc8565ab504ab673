using System.Globalization;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

/// <summary>An error or a warning, with a stable code.</summary>
public sealed class Diagnostic
{
    private readonly List<Note> _notes = [];
    private readonly string _message;
    private int _repeats;

    internal Diagnostic(int code, SourceSpan? span, string message)
    {
        Code = "QAPI" + code.ToString("D4", CultureInfo.InvariantCulture);
        Span = span;
        _message = message;
    }

    /// <summary>The code, such as <c>QAPI0401</c>.</summary>
    public string Code { get; }

    /// <summary>What is wrong and what to do about it, on one line.</summary>
    public string Message =>
        _repeats == 0
            ? _message
            : $"{_message}, and likewise in {_repeats} more {(_repeats == 1 ? "place" : "places")} in this file";

    /// <summary>Whether generation goes on in spite of this.</summary>
    public bool IsWarning { get; internal set; }

    /// <summary>The offending text, or null if the fault is not in a schema's text.</summary>
    public Location? Location => Span is null ? null : new Location(Span);

    /// <summary>Other places that matter, followed by the chain of includes that led to the file.</summary>
    public IEnumerable<Note> Notes
    {
        get
        {
            foreach (var note in _notes)
            {
                yield return note;
            }

            for (var include = Span?.File.IncludedAt; include is not null; include = include.File.IncludedAt)
            {
                yield return new Note(new Location(include), "included from here");
            }
        }
    }

    internal SourceSpan? Span { get; }

    /// <summary>Names a slip that people make throughout a file, and that is reported once for it.</summary>
    internal string? Habit { get; init; }

    internal Diagnostic AsWarning()
    {
        IsWarning = true;
        return this;
    }

    internal void Absorb(Diagnostic repeat)
    {
        WithNote(_repeats == 0 ? repeat.Span : null, "the next one is here");
        _repeats += 1 + repeat._repeats;
    }

    internal Diagnostic WithNote(SourceSpan? span, string message)
    {
        if (span is not null)
        {
            _notes.Add(new Note(new Location(span), message));
        }

        return this;
    }
}

/// <summary>A second place that explains a diagnostic.</summary>
/// <param name="Location">The place.</param>
/// <param name="Message">Why it matters.</param>
public sealed record Note(Location Location, string Message);
