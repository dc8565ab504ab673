namespace Qapi.Compiler.Tests;

/// <summary>What the manual shows without JavaScript.</summary>
public sealed class PageTests
{
    private static readonly Pages Sample = new(
        Compilation.Run(Pages.Greenhouse, Pages.Options with { CheckExamples = true })
    );

    [Fact]
    public void The_index_follows_the_headings_and_the_free_text()
    {
        Sample.AssertSound();
        Assert.Equal(["Introduction", "Beds", "Rules"], Sample.Texts("index.html", "h2"));
        Assert.Equal(
            ["query-beds", "water", "close-valves", "TANK_LOW", "Soil"],
            Sample.Texts("index.html", "dt")[..5]
        );
        Assert.Contains("Water a bed whenever a trigger fires.", Sample.Texts("index.html", "dd"));
        Assert.Equal(["A rule waters a bed whenever its trigger fires."], Sample.Texts("index.html", "#rules + p"));
        Assert.Equal(["Index › Rules"], Sample.Texts("types/Trigger.html", ".trail"));
    }

    [Theory]
    [InlineData(
        "commands/query-beds",
        ".synopsis .received pre",
        """{ "return": [ { "name": string, "soil": Soil, "moisture"?: uint8, "acidity"?: number }, … ] }"""
    )]
    [InlineData("commands/query-beds", "[id='return.name']", "name string from Labelled unique in the greenhouse")]
    [InlineData(
        "commands/query-beds",
        "[id='return.acidity']",
        "acidity number optional if HAVE_PH_PROBE since 1.3 the pH"
    )]
    [InlineData("commands/query-beds", "[id='return.soil'] .values", "\"loam\" \"sand\" \"coir\"")]
    [InlineData("commands/query-beds", ".names dd", "qmp_query_beds()|qmp_call_query_beds()|QueryBedsAsync()")]
    [InlineData(
        "commands/query-beds",
        ".figure .received :is(.key, .number)",
        "\"return\"|\"name\"|\"soil\"|\"moisture\"|31"
    )]
    [InlineData("commands/water", "[id='arguments.seconds'] :is(.tag, .note a)", "optional|deprecated|seconds|volume")]
    [InlineData(
        "commands/water",
        "#q-errors + ul li",
        "If there is no such bed, DeviceNotFound|If the tank is empty, GenericError"
    )]
    [InlineData("commands/close-valves", ".tags .tag", "out of band|since 1.1")]
    [InlineData("events/RULE_FIRED", "[id='data.name'] .name", "name")]
    [InlineData("events/TANK_LOW", ".names dd", "qapi_event_send_tank_low()|qapi_event_on_tank_low()|TankLowEvent")]
    [InlineData("types/Trigger", "[id='when=daily.at'] code", "HH:MM")]
    [InlineData("types/Trigger", "[id='when=sunrise'] .tag", "unstable|if HAVE_LIGHT_METER")]
    [InlineData("types/Labelled", "#q-used-by + dl > *", "rule-add|result|RULE_FIRED|data|Bed|base")]
    [InlineData("types/TriggerKind", "#q-used-by + dl > *", "Trigger|when")]
    [InlineData("types/Soil", "#coir", "\"coir\" since 1.2 needs feeding")]
    public void A_page_shows_its_definition(string page, string selector, string texts) =>
        Assert.Equal(texts, string.Join('|', Sample.Texts(page + ".html", selector)));

    [Fact]
    public void Only_leaves_out_the_other_pages_their_headings_and_the_links_to_them()
    {
        var part = new Pages(
            Compilation.Run(Pages.Greenhouse, Pages.Options with { Only = ["RULE_FIRED"], Prefix = "g-" })
        );

        part.AssertSound();
        Assert.Equal(
            ["g-events/RULE_FIRED.html", "g-index.html", "g-types/Labelled.html"],
            part.Files.Keys.Where(path => !path.Contains("assets/")).Order()
        );
        Assert.Equal(["Beds", "Rules"], part.Texts("g-index.html", "h2"));
    }

