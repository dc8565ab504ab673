namespace Qapi.Compiler.Tests;

public sealed class LinkTests
{
    private static readonly string Readme = Repository.PathOf("README.md");
    private static readonly string[] Docs = Directory.GetFiles(Repository.PathOf("docs"), "*.md");

    [Fact]
    public void Every_link_leads_to_a_file_and_to_one_of_its_headings() =>
        Assert.Empty(
            from page in Docs.Append(Readme)
            from link in Page.Links(File.ReadAllText(page))
            where !link.StartsWith("https://", StringComparison.Ordinal) && !Resolves(page, link)
            select $"{Path.GetFileName(page)}: {link}"
        );

    [Fact]
    public void The_readme_leads_to_every_page() =>
        Assert.Empty(Docs.Except(Page.Links(File.ReadAllText(Readme)).Select(Repository.PathOf)));

    private static bool Resolves(string page, string link)
    {
        var parts = link.Split('#');
        var file = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        return Path.Exists(file)
            && (parts is not [_, var anchor] || Page.Anchors(File.ReadAllText(file)).Contains(anchor));
    }
}
