using System.Globalization;
using System.Text;
using Qapi.Compiler.Compatibility;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.Changes;

/// <summary>Writes every change since the baseline: as Markdown for people, or as JSON for tools.</summary>
internal static class ChangeReports
{
    public static bool IsReport(string path) =>
        IsJson(path) || path.EndsWith(".md", StringComparison.OrdinalIgnoreCase);

    public static GeneratedFile Emit(string path, ChangeLog log) =>
        new(path, FileRole.Other, Encoding.UTF8.GetBytes(IsJson(path) ? Json(log) : Markdown(log)));

    private static bool IsJson(string path) => path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    private static (int Rank, string Title) Section(Change change) =>
        change switch
        {
            { Verdict: Verdict.Error } => (0, "Breaking changes"),
            { Verdict: Verdict.Warning } => (1, "Changes that may break clients"),
            { Verdict: Verdict.Exempt } => (2, "Changes to what was deprecated, unstable or conditional"),
            _ when change.Rule == Rule.Deprecated => (3, "Deprecations"),
            _ when change.Rule == Rule.Added || change.Rule == Rule.MandatoryAdded => (4, "Additions"),
            _ => (5, "Other changes"),
        };

    private static string Markdown(ChangeLog log)
    {
        var sections = log
            .Changes.GroupBy(Section)
            .OrderBy(section => section.Key.Rank)
            .Select(section => $"\n## {section.Key.Title}\n\n{string.Concat(section.Select(Item))}");
        if (log.Gaps.Count > 0)
        {
            var gaps = log.Gaps.Select(gap => $"- {Sentence(gap)}.\n");
            sections = sections.Prepend($"\n## Not compared\n\n{string.Concat(gaps)}");
        }

        return $"<!-- {GeneratedFile.Marker} -->\n"
            + string.Concat(sections.DefaultIfEmpty("\nNothing has changed on the wire.\n"));
    }

    // All of a user's text is names, which have no backquote and go between two.
    private static string Sentence(Finding finding) =>
        char.ToUpperInvariant(finding.Line[0]) + finding.Line.Substring(1).Replace('\'', '`');

    private static string Item(Change change) =>
        $"- {Sentence(change)}"
        + (change.IsBreak ? $", so {change.Consequence}" : "")
        + (change.Path == change.Trail.Root.Name ? ".\n" : $" (at `{change.Path}`).\n");

    private static string Json(ChangeLog log) =>
        $$"""
            { "comment": "{{GeneratedFile.Marker}}",
              "version": 1,
              "not-compared": [{{string.Join(",", log.Gaps.Select(Json))}}],
              "changes": [{{string.Join(",", log.Changes.Select(change => "\n" + Json(change, log)))}}
              ]
            }

            """;

    private static string Json(Gap gap) =>
        $$"""{ "accepted": {{(gap.IsAccepted ? "true" : "false")}}, "text": {{JsonString.Quote(gap.Line)}} }""";

    private static string Json(Change change, ChangeLog log)
    {
        var (own, baseline) = (Place(change.Site.New, log.New), Place(change.Site.Old, log.Old));
        (own, baseline) = log.NewIsServer ? (baseline, own) : (own, baseline);
        return $$"""
                {
                  "kind": "{{change.Rule.Id}}",
                  "verdict": "{{change.Verdict.ToString().ToLowerInvariant()}}",
                  "accepted": {{(change.IsAccepted ? "true" : "false")}},
                  "name": {{JsonString.Quote(change.Site.Subject.Name)}},
                  "text": {{JsonString.Quote(change.Line)}},
                  "direction": "{{change.Trail.Direction.ToString().ToLowerInvariant()}}",
                  "root": {{JsonString.Quote(change.Trail.Root.Name)}},
                  "path": {{JsonString.Quote(change.Trail.ToString())}},
                  "schema": {{own}},
                  "baseline": {{baseline}}
                }
            """;
    }

    private static string Place(SourceSpan? span, Side side)
    {
        if (span is null)
        {
            return "null";
        }

        var file = Paths.Relative(Paths.Folder(side.Main.Path), span.File.Path);
        var line = span.File.Position(span.Start).Line.ToString(CultureInfo.InvariantCulture);
        return $$"""{ "file": {{JsonString.Quote(file)}}, "line": {{line}} }""";
    }
}
