namespace Qapi.Compiler.Tests;

/// <summary>reStructuredText in the manual.</summary>
public sealed class ProseTests
{
    private const string Page = "commands/go.html";

    private const string Definitions = """
        { 'command': 'go', 'data': { 'speed': 'Speed' } }
        { 'enum': 'Speed', 'data': [ 'slow' ] }
        { 'command': 'stop' }
        """;

    [Theory]
    [InlineData("*a* **b** ``<c>`` a*b*c \\*", "<p><em>a</em> <strong>b</strong> <code>&lt;c&gt;</code> a*b*c *</p>")]
    [InlineData(
        "@speed, me@x",
        """<p><a href="../commands/go.html#arguments.speed"><code>speed</code></a>, me@x</p>"""
    )]
    [InlineData(
        "`stop` @stop `none`",
        """<a href="../commands/stop.html"><code>stop</code></a> <code>stop</code> <code>none</code>"""
    )]
    [InlineData(
        "A @Speed :qapi:type:`Speed.slow`",
        """Speed.html"><code>Speed</code></a> <a href="../types/Speed.html#slow">"""
    )]
    [InlineData(
        "(See https://example.org/a?b&c.)",
        """(See <a href="https://example.org/a?b&amp;c" rel="noreferrer">https://example.org/a?b&amp;c</a>.)"""
    )]
    [InlineData(
        "`It <http://example.org>`_, :ref:`That <x>`",
        """<a href="http://example.org" rel="noreferrer">It</a>, That</p>"""
    )]
    [InlineData(
        "- a\n  b\n\n  2. c\n  3. d\n- e",
        """<ul> <li><p>a b</p> <ol start="2"> <li><p>c</p> </li> <li><p>d</p> </li> </ol> </li> <li><p>e</p>"""
    )]
    [InlineData("One of:\n* a\nb\n* c", "<p>One of:</p> <ul> <li><p>a b</p> </li> <li><p>c</p>")]
    [InlineData(
        "Like::\n\n   a *b*\n\n     c\n\nEnd",
        """<p>Like:</p> <pre class="literal">a *b* c</pre> <p>End</p>"""
    )]
    [InlineData(
        ".. caution:: Hot\n   pot",
        """<div class="note warning"><p class="rubric">Caution</p> <p>Hot pot</p> </div>"""
    )]
    [InlineData(".. admonition:: Mind\n\n   this", """<p class="rubric">Mind</p> <p>this</p>""")]
    [InlineData(
        ".. raw:: html\n\n   <b>x</b>",
        """<p class="rubric">Raw</p> <p>html</p> <p>&lt;b&gt;x&lt;/b&gt;</p>"""
    )]
    [InlineData(
        "Part\n----\n\n== Old\n\n=== ===\na   b",
        """<p class="rubric">Part</p> <p class="rubric">Old</p> <pre class="literal">=== === a b</pre>"""
    )]
    [InlineData(
        "Example:\n\n-> { 'a': -1.5 }",
        """Examples</h2> <div class="exchange"><div class="message sent"><span class="arrow">client</span><pre>{ <span class="key">'a'</span>: <span class="number">-1.5</span> }</pre>"""
    )]
    [InlineData(
        ".. qmp-example::\n   :annotated:\n\n   First::\n\n     <- {}",
        """<p>First:</p> <div class="exchange"><div class="message received">"""
    )]
    public void Markup_is_rendered(string text, string html) =>
        Assert.Contains(html, Pages.Words(Documented(text).Files[Page]));

    [Theory]
    [InlineData("<script>alert(1)</script> <img src=x onerror=alert(1)>")]
    [InlineData("`a <javascript:alert(1)>`_ `b <data:text/html,x>`__ javascript://%0aalert(1)")]
    [InlineData("`a <https://x\" onclick=\"alert(1)>`_ https://x\"onclick=alert(1) https://x'<script>")]
    [InlineData("``</code><script>`` *<script>* `<script>` --> </title>\u2028\u0000")]
    [InlineData(
        ".. <script>:: </div>\n\n.. qmp-example::\n   :title: <script>\n\n   -> { \"</pre><script>\": <script> }"
    )]
    [InlineData("</h2><script>\"\n==============")]
    public void A_comments_text_never_becomes_markup_or_a_script_link(string text)
    {
        var pages = Documented(text);

        pages.AssertSound();
        Assert.Empty(
            pages.Find(Page, "main :is(script, img)").Concat(pages.Find("index.html", "main :is(script, img)"))
        );
        Assert.DoesNotContain("<script", pages.Files["assets/types.js"]);
    }

    [Fact]
    public void Headings_rank_by_the_first_use_of_their_style_and_other_comments_stay_out()
    {
        var pages = Pages.Of(
            "##\n# = Top\n##\n# Private.\n##\n# In\n# --\n#\n# Sub\n# ---\n#\n# = Top\n##\n" + Definitions
        );

        Assert.Equal(
            ["H2 top", "H3 sub", "H2 top.2"],
            pages.Find("index.html", "h2, h3").Select(each => $"{each.TagName} {each.Id}")
        );
        Assert.DoesNotContain("Private", pages.Files["index.html"]);
    }

    [Theory]
    [InlineData("- ")]
    [InlineData(".. note:: ")]
    [InlineData("`a :b:")]
    [InlineData("*a (**")]
    [InlineData("http://")]
    public void A_marker_that_is_repeated_without_end_overflows_no_stack(string marker) =>
        Assert.InRange(
            Documented(string.Concat(Enumerable.Repeat(marker, 20_000)) + "end").Files[Page].Length,
            20_000,
            2_000_000
        );

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void Any_text_gives_sound_HTML_and_XML(int seed)
    {
        string[] pieces =
        [
            "\n",
            "\n\n",
            "  ",
            " ",
            "- ",
            "1. ",
            "::",
            ".. ",
            "note",
            "qmp-example",
            "`",
            "``",
            "_",
            "*",
            "<",
            ">",
            "\"",
            "\\",
            "->",
            "===",
            "@speed",
            "http://",
            ":a:",
            "a",
        ];
        var random = new Random(seed);
        for (var round = 0; round < 10; round++)
        {
            var pages = Documented(string.Concat(random.GetItems(pieces, 300)), Languages.Html | Languages.CSharp);

            pages.AssertSound();
            var docs = pages
                .Files["schema.g.cs"]
                .Split('\n')
                .Select(line => line.Trim())
                .Where(line => line.StartsWith("///", StringComparison.Ordinal));
            System.Xml.Linq.XElement.Parse($"<all>{string.Concat(docs)}</all>");
        }
    }

    /// <summary>The text as free text, and in a command's and a value's description.</summary>
    private static Pages Documented(string text, Languages languages = Languages.Html)
    {
        var lines = string.Concat(text.Split('\n').Select(line => $"# {line}".TrimEnd() + "\n"));
        var value = $"##\n# @Speed:\n# @slow:\n{lines.Replace("# ", "#     ")}##\n{{ 'enum'";
        return Pages.Of(
            $"##\n{lines}##\n##\n# @go:\n#\n{lines}##\n{Definitions.Replace("{ 'enum'", value)}",
            Pages.Options with
            {
                Languages = languages,
            }
        );
    }
}
