using Qapi.Compiler.Emit.Rst;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.Html;

/// <summary>A heading of the schema, and all up to the next.</summary>
/// <param name="Title">Its text, without markup.</param>
/// <param name="Level">From 1, or 0 for what comes before the first heading.</param>
/// <param name="Anchor">Its place in the index.</param>
/// <param name="Parent">The nearest heading of a higher rank.</param>
internal sealed record Section(string Title, int Level, string Anchor, Section? Parent)
{
    /// <summary>Free text, each with the definitions that follow it.</summary>
    public List<(List<Block> Text, List<Definition> Definitions)> Runs { get; } = [([], [])];

    /// <summary>Whether it or a section inside it has a definition.</summary>
    public bool HasDefinitions { get; set; }
}

/// <summary>Divides a schema by the headings in its free text.</summary>
internal sealed class Contents
{
    private readonly Dictionary<Definition, Section> _homes = [];
    private readonly Dictionary<string, int> _anchors = [];
    private readonly List<string> _styles = [];

    public Contents(Manual manual)
    {
        Sections = [new Section("", 0, "q-top", null)];
        foreach (var item in manual.Schema.Outline)
        {
            if (!item.IsDefinition)
            {
                manual.Parse(item.Text).ForEach(Add);
            }
            else if (manual.Find(item.Text) is { } definition)
            {
                Add(definition);
            }
        }

        // Only may have left a section with nothing to introduce.
        var isPart = manual.Schema.Outline.Count(item => item.IsDefinition) > manual.Pages.Count;
        Sections.RemoveAll(section => isPart && section is { HasDefinitions: false, Level: > 0 });
    }

    public List<Section> Sections { get; }

    private Section Last => Sections[Sections.Count - 1];

    public Section SectionOf(Definition definition) => _homes[definition];

    private void Add(Definition definition)
    {
        Last.Runs[Last.Runs.Count - 1].Definitions.Add(definition);
        _homes[definition] = Last;
        for (var section = Last; section is not null; section = section.Parent)
        {
            section.HasDefinitions = true;
        }
    }

    private void Add(Block block)
    {
        if (block is Title title)
        {
            Start(RstInline.ToPlain(title.Inlines), title.Style);
            return;
        }

        if (Last.Runs[Last.Runs.Count - 1].Definitions.Count > 0)
        {
            Last.Runs.Add(([], []));
        }

        Last.Runs[Last.Runs.Count - 1].Text.Add(block);
    }

    /// <summary>As in reStructuredText, the styles of headings rank in the order in which they first appear.</summary>
    private void Start(string title, string style)
    {
        const int DeepestLevel = 4;
        if (!_styles.Contains(style) && _styles.Count < DeepestLevel)
        {
            _styles.Add(style);
        }

        var level = _styles.IndexOf(style) is >= 0 and var index ? index + 1 : DeepestLevel;
        var parent = Last;
        while (parent?.Level >= level)
        {
            parent = parent.Parent;
        }

        var slug = string.Concat(title.Select(c => Ascii.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-'))
            .Trim('-');
        var count = _anchors[slug] = _anchors.TryGetValue(slug, out var earlier) ? earlier + 1 : 1;
        Sections.Add(
            new Section(
                title,
                level,
                count > 1 ? $"{slug}.{count}"
                    : slug.Length > 0 && !slug.HasPrefix("q-") ? slug
                    : slug + ".1",
                parent
            )
        );
    }
}
