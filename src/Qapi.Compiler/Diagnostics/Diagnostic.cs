using System.Globalization;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

/// <summary>An error or a warning, with a stable code.</summary>
public sealed class Diagnostic
{
    private readonly List<Note> _notes = [];

    internal Diagnostic(int code, SourceSpan? span, string message)
    {
        Code = "QAPI" + code.ToString("D4", CultureInfo.InvariantCulture);
        Span = span;
        Message = message;
    }

    /// <summary>The code, such as <c>QAPI0401</c>.</summary>
    public string Code { get; }

    /// <summary>What is wrong and what to do about it, on one line.</summary>
    public string Message { get; }

    /// <summary>Whether generation goes on in spite of this.</summary>
    public bool IsWarning { get; internal init; }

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
