using System.Text.Json.Nodes;

namespace Qapi.Compiler.Tests;

/// <summary>A check that compares nothing, or a file with itself, says so.</summary>
public sealed class GapTests
{
    private const string Brew = "{ 'command': 'brew' }\n";
    private const string Cup = "{ 'struct': 'Cup', 'data': { 'volume': 'int' } }\n";
    private const string Pour = "{ 'command': 'pour', 'data': 'Cup' }\n";

    private const string Reply = """
        [ { "name": "brew", "meta-type": "command", "arg-type": "0", "ret-type": "0" },
          { "name": "0", "meta-type": "object", "members": [] } ]
        """;

    [Theory]
    [InlineData("", 713, "is empty")]
    [InlineData("\uFEFF \r\n\t\n", 713, "is empty")]
    [InlineData("# Nothing yet.\n", 713, "defines nothing")]
    [InlineData("{ 'pragma': { 'doc-required': true } } { 'include': 'a.json' }\n# file: a.json\n", 713, "defines")]
    [InlineData("[]", 711, "no list")]
    [InlineData("""{"return": []}""", 711, "no list")]
    [InlineData("""{"QMP": {"capabilities": []}} {"return": {}}""", 711, "no list")]
    [InlineData("""{"execute": "query-qmp-schema"}""", 711, "no list")]
    [InlineData("""{"error": {"class": "CommandNotFound", "desc": "Negotiate"}}""", 711, "answered 'Negotiate'")]
    [InlineData("""[ { "name": "0", "meta-type": "object", "members": [] } ]""", 711, "no command")]
    [InlineData("warning: no sound\n" + Reply, 711, "'warning'")]
    public void A_baseline_with_nothing_in_it_is_an_error(string baseline, int code, string reason)
    {
        var error = Assert.Single(Pair.Compare(baseline, Brew));

        Assert.Equal(($"QAPI0{code}", false, Pair.Baseline), (error.Code, error.IsWarning, error.Location!.Path));
        Assert.Contains(reason, error.Message);
    }

    [Theory]
    [InlineData("""{ "execute": "qmp_capabilities", "id": "a-1" } { "return": {}, "id": "a-1" }""")]
    [InlineData("""{"arguments": {}, "execute": "query-qmp-schema"}""")]
    [InlineData("{'execute': 'query-qmp-schema'}")]
    [InlineData("""{"event": "STOP"}""")]
    public void A_session_may_start_with_any_message(string start) =>
        Assert.Equal("error 701", Pair.Verdicts($"{start}\n\n{{\"return\": {Reply}}}", Brew + Cup + Pour));

    [Fact]
    public void A_session_in_place_of_the_schema_gives_one_error() =>
        Source.Expect($"[|{{|]\"execute\": \"query-qmp-schema\"}}\n{{\"return\": {Reply}}}", null, 114);

    [Fact]
    public void A_schema_that_shows_a_reply_in_a_comment_is_a_schema() =>
        Assert.Equal("", Pair.Verdicts("# <- { \"meta-type\": \"enum\" }\n" + Brew, Brew));

    [Theory]
    [InlineData(Brew, Brew + Cup + Pour, "pour", "Unset", "nothing that Only names")]
    [InlineData(Brew, Brew + Cup, "C*", "Unset", "nothing that Only names")]
    [InlineData(Reply, Brew + Cup + Pour, "pour", "Earlier", "nothing that Only names")]
    [InlineData(Reply, Cup, "", "Unset", "names no types")]
    [InlineData(Reply, Brew + Cup, "Cup", "Unset", "names no types")]
    [InlineData(Reply, Brew + Cup, "Cup", "Earlier", "names no types")]
    [InlineData(Reply, Brew + Cup, "Cup,brew", "Unset", "struct 'Cup' was not compared")]
    [InlineData(Reply, "{ 'command': 'froth', 'if': 'MILK' }", "", "Unset", "all have conditions")]
    [InlineData(Reply, "", "", "Unset", "defines nothing")]
    [InlineData(Brew, "", "", "Server", "defines nothing")]
    [InlineData(Brew, Brew + Cup, "Cup,brew", "Unset", "no type of that name")]
    [InlineData(Cup, Cup + Pour, "", "Unset", "the baseline has only types")]
    [InlineData(
        Brew + Cup,
        Cup + "{ 'include': 'a.json' }\n# file: a.json\n" + Brew,
        "",
        "Unset",
        "name the type in Only"
    )]
    public void What_was_not_compared_gets_a_warning_that_a_line_accepts(
        string baseline,
        string schema,
        string only,
        string role,
        string reason
    )
    {
        var options = Pair.Options with
        {
            Only = only.Split(',', StringSplitOptions.RemoveEmptyEntries),
            BaselineRole = Enum.Parse<BaselineRole>(role),
        };

        var warning = Assert.Single(Pair.Compare(baseline, schema, options));

        Assert.Equal(("QAPI0715", true), (warning.Code, warning.IsWarning));
        Assert.Contains(reason, warning.Message);
        baseline += $"\n# file: schema.accepted.txt\n{LineOf(warning.Message)}";
        Assert.Empty(Pair.Compare(baseline, schema, options));
    }

