using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Tests;

/// <summary>A manual in memory, read by a parser that throws on faulty HTML.</summary>
internal sealed partial class Pages
{
    private readonly Dictionary<string, IDocument> _pages;

    public Pages(Compilation compilation)
    {
        Assert.Empty(compilation.Diagnostics.Where(found => !found.IsWarning).Select(Source.Describe));
        var parser = new HtmlParser(new HtmlParserOptions { IsStrictMode = true });
        Files = compilation.Files.ToDictionary(file => file.Path, file => file.Text);
        _pages = Files
            .Where(file => file.Key.HasSuffix(".html"))
            .ToDictionary(file => file.Key, IDocument (file) => parser.ParseDocument(file.Value));
    }

    public static CompilerOptions Options { get; } = new() { Languages = Languages.Html };

    public static string Greenhouse => Repository.PathOf("testassets/greenhouse/qapi-schema.json");

    public Dictionary<string, string> Files { get; }

    public static Pages Of(string schema, CompilerOptions? options = null) =>
        new(Source.Compile(schema, options ?? Options));

    public static string Words(string text) => Space().Replace(text, " ").Trim();

    public IEnumerable<IElement> Find(string page, string selector) => _pages[page].QuerySelectorAll(selector);

    public List<string> Texts(string page, string selector) =>
        [.. Find(page, selector).Select(each => Words(each.TextContent))];

    /// <summary>Each link leads to a file and an anchor or to the web, no anchor is there twice, and nothing runs.</summary>
    public void AssertSound()
    {
        var anchors = _pages.Keys.SelectMany(page => Find(page, "[id]").Select(each => $"{page}#{each.Id}")).ToList();
        var places = anchors.Concat(Files.Keys).ToHashSet();
        var links = _pages.Keys.SelectMany(page =>
            Find(page, "a, link[rel=stylesheet], script")
                .Select(each => each.GetAttribute("href") ?? each.GetAttribute("src") ?? "inline script")
                .Where(link => !Web().IsMatch(link))
                .Select(link => link[0] == '#' ? page + link : Paths.Normalize(Paths.Folder(page) + link))
        );
        var index = Files.Single(file => file.Key.HasSuffix("assets/contents.js")).Value;

        Assert.Equal(anchors.Count + Files.Count, places.Count);
        Assert.Equal(Files.Count, Files.Keys.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.Empty(links.Concat(QuotedPath().Matches(index).Select(path => path.Value)).Except(places));
        Assert.Empty(
            _pages
                .Values.SelectMany(page => page.All)
                .SelectMany(each => each.Attributes)
                .Select(each => each.Name)
                .Distinct()
                .Where(name => !name.HasPrefix("data-"))
                .Except([
                    "lang",
                    "charset",
                    "name",
                    "content",
                    "http-equiv",
                    "rel",
                    "href",
                    "src",
                    "class",
                    "id",
                    "title",
                    "start",
                ])
        );
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();

    [GeneratedRegex("^(https?|ftp)://")]
    private static partial Regex Web();

    [GeneratedRegex(@"(?<="")[\w/.~-]+\.html[^""]*")]
    private static partial Regex QuotedPath();
}