    [Fact]
    public void With_a_baseline_what_is_new_is_marked_and_a_renamed_type_is_not()
    {
        const string Old = """
            { 'enum': 'Leaf', 'data': [ 'green' ] }
            { 'command': 'brew', 'data': { 'tea': 'Leaf' } }
            """;
        const string New = """
            { 'enum': 'Tea', 'data': [ 'green', 'black' ] }
            { 'struct': 'Pot', 'data': { 'size': 'int' } }
            { 'command': 'brew', 'data': { 'tea': 'Tea', '*pot': 'Pot' } }
            { 'event': 'DRY' }
            """;

        var pages = Pages.Of(Pair.Join(Old, New), Pages.Options with { Baseline = Pair.Baseline });

        Assert.Equal(["brew", "DRY new", "Tea", "Pot new"], pages.Texts("index.html", "dt")[..4]);
        Assert.Equal(["pot"], pages.Texts("commands/brew.html", ".head:has(.new) .name"));
        Assert.Equal(["\"black\""], pages.Texts("types/Tea.html", ".head:has(.new) .name"));
        Assert.Empty(Pages.Of(New).Find("index.html", ".new"));
    }

    [Fact]
    public void Names_that_no_file_could_have_get_pages_of_their_own()
    {
        string[] names = ["Ab", "AB", "con", "Nul", new('L', 300), new string('L', 300) + "2"];

        var pages = Pages.Of(string.Concat(names.Select(name => $"{{ 'enum': '{name}', 'data': [] }}")));

        pages.AssertSound();
        Assert.Equal(
            ["Ab", "AB~2", "con~1", "Nul~1", new('L', 100), new string('L', 100) + "~2"],
            pages
                .Files.Keys.Where(path => path.StartsWith("types/", StringComparison.Ordinal))
                .Select(Path.GetFileNameWithoutExtension)
        );
    }

    [Fact]
    public void Documentation_false_keeps_comments_out_of_the_CSharp_but_not_the_manual()
    {
        var files = Compilation.Run(
            Pages.Greenhouse,
            new() { Languages = Languages.CSharp | Languages.Html, Documentation = false }
        );

        Assert.DoesNotContain("Water a bed now", files.TextOf("qapi-schema.g.cs"));
        Assert.Contains("Water a bed now", files.TextOf("commands/water.html"));
    }

    [Fact]
    public void The_command_line_keeps_a_page_of_the_users_and_removes_its_own_orphans()
    {
        using var folder = new TempFolder();
        string[] arguments =
        [
            "--language",
            "html",
            "--remove-orphans",
            "--title",
            "A <b>",
            "-o",
            folder.Root,
            Pages.Greenhouse,
        ];
        folder.Write("index.html", "<p>Mine");
        Assert.Contains("QAPI0007", Generator.Run(arguments).Fails().Error);
        File.Delete(folder["index.html"]);

        Generator.Run(arguments).Succeeds();
        Generator.Run([.. arguments, "--only", "water"]).Succeeds();

        Assert.Equal(["water.html"], folder.Files("commands"));
        Assert.Contains("<title>A &lt;b&gt;</title>", folder.Read("index.html"));
    }

    [Fact]
    public void A_schema_that_repeats_a_long_text_without_end_stops_at_the_limit()
    {
        var values = string.Join(", ", Enumerable.Range(0, 100).Select(i => $"'v{i}'"));
        var branches = string.Join(", ", Enumerable.Range(0, 100).Select(i => $"'v{i}': 'Long'"));
        var schema = $$"""
            ##
            # @Long:
            # @text: {{new string('x', 400_000)}}
            ##
            { 'struct': 'Long', 'data': { 'text': 'str' } }
            { 'enum': 'Kind', 'data': [ {{values}} ] }
            { 'union': [|'Many'|], 'base': { 'kind': 'Kind' }, 'discriminator': 'kind', 'data': { {{branches}} } }
            """;

        Source.Expect(schema, Pages.Options, 3);
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void Any_schema_gives_a_sound_manual(int seed)
    {
        var options = Pages.Options with { Dialect = Dialect.Legacy };

        Pages.Of(new RandomSchema(seed).Accepted(options), options).AssertSound();
    }

    [SkippableTheory]
    [InlineData("2.12")]
    [InlineData("11.1")]
    public void QEMUs_schema_gives_a_sound_manual(string release) =>
        new Pages(Compilation.Run(Tools.QemuSchema(release), Pages.Options)).AssertSound();
}
