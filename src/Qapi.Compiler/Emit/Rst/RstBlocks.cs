using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.CSharp;

internal enum RstKind
{
    Text,

    /// <summary>The text that a directive, such as a note, starts with.</summary>
    Aside,
    Code,
    Bullet,
    Numbered,
}

/// <summary>A paragraph or an item without its markers, or lines that keep their layout.</summary>
internal sealed record RstBlock(RstKind Kind, string Text);

/// <summary>Splits reStructuredText into blocks. Nested lists are flattened.</summary>
internal static class RstBlocks
{
    public static List<RstBlock> Parse(string text)
    {
        var blocks = new List<RstBlock>();

        // What is indented further than this is literal.
        int? literalPast = null;
        foreach (var paragraph in text.Split(["\n\n"], StringSplitOptions.None).Select(part => part.Trim('\n')))
        {
            var start = paragraph.TrimStart();
            if (start.Length == 0)
            {
                continue;
            }

            literalPast = Indent(paragraph) > literalPast ? literalPast : null;
            if (literalPast is not null || start.HasPrefix("->") || start.HasPrefix("<-") || IsTable(start))
            {
                blocks.Add(new RstBlock(RstKind.Code, paragraph));
            }
            else if (AddProse(blocks, paragraph.TrimEnd()))
            {
                literalPast = Indent(paragraph);
            }
        }

        return blocks;
    }

    public static bool IsItem(string line) => MarkerLength(line.TrimStart()) > 0;

    private static int Indent(string text) => text.Length - text.TrimStart().Length;

    private static bool IsTable(string text) => text.HasPrefix("===") || text.HasPrefix("+--");

    /// <summary>The length of "- ", "* " or "12. " at the start, or 0.</summary>
    private static int MarkerLength(string line)
    {
        var digits = line.TakeWhile(Ascii.IsDigit).Count();
        return line.HasPrefix("- ") || line.HasPrefix("* ") ? 2
            : digits > 0 && line.HasAt(digits, ". ") ? digits + 2
            : 0;
    }

    /// <summary>Returns whether the paragraph announces a literal block.</summary>
    private static bool AddProse(List<RstBlock> blocks, string paragraph)
    {
        var lines = paragraph.Split('\n').Select(line => line.Trim()).ToList();
        if (lines[0].HasPrefix(".. "))
        {
            return AddDirective(blocks, lines);
        }

        // "Text::" shows one colon, and "Text ::" and "::" show none.
        var last = lines[lines.Count - 1];
        var announces = last.EndsWith("::", StringComparison.Ordinal);
        if (announces)
        {
            var rest = last.Substring(0, last.Length - 2);
            lines[lines.Count - 1] = rest.Length == 0 || rest[rest.Length - 1] == ' ' ? rest.TrimEnd() : rest + ":";
        }

        if (IsItem(lines[0]))
        {
            AddItems(blocks, lines);
        }
        else if (string.Join("\n", lines).Trim() is { Length: > 0 } text)
        {
            blocks.Add(new RstBlock(RstKind.Text, text));
        }

        return announces;
    }

    private static void AddItems(List<RstBlock> blocks, List<string> lines)
    {
        for (var at = 0; at < lines.Count;)
        {
            var first = lines[at++];
            var item = new List<string> { first.Substring(MarkerLength(first)) };
            while (at < lines.Count && !IsItem(lines[at]))
            {
                item.Add(lines[at++]);
            }

            blocks.Add(
                new RstBlock(Ascii.IsDigit(first[0]) ? RstKind.Numbered : RstKind.Bullet, string.Join("\n", item))
            );
        }
    }

    /// <summary>".. note:: Text" gives "Note: Text". A comment or a link's target gives nothing.</summary>
    private static bool AddDirective(List<RstBlock> blocks, List<string> lines)
    {
        var end = lines[0].IndexOf("::", StringComparison.Ordinal);
        if (end <= 3)
        {
            return false;
        }

        var name = lines[0].Substring(3, end - 3).Trim();
        var isCode = name is "code" or "code-block" or "parsed-literal";
        var label = name switch
        {
            "qmp-example" => "Example:",
            "admonition" or "table" or "rubric" => "",
            _ => CSharpNames.Pascal(name) + ":",
        };
        string[] parts = [label, lines[0].Substring(end + 2).Trim(), .. lines.Skip(1).Select(WithoutOption)];
        var text = string.Join(" ", parts.Where(part => part.Length > 0));
        if (!isCode && text.Length > 0)
        {
            blocks.Add(new RstBlock(RstKind.Aside, text));
        }

        return isCode || (name == "qmp-example" && !lines.Contains(":annotated:"));
    }

    /// <summary>Of a directive's options, only the title is for the reader.</summary>
    private static string WithoutOption(string line)
    {
        var end = line.HasPrefix(":") ? (line + " ").IndexOf(": ", StringComparison.Ordinal) : -1;
        var isOption = end > 1 && line.Substring(1, end - 1).All(c => Ascii.IsWord(c) || c == '-');
        return !isOption ? line
            : line.HasPrefix(":title:") ? line.Substring(end + 1).Trim()
            : "";
    }
}
