using System.Text.Json;
using System.Text.Json.Nodes;

namespace Qapi.Compiler.Tests;

/// <summary>The items and other settings in the docs, as far as they need no MSBuild.</summary>
public sealed class SettingExampleTests
{
    [Theory]
    [InlineData("docs/vcxproj.md", "qapi/runtime.c", "qapi_session_new")]
    [InlineData("docs/msbuild.md", "qapi-commands.h", "qmp_blockdev_add")]
    [InlineData("docs/templates.md", "qapi/server.h", "qapi_server_new")]
    [InlineData("docs/c-embedding.md", "qapi/symbols.h", "fan_error_propagate")]
    [InlineData("docs/manual.md", "index.html", "<title>Greenhouse</title>")]
    [InlineData("src/package-readme.md", "qemu.g.cs", "QueryStatusAsync")]
    public void An_item_generates_what_its_page_says(string page, string file, string name)
    {
        var compilation = Compilation.Run(Shown.QemuSchema(Shown.StandIn), Shown.Options(page));

        Assert.Empty(compilation.Diagnostics.Select(Source.Describe));
        Assert.Contains(name, compilation.TextOf(file));
    }

    [Fact]
    public void The_item_with_checks_passes_the_example_and_notices_a_slip_in_it()
    {
        var options = Shown.Options("docs/checks.md");
        var schema = Page.Example("docs/checks.md", "qapi");
        var baseline = $"# file: {options.Baseline}\n{schema}";

        Source.Accept(schema + baseline, options);
        Source.Expect(schema.Replace("200", "[|true|]") + baseline, options, 804);
    }

    [Fact]
    public void The_templates_have_the_settings_for_VS_Code()
    {
        var settings = JsonNode.Parse(
            File.ReadAllText(Repository.PathOf("src/Qapi.Templates/vscode/settings.json")),
            documentOptions: new() { CommentHandling = JsonCommentHandling.Skip }
        );

        Assert.Equal(settings!.ToString(), JsonNode.Parse(Page.Example("docs/editors.md", "json"))!.ToString());
    }
}
