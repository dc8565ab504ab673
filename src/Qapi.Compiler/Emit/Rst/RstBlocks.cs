using System.Globalization;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.Rst;

/// <summary>
/// Reads the reStructuredText that doc comments use. It is lenient, as older comments are plain text, and whatever it
/// does not know stays text.
/// </summary>
internal sealed class RstBlocks
{
    private const int DeepestNesting = 16;

    private readonly List<string> _lines;
    private readonly int _depth;
    private int _at;

    private RstBlocks(List<string> lines, int depth) => (_lines, _depth) = (lines, depth);

    public static List<Block> Parse(string text) => new RstBlocks(Dedent([.. text.Split('\n')]), 0).Blocks();

    public static bool StartsMessage(string line) => line.HasPrefix("->") || line.HasPrefix("<-");

    /// <summary>Removes the indentation that all lines have, or as much of it as is allowed.</summary>
    public static List<string> Dedent(List<string> lines, int most = int.MaxValue)
    {
        foreach (var line in lines)
        {
            most = line.Length == 0 ? most : Math.Min(most, Indent(line));
        }

        return most == 0 ? lines : lines.ConvertAll(line => line.Length == 0 ? line : line.Substring(most));
    }

    private static int Indent(string line)
    {
        var indent = 0;
        while (indent < line.Length && line[indent] is ' ' or '\t')
        {
            indent++;
        }

        return indent;
    }

    private static bool IsIndented(string line) => line[0] is ' ' or '\t';

    private static bool IsAdornment(string line) =>
        line.Length > 2 && "=*-~^#+\"".Contains(line[0]) && line.Trim(line[0]).Length == 0;

    /// <summary>The length of "- ", "* " or "12. " at the start, or 0.</summary>
    private static int MarkerLength(string line)
    {
        var digits = 0;
        while (digits < Math.Min(line.Length, 3) && Ascii.IsDigit(line[digits]))
        {
            digits++;
        }

        return (digits == 0 ? line.HasPrefix("- ") || line.HasPrefix("* ") : line.HasAt(digits, ". ")) ? digits + 2 : 0;
    }

    private static Literal AsLiteral(List<string> lines) => new(string.Join("\n", Dedent(lines)).Trim('\n'));

    private string Line(int ahead = 0) => _at + ahead < _lines.Count ? _lines[_at + ahead] : "";

    private List<Block> Blocks()
    {
        var blocks = new List<Block>();
        var isLiteralDue = false;
        while (_at < _lines.Count)
        {
            var line = Line();
            if (line.Length == 0)
            {
                _at++;
                continue;
            }

            var isLiteral = isLiteralDue;
            isLiteralDue = false;
            if (IsIndented(line))
            {
                blocks.AddRange(isLiteral ? [AsLiteral(Take(IsIndented))] : Inner(Dedent(Take(IsIndented))));
            }
            else if (TakeTitle() is { } title)
            {
                blocks.Add(title);
            }
            else if (StartsMessage(line))
            {
                blocks.Add(AsLiteral(Take(next => StartsMessage(next) || " \t{}[]\"".Contains(next[0]))));
            }
            else if (line.HasPrefix("===") || line.HasPrefix("+--"))
            {
                blocks.Add(AsLiteral(TakeAdjacent(_ => true)));
            }
            else if (line.HasPrefix(".. "))
            {
                blocks.AddRange(TakeDirective());
            }
            else if (MarkerLength(line) > 0)
            {
                blocks.Add(TakeList());
            }
            else
            {
                isLiteralDue = TakeParagraph(blocks);
            }
        }

        return blocks;
    }

    private List<Block> Inner(List<string> lines) =>
        _depth < DeepestNesting ? new RstBlocks(lines, _depth + 1).Blocks() : [AsLiteral(lines)];

    /// <summary>Takes lines as long as they are blank or belong.</summary>
    private List<string> Take(Func<string, bool> belongs)
    {
        var start = _at;
        while (_at < _lines.Count && (Line().Length == 0 || belongs(Line())))
        {
            _at++;
        }

        return _lines.GetRange(start, _at - start);
    }

    /// <summary>Takes this line, and those that follow it without a gap and belong.</summary>
    private List<string> TakeAdjacent(Func<string, bool> belongs)
    {
        var start = _at++;
        while (Line().Length > 0 && belongs(Line()))
        {
            _at++;
        }

        return _lines.GetRange(start, _at - start);
    }

