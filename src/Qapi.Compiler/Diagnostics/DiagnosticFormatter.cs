using System.Text;

namespace Qapi.Compiler.Diagnostics;

/// <summary>Renders a diagnostic for a terminal or a log, with its source line and a marker.</summary>
internal sealed class DiagnosticFormatter(string program, bool colour)
{
    private const int Context = 100;
    private const string Bold = "1",
        Red = "1;31",
        Magenta = "1;35",
        Cyan = "1;36",
        Green = "1;32";

    public string Format(Diagnostic diagnostic)
    {
        var text = new StringBuilder();
        var label = diagnostic.IsWarning
            ? Paint(Magenta, $"warning {diagnostic.Code}:")
            : Paint(Red, $"error {diagnostic.Code}:");
        Append(text, diagnostic.Location, label, diagnostic.Message);
        foreach (var note in diagnostic.Notes)
        {
            Append(text, note.Location, Paint(Cyan, "note:"), note.Message);
        }

        return text.ToString();
    }

    private void Append(StringBuilder text, Location? location, string label, string message)
    {
        text.Append($"{Paint(Bold, Errors.Printable($"{location?.ToString() ?? program}:"))} {label} {message}\n");
        if (location is null || location.Span.File.Text.Length == 0)
        {
            return;
        }

        var span = location.Span;
        var source = span.File.Text;
        var start = span.Start - Math.Min(location.Column - 1, Context);
        var end = Math.Min(span.File.LineEnd(span.Start), span.Start + Context);
        var indent = source.Substring(start, span.Start - start).Select(c => c == '\t' ? c : ' ').ToArray();
        var marker = "^".PadRight(Math.Max(1, Math.Min(span.End, end) - span.Start), '~');
        text.Append($"    {Errors.Printable(source.Substring(start, end - start))}\n");
        text.Append($"    {new string(indent)}{Paint(Green, marker)}\n");
    }

    private string Paint(string style, string text) => colour ? $"\e[{style}m{text}\e[0m" : text;
}
