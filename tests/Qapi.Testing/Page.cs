using System.Text.RegularExpressions;

namespace Qapi.Testing;

/// <summary>Reads Markdown. An address is as in a link from the README: "docs/cmake.md", or "README.md#start".</summary>
public static partial class Page
{
    /// <summary>The code blocks of a language on a page, or under one heading of it. There must be some.</summary>
    public static List<string> Examples(string address, string language)
    {
        var parts = address.Split('#');
        var found = Blocks(File.ReadAllText(Repository.PathOf(parts[0])))
            .Where(block => block.Language == language && (parts is not [_, var anchor] || block.Anchor == anchor))
            .Select(block => block.Code)
            .ToList();
        return found.Count > 0 ? found : throw new ArgumentException($"{address} has no example in {language}.");
    }

    public static string Example(string address, string language) => Examples(address, language).Single();

    /// <summary>The anchors that GitHub gives the headings.</summary>
    public static List<string> Anchors(string markdown) => [.. Sections(markdown).Select(section => section.Anchor)];

    /// <summary>Where the links and the images lead.</summary>
    public static List<string> Links(string markdown) =>
        [.. Link().Matches(Code().Replace(markdown, "code")).Select(link => link.Groups["target"].Value)];

    private static IEnumerable<(string Anchor, string Language, string Code)> Blocks(string markdown) =>
        Sections(markdown)
            .SelectMany(section =>
                section.Blocks.Select(block => (section.Anchor, block["language"].Value, block["code"].Value))
            );

    private static List<(string Anchor, List<GroupCollection> Blocks)> Sections(string markdown)
    {
        List<(string Anchor, List<GroupCollection> Blocks)> sections = [];
        Dictionary<string, int> repeats = [];
        foreach (var part in HeadingOrBlock().Matches(markdown.ReplaceLineEndings("\n")).Select(match => match.Groups))
        {
            if (part["heading"].Success)
            {
                var name = Punctuation().Replace(part["heading"].Value.ToLowerInvariant(), "").Replace(' ', '-');
                var earlier = repeats[name] = repeats.GetValueOrDefault(name, -1) + 1;
                sections.Add((earlier == 0 ? name : $"{name}-{earlier}", []));
            }
            else
            {
                sections[^1].Blocks.Add(part);
            }
        }

        return sections;
    }

    [GeneratedRegex(@"(?m)^#+ (?<heading>.*)|^```(?<language>\w*).*\n(?<code>(?s:.*?))^```")]
    private static partial Regex HeadingOrBlock();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"(?s)```.*?```|`[^`]*`")]
    private static partial Regex Code();

    [GeneratedRegex("""(?m)(?:\]\(|^\[.+\]: |\b(?:href|src|srcset)=")(?<target>[^\s)"]+)""")]
    private static partial Regex Link();
}