    /// <summary>A title is underlined, and perhaps overlined. Before QEMU 10.1 it was "== Title".</summary>
    private Title? TakeTitle()
    {
        var (first, second) = (Line(), Line(1));
        var marks = first.Length - first.TrimStart('=').Length;
        var (style, text, lines) =
            IsAdornment(first) && second.Length > 0 && Line(2) == first ? ($"{first[0]}/{first[0]}", second, 3)
            : IsAdornment(second) && !IsAdornment(first) && second.Length >= Math.Min(first.Length, 4)
                ? ($"/{second[0]}", first, 2)
            : marks > 0 && first.HasAt(marks, " ") && second.Length == 0 && !first.HasSuffix("==")
                ? (first.Substring(0, marks), first.Substring(marks), 1)
            : ("", "", 0);
        _at += lines;
        return lines == 0 ? null : new Title(style, RstInline.Parse(text.Trim()));
    }

    /// <summary>Returns whether the paragraph announces a literal block.</summary>
    private bool TakeParagraph(List<Block> blocks)
    {
        var lines = TakeAdjacent(next => !EndsParagraph(next.TrimStart()));
        var text = string.Join("\n", lines.Select(line => line.TrimStart()));
        var announces = text.HasSuffix("::");
        if (announces)
        {
            // "Text::" shows one colon, and "Text ::" and "::" show none.
            var rest = text.Substring(0, text.Length - 2);
            text = rest == rest.TrimEnd() && rest.Length > 0 ? rest + ":" : rest.TrimEnd();
        }

        if (text.Length > 0)
        {
            blocks.Add(new Paragraph(RstInline.Parse(text)));
        }

        return announces;

        bool EndsParagraph(string next) => Line(-1).HasSuffix(":") && (MarkerLength(next) > 0 || StartsMessage(next));
    }

    private ItemList TakeList()
    {
        var isNumbered = Ascii.IsDigit(Line()[0]);
        var first = isNumbered
            ? int.Parse(Line().Substring(0, MarkerLength(Line()) - 2), CultureInfo.InvariantCulture)
            : (int?)null;
        var items = new List<List<Block>>();
        while (MarkerLength(Line()) is > 0 and var marker && Ascii.IsDigit(Line()[0]) == isNumbered)
        {
            // Older comments do not indent an item's further lines.
            var head = TakeAdjacent(next => !IsIndented(next) && MarkerLength(next) == 0);
            head[0] = head[0].Substring(marker).TrimStart();
            items.Add(Inner([.. head, .. Dedent(Take(IsIndented), marker)]));
        }

        return new ItemList(first, items);
    }

    /// <summary>A comment or a link's target gives nothing.</summary>
    private List<Block> TakeDirective()
    {
        var head = _lines[_at++];
        var body = Dedent(Take(IsIndented));
        var end = head.IndexOf("::", StringComparison.Ordinal);
        if (end <= 3)
        {
            return [];
        }

        var (name, argument) = (head.Substring(3, end - 3).Trim(), head.Substring(end + 2).Trim());
        var options = body.TakeWhile(IsOption).ToList();
        body = Dedent(body.GetRange(options.Count, body.Count - options.Count));
        var title = options.Find(option => option.HasPrefix(":title:"))?.Substring(":title:".Length).Trim() ?? "";
        return name switch
        {
            "" => [],
            "code" or "code-block" or "parsed-literal" => [AsLiteral(body)],
            Aside.Example =>
            [
                new Aside(
                    name,
                    "Example",
                    RstInline.Parse(title),
                    options.Contains(":annotated:") ? Inner(body) : [AsLiteral(body)]
                ),
            ],
            "admonition" or "table" or "rubric" => [new Aside(name, "", RstInline.Parse(argument), Inner(body))],
            _ => [new Aside(name, char.ToUpperInvariant(name[0]) + name.Substring(1), [], Inner([argument, .. body]))],
        };

        static bool IsOption(string line) =>
            line.HasPrefix(":")
            && (line + " ").IndexOf(": ", StringComparison.Ordinal) is > 1 and var colon
            && line.Substring(1, colon - 1).All(c => Ascii.IsWord(c) || c == '-');
    }
}
