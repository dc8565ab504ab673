using Qapi.Compiler.Model;
using static Qapi.Compiler.Emit.Html.Elements;

namespace Qapi.Compiler.Emit.Html;

/// <summary>The first page: the schema's headings and free text, with a line for each definition.</summary>
internal sealed class IndexPage(Manual manual, Contents contents, CodeWriter w)
{
    private const int FewestSectionsToList = 4;

    public static IEnumerable<IGrouping<string, Definition>> Groups(IEnumerable<Definition> definitions) =>
        definitions.GroupBy(Manual.Group).OrderBy(group => group.Key, StringComparer.Ordinal);

    public GeneratedFile Emit() => Frame.Page(manual, w, manual.IndexPath, manual.Title, Write);

    private void Write()
    {
        var counts = Groups(manual.Pages)
            .Select(group =>
                $"{group.Count()} {(group.Count() == 1 ? group.Key.TrimEnd('s') : group.Key).ToLowerInvariant()}"
            );
        w.Line($"<h1 id=\"q-top\">{manual.Title}</h1>\n<p class=\"counts\">{string.Join(" · ", counts)}</p>");
        if (contents.Sections.Count > FewestSectionsToList)
        {
            var links = contents
                .Sections.Where(section => section.Level == 1)
                .Select(section => $"<li><a href=\"#{section.Anchor}\">{Markup.Escape(section.Title)}</a></li>\n");
            w.Line($"<ul class=\"chapters\">\n{string.Concat(links)}</ul>");
        }

        var changed = manual.Pages.FindAll(page =>
            manual.IsNew(page) || Manual.OwnParts(page).Any(own => manual.IsNew(own.Part))
        );
        if (changed.Count > 0)
        {
            w.Line("<h2 id=\"q-new\">New, or with new parts</h2>");
            WriteLists(changed);
        }

        var prose = new Prose(manual, "", context: null);
        foreach (var section in contents.Sections)
        {
            if (section.Level > 0)
            {
                var tag = $"h{section.Level + 1}";
                w.Line($"<{tag} id=\"{section.Anchor}\">{Markup.Escape(section.Title)}</{tag}>");
            }

            foreach (var (text, definitions) in section.Runs)
            {
                w.Write(prose.Of(text));
                WriteLists(definitions);
            }
        }
    }

    private void WriteLists(List<Definition> definitions)
    {
        foreach (var group in Groups(definitions))
        {
            w.Line($"<p class=\"group\">{group.Key}</p>\n<dl class=\"listing\">");
            foreach (var definition in group)
            {
                var summary = Markup.Escape(Prose.Summary(manual.Parse(definition.Heading.Documentation?.Text)));
                w.Write(
                    Entry(Link(manual.PathOf(definition), definition.Name) + Tags.Brief(manual, definition), summary)
                );
            }

            w.Line("</dl>");
        }
    }
}
