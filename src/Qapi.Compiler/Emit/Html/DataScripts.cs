using Qapi.Compiler.Model;
using static Qapi.Compiler.Emit.JsonString;

namespace Qapi.Compiler.Emit.Html;

/// <summary>
/// The data that pages load when they need it. It is scripts, since a page from disk may not fetch anything else.
/// assets/data.d.ts has the formats.
/// </summary>
internal sealed class DataScripts(Manual manual, CodeWriter w)
{
    public GeneratedFile Contents(Contents contents) => Script("contents", contents.Sections.Select(SectionRow));

    public GeneratedFile Search() => Script("search", manual.Pages.Select(SearchRow));

    public GeneratedFile Types(IEnumerable<(SchemaType Type, string Html)> types) =>
        Script(
            "types",
            types.Select(each => Row(Quote(each.Type.Name), Quote(manual.PathOf(each.Type)), Quote(each.Html)))
        );

    private static string Row(params IEnumerable<string> values) => $"[{string.Join(",", values)}]";

    private string SectionRow(Section section)
    {
        var pages = section
            .Runs.SelectMany(run => run.Definitions)
            .OrderBy(page => page.Name, StringComparer.OrdinalIgnoreCase);
        var groups = IndexPage
            .Groups(pages)
            .Select(group =>
                Row(Quote(group.Key), Row(group.Select(page => Row(Quote(page.Name), Quote(manual.PathOf(page))))))
            );
        return Row(
            Quote(section.Title),
            $"{section.Level}",
            Quote($"{manual.IndexPath}#{section.Anchor}"),
            Row(groups)
        );
    }

    private string SearchRow(Definition page)
    {
        var parts = Manual
            .OwnParts(page)
            .Select(own =>
                Row(Quote(own.Part.Name), Summary(Tags.SplitSince(Manual.Description(own.Part, own.Owner)).Text))
            );
        return Row(
            Quote(page.Name),
            Quote(Manual.Kind(page)),
            Quote(manual.PathOf(page)),
            Summary(page.Heading.Documentation?.Text),
            Quote(Manual.AnchorStart(page)),
            Row(parts)
        );
    }

    private string Summary(string? text) => Quote(Prose.Summary(manual.Parse(text)));

    private GeneratedFile Script(string name, IEnumerable<string> rows)
    {
        w.Line($"// {GeneratedFile.Marker}. Do not edit.\nqapiData.{name} = [");
        foreach (var row in rows)
        {
            w.Line($"{row},");
        }

        w.Line("];");
        return new GeneratedFile(manual.AssetPath(name + ".js"), FileRole.Manual, w.Take());
    }
}