    [Theory]
    [InlineData("unstable", "", "warning 701")]
    [InlineData("deprecated", "", "warning 701")]
    [InlineData("deprecated", "'if': 'LAB',", "")]
    public void A_mark_that_some_builds_lack_does_not_free_its_part(string mark, string condition, string verdict)
    {
        var marked = $"{{ 'command': 'froth', {condition} 'features': [ {{ 'name': '{mark}', 'if': 'LAB' }} ] }}";

        Assert.Equal(verdict, Pair.Verdicts(Brew + marked, Brew));
    }

    [Fact]
    public void A_new_command_in_Only_beside_an_old_one_is_just_an_addition() =>
        Assert.Equal("", Pair.Verdicts(Brew, Brew + Cup + Pour, Pair.Options with { Only = ["brew", "pour"] }));

    [Fact]
    public void The_reports_do_not_say_that_nothing_has_changed_when_nothing_was_compared()
    {
        var options = Pair.Options with { ChangeReport = ["c.md", "c.json"] };

        var reports = Source.Compile(Pair.Join(Reply, Cup), options).Reports;

        Assert.Contains("## Not compared\n\n- Nothing was compared with the baseline.\n", reports[0].Text);
        Assert.Equal(
            "nothing was compared with the baseline",
            $"{JsonNode.Parse(reports[1].Text)!["not-compared"]![0]!["text"]}"
        );
    }

    [Theory]
    [InlineData("cups.json", "-I")]
    [InlineData("../shared/cups.json", null)]
    public void A_file_that_both_read_is_reported_until_the_baseline_has_its_own(string include, string? search)
    {
        using var folder = new TempFolder();
        var main = $"{{ 'include': '{include}' }}\n{Pour}";
        folder.Write("shared/cups.json", Cup.Replace("'int'", "'str'"));
        folder.Write("v1/shared/cups.json", Cup);
        string[] check =
        [
            "--check",
            "--baseline",
            folder.Write("released/s.json", main),
            .. search is null ? Array.Empty<string>() : [search, folder["shared"]],
            folder.Write("api/s.json", main),
        ];

        Assert.Contains("s.json:1:14: warning QAPI0714", Generator.Run(check).Succeeds().Error);

        var error = Generator.Run([.. check, "--baseline-search-path", folder["v1/shared"]]).Fails().Error;
        Assert.Contains("error QAPI0706", error);
        Assert.DoesNotContain("QAPI0714", error);
    }

    [Fact]
    public void A_line_accepts_a_shared_file_and_its_includes_only_until_one_changes()
    {
        const string Main = "{ 'include': 'cups #1.json' }\n" + Pour;
        const string Baseline = Main + "# file: cups #1.json\n{ 'include': 'cup.json' }\n# file: cup.json\n" + Cup;

        var warning = Assert.Single(Pair.Compare(Baseline, Main));
        var accepting = $"{Baseline}# file: schema.accepted.txt\n{LineOf(warning.Message)}";

        Assert.StartsWith("the baseline also reads 'cups #1.json' and 1 of its includes, ", warning.Message);
        Assert.Equal("", Pair.Verdicts(accepting, Main));
        Assert.Equal("", Pair.Verdicts(accepting.Replace(Cup, Cup.Replace("\n", "\r\n")), Main));
        Assert.Equal("warning 710, warning 714", Pair.Verdicts(accepting.Replace("'int'", "'str'"), Main));
    }

    [SkippableTheory]
    [InlineData("api/s.json", "the baseline is the schema's own file")]
    [InlineData("api/../api/s.json", "the baseline is the schema's own file")]
    [InlineData("link/s.json", "the baseline is the schema's own file")]
    [InlineData("wrapper.json", "the baseline also reads")]
    [InlineData("v1/s.json", "the baseline also reads")]
    public void The_schemas_own_file_is_known_under_any_name(string baseline, string start)
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        using var folder = new TempFolder();
        var schema = folder.Write("api/s.json", "{ 'include': 'part.json' }");
        folder.Write("api/part.json", Brew);
        folder.Write("wrapper.json", "{ 'include': 'api/s.json' }");
        folder.Write("v1/s.json", "{ 'include': 'part.json' }");
        File.CreateSymbolicLink(folder["v1/part.json"], folder["api/part.json"]);
        Directory.CreateSymbolicLink(folder["link"], folder["api"]);

        var found = Compilation.Run(schema, Pair.Options with { Baseline = folder[baseline] }).Diagnostics;

        Assert.StartsWith(start, Assert.Single(found).Message);
    }

    [Fact]
    public void The_baseline_is_read_just_once_as_it_may_be_a_pipe()
    {
        var sources = new Draining(Source.InMemory(Pair.Join(Brew + Cup + Pour, Brew)));

        Assert.Equal("QAPI0701", Assert.Single(Compilation.Run(Source.Main, Pair.Options, sources).Diagnostics).Code);
    }

    private static string LineOf(string message) => message.Split(".accepted.txt: ")[1];

    private sealed class Draining(MemorySources files) : Text.ISourceProvider
    {
        private readonly HashSet<string> _read = [];

        public string Identify(string path) => files.Identify(path);

        public bool Exists(string path) => files.Exists(path);

        public byte[] Read(string path) => _read.Add(path) ? files.Read(path) : [];
    }
}
