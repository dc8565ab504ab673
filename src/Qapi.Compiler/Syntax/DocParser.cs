using System.Text;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>A described member or feature, or a tagged section.</summary>
internal sealed record DocPart(string Name, SourceSpan Span, string Text);

/// <summary>The parts of a definition's doc comment.</summary>
internal sealed class DocComment
{
    public StringBuilder Text { get; } = new();

    public Dictionary<string, DocPart> Members { get; } = [];

    public Dictionary<string, DocPart> Features { get; } = [];

    public Dictionary<string, DocPart> Sections { get; } = [];

    /// <summary>The faults of descriptions and sections that were dropped, as an earlier one has their name.</summary>
    public List<Diagnostic> Repeats { get; } = [];

    /// <summary>Whether it has a section such as "Note:", which 10.2 writes as a directive.</summary>
    public bool HasRetiredSection { get; set; }
}

/// <summary>
/// Splits a definition's doc comment into its parts. With a diagnostic bag it holds to 10.2's layout; without one it
/// makes the best of any release's.
/// </summary>
internal sealed class DocParser(DocBlock block, DiagnosticBag? diagnostics)
{
    private static readonly string[] Tags = ["Returns", "Errors", "Since", "TODO"];
    private static readonly string[] RetiredTags = ["Note", "Notes", "Example", "Examples"];

    private readonly DocComment _comment = new();
    private readonly DocIntroduction _introduction = new(block.Lines);

    // Line 0 is the heading.
    private int _next = 1;

    /// <summary>Without text, the comment tells only which parts it has.</summary>
    public bool KeepsText { get; init; } = true;

    private DocLine? Line => _next < block.Lines.Count ? block.Lines[_next] : null;

    public DocComment Parse()
    {
        if (_introduction.Lead.Length > 0)
        {
            _comment.Text.Append(_introduction.Lead).Append(Line is { IsBlank: true } ? "\n\n" : "\n");
        }

        var membersMayFollow = true;
        while (SkipBlankLines() is { } line)
        {
            if (line.Text == "Features:")
            {
                ParseFeatures(line);
            }
            else if (line.DescribedName is { } name)
            {
                if (!membersMayFollow)
                {
                    Report(
                        line.Span,
                        $"the description of {Errors.Quote(name)} comes too late; "
                            + "describe all members together, before the features and the tagged sections"
                    );
                }

                ParseDescriptions(_comment.Members);
            }
            else if (TagOf(line, Tags) is { } tag)
            {
                ParseSection(line, tag);
            }
            else
            {
                ParseParagraph(line);
                continue;
            }

            membersMayFollow = false;
        }

        return _comment;
    }

    private static string? TagOf(DocLine line, string[] tags) =>
        Array.Find(tags, tag =>
            line.Text.HasPrefix(tag) && line.Text.HasAt(tag.Length, ":") && !line.Text.HasAt(tag.Length, "::")
        );

    private DocLine? SkipBlankLines()
    {
        while (Line is { IsBlank: true })
        {
            _next++;
        }

        return Line;
    }

    private void ParseFeatures(DocLine heading)
    {
        var repeated = _comment.Features.Count > 0;
        _next++;
        if (repeated)
        {
            Report(heading.Span, "this is a second 'Features:' line; describe all features under the first");
        }
        else if (SkipBlankLines()?.DescribedName is null)
        {
            Report(heading.Span, "'Features:' must be followed by lines of the form '@feature: text'");
        }

        SkipBlankLines();
        ParseDescriptions(_comment.Features);
    }

    private void ParseDescriptions(Dictionary<string, DocPart> parts)
    {
        while (Line is { DescribedName: { } name })
        {
            AddPart(parts, name, labelLength: name.Length + 2, mayRepeat: false);
        }
    }

    private void ParseSection(DocLine line, string tag) =>
        AddPart(_comment.Sections, tag, line.Text.IndexOf(':') + 1, mayRepeat: tag == "TODO");

    private void AddPart(Dictionary<string, DocPart> parts, string name, int labelLength, bool mayRepeat)
    {
        var line = Line!;
        var span = line.Part(0, labelLength);
        var text = ParseBody(line.Text.Substring(labelLength));
        if (name.Length == 0)
        {
            Report(span, "a name is missing between '@' and ':'");
        }
        else if (parts.ContainsKey(name) && !mayRepeat)
        {
            var repeat = Errors.DocSection(span, $"{Label()} appears twice in this doc comment; merge the two");
            _comment.Repeats.Add(repeat);
            diagnostics?.Add(repeat);
        }
        else
        {
            parts[name] = new DocPart(name, span, text);
            if (text.Length == 0 && KeepsText)
            {
                Report(span, $"{Label()} needs some text after it");
            }
        }

        string Label() => Errors.Quote(line.Text.Substring(0, labelLength));
    }

    /// <summary>Reads the lines that continue a description or a section, and the blank lines after them.</summary>
    private string ParseBody(string firstLine)
    {
        var text = KeepsText ? new StringBuilder(firstLine.TrimStart()).Append('\n') : null;
        var indent = 0;
        var (afterBlank, continuations) = (false, 0);
        for (_next++; Line is { } line; _next++)
        {
            if (!line.IsBlank)
            {
                indent = indent == 0 ? line.Indent : indent;
                var mayOutdent = afterBlank || continuations > 1;
                if (diagnostics is null ? EndsLooseBody(line, afterBlank) : EndsBody(line, indent, mayOutdent))
                {
                    break;
                }

                continuations++;
            }

            text?.Append(line.Text.Substring(Math.Min(indent, line.Indent))).Append('\n');
            afterBlank = line.IsBlank;
        }

        return text?.ToString().Trim() ?? "";
    }

    private bool EndsBody(DocLine line, int indent, bool mayOutdent)
    {
        if (line.Indent < indent && !mayOutdent && line.DescribedName is null)
        {
            Report(
                line.Span,
                $"indent this line by {indent} spaces, like the one above, or put a blank line before it"
            );
        }

        return indent == 0 || line.Indent < indent;
    }

    private static bool EndsLooseBody(DocLine line, bool afterBlank) =>
        line.Indent == 0 && (afterBlank || StartsPart(line));

    private static bool StartsPart(DocLine line) =>
        line.Text == "Features:" || line.DescribedName is not null || TagOf(line, Tags) is not null;

    private void ParseParagraph(DocLine first)
    {
        if (TagOf(first, RetiredTags) is { } tag)
        {
            _comment.HasRetiredSection = true;
            Report(
                first.Part(0, tag.Length + 1),
                $"10.2 has no '{tag}:' section; use the directive "
                    + (tag[0] == 'N' ? "'.. note::'" : "'.. qmp-example::'")
            );
        }

        var text = KeepsText ? _comment.Text : null;
        do
        {
            text?.Append(_introduction.TextOf(Line!, _next)).Append('\n');
            _next++;
        } while (Line is { IsBlank: false } line && (diagnostics is not null || !StartsPart(line)));

        text?.Append('\n');
    }

    private void Report(SourceSpan span, string problem) => diagnostics?.Add(Errors.DocSection(span, problem));
}
