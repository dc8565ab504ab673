using System.Text.RegularExpressions;

namespace Qapi.Compiler.Tests;

public sealed partial class GeneratedCSharpTests
{
    private const string Usings = "using System; using System.Threading.Tasks; using Generated; using Qapi.Client;";

    [Fact]
    public void Names_that_would_collide_are_kept_apart() =>
        Roslyn.Check(
            Source.Accept(
                """
                { 'struct': 'GuestFileRead', 'data': { 'guest-file-read': 'int', 'equals': 'int', 'a-b': 'int', 'ab': 'int', 'a-1': 'int', 'a1': 'int' } }
                { 'command': 'guest-file-read', 'data': { 'class': 'int', 'connection': 'int' }, 'returns': 'GuestFileRead' }
                { 'struct': 'String', 'data': { 'str': 'str' } }
                { 'enum': 'Task', 'data': [ '1-1', '11' ] }
                { 'struct': 'StopEvent', 'data': {} } { 'event': 'STOP' } { 'command': 'execute' }
                """,
                Roslyn.Options
            ),
            Usings
                + """
                static class User
                {
                    static async Task Use(QmpConnection qemu)
                    {
                        GuestFileRead read = await qemu.GuestFileReadAsync(@class: 1, connection_: 2);
                        String text = new QapiString { Str = $"{read.GuestFileRead_} {read.Equals_} {read.AB} {read.Ab} {read.A1} {read.A1_}" }.Str;
                        QapiTask[] values = [QapiTask._1_1, QapiTask._11];
                        await qemu.WaitForEventAsync<StopEvent_>();
                        await qemu.Execute_Async();
                    }
                }
                """
        );

    [Theory]
    [InlineData("new Circle()", "CS9035")]
    [InlineData("new Circle { Radius = 65536 }", "CS0031")]
    [InlineData("new Labelled().Label.Length", "CS8602")]
    [InlineData("new Bundle().Old", "CS0618")]
    [InlineData("Mood.Retro", "CS0618")]
    [InlineData("((QmpConnection)null!).AncientAsync()", "CS0618")]
    public void The_compiler_catches_misuse(string expression, string code) =>
        Assert.Equal(
            [code],
            Roslyn.Codes(
                Compilation.Run(Repository.Everything, Roslyn.Options),
                $"{Usings} class User {{ object? Use() => {expression}; }}"
            )
        );

    [Fact]
    public void Doc_comments_become_XML_and_stay_text()
    {
        const string Schema = """
            ##
            # @go:
            #
            # Runs if a < b && `c`, */ </summary> "quoted" \ SEPARATOR class Injected {}
            #
            # .. qmp-example::
            #
            #     -> { "execute": "go" }
            #
            # @speed: as in @other-speed
            #
            # Features:
            #
            # @deprecated: Say "stop" \ SEPARATOR instead.
            #
            # Since: 1.0
            ##
            { 'command': 'go', 'data': { 'speed': 'int' }, 'features': [ 'deprecated' ] }
            """;
        var compilation = Source.Accept(Schema.Replace("SEPARATOR", "\u2028\u0085\u0001"), Roslyn.Options);
        var text = compilation.TextOf("schema.g.cs");

        Assert.Null(Roslyn.Load(compilation).GetType("Generated.Injected"));
        Assert.Contains("<summary>Runs if a &lt; b &amp;&amp; <c>c</c>, */ &lt;/summary&gt;", text);
        Assert.Contains("<param name=\"speed\">as in <c>other-speed</c></param>", text);
        Assert.Contains("<para>Since: 1.0</para>", text);
        Assert.Contains("""Obsolete("Say \"stop\" \\ instead.")""", text);
        Assert.DoesNotContain(
            "Runs if",
            Source.Accept(Schema, Roslyn.Options with { Documentation = false }).TextOf("schema.g.cs")
        );
    }

    [Theory]
    [InlineData("It *must* be **set**, as a*b*c and \\*-x", "It <i>must</i> be <b>set</b>, as a*b*c and *-x")]
    [InlineData("See :doc:`/spec`, :qapi:event:`GO`, :ref:`It <x>`", "See <c>/spec</c>, <c>GO</c>, It</summary>")]
    [InlineData("See `It <https://example.org>`_.", "See It &lt;https://example.org&gt;.")]
    [InlineData("fec0::/8 is::\n\n  a *b*\n\nEnd", "fec0::/8 is:</summary> <remarks> <code> a *b* </code> <para>End")]
    [InlineData(".. qmp-example::\n   :annotated:\n\n   ::\n\n     x", "<para>Example:</para> <code> x </code>")]
    [InlineData(".. qmp-example::\n   :title: Go\n\n   x", "<para>Example: Go</para> <code> x </code>")]
    [InlineData(".. admonition:: Notes\n\n   1. a\n\n   2. b", "Notes</para> <list type=\"number\"> <item>a</item> <i")]
    [InlineData(".. table:: T\n   :widths: auto\n\n   === ===\n   a   b", "<para>T</para> <code> === === a b </code>")]
    [InlineData("Go\n\nErrors:\n    - a\n      b\n    - c", "<list type=\"bullet\"> <item>a b</item> <item>c</item>")]
    [InlineData("Go\n\n.. _label:\n\n.. tip:: *A* `", "<remarks>Tip: <i>A</i> `</remarks>")]
    public void The_markers_of_reStructuredText_do_not_reach_the_XML(string text, string xml)
    {
        var comment = string.Concat(text.Split('\n').Select(line => $"# {line}".TrimEnd() + "\n"));
        var compilation = Source.Accept($"##\n# @go:\n#\n{comment}##\n{{ 'command': 'go' }}", Roslyn.Options);

        var words = compilation.TextOf("schema.g.cs").Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains(xml, string.Join(' ', words.Where(word => word != "///")));
        Roslyn.Check(compilation);
    }

    [Theory]
    [InlineData(true, " <para><b>Deprecated.</b> Use <c>pace</c>.</para> <para>how fast</para> ")]
    [InlineData(false, "<b>Deprecated.</b>")]
    public void A_deprecated_argument_is_marked_in_its_methods_documentation(bool hasDocs, string speed)
    {
        const string Schema = """
            ##
            # @go:
            #
            # @speed: how fast
            #
            # @pace: how slow
            #
            # Features:
            #
            # @deprecated: Use @pace.
            ##
            { 'command': 'go', 'data': { '*speed': { 'type': 'int', 'features': [ 'deprecated' ] }, '*pace': 'any' } }
            { 'struct': 'Base', 'data': { '*old-way': { 'type': 'int', 'features': [ 'deprecated' ] } } }
            { 'struct': 'Trip', 'base': 'Base', 'data': { 'to': 'str' } }
            { 'command': 'travel', 'data': 'Trip' }
            """;
        var compilation = Source.Accept(Schema, Roslyn.Options with { Documentation = hasDocs });
        var methods = Roslyn.Create(compilation, []).GetTypeByMetadataName("Generated.QapiCommands")!;
        List<string> Docs(string name) =>
            [.. methods.GetMembers(name).Select(each => Spaces().Replace(each.GetDocumentationCommentXml()!, " "))];

        Roslyn.Check(compilation);
        Assert.Equal(2, Docs("GoAsync").Count(xml => xml.Contains($"<param name=\"speed\">{speed}</param>")));
        Assert.DoesNotContain("name=\"pace\"><b>", Docs("GoAsync")[0]);
        Assert.Contains("<param name=\"arguments\"><b>Deprecated:</b> <c>old-way</c>.</param>", Docs("TravelAsync")[0]);
    }

    [Fact]
    public void An_any_argument_takes_plain_values_and_elements() =>
        Roslyn.Check(
            Source.Accept(
                """
                { 'command': 'set', 'data': { 'name': 'str', 'value': 'any', '*old': 'any' }, 'allow-oob': true }
                { 'command': 'hint', 'data': { '*value': 'any', '*count': 'int' }, 'gen': false }
                """,
                Roslyn.Options
            ),
            Usings
                + """
                using System.Text.Json;
                static class User
                {
                    static Task[] Use(QmpConnection q, JsonElement json, JsonElement? maybe) =>
                    [
                        q.SetAsync("n", 2), q.SetAsync("n", "s", true), q.SetAsync("n", null), q.HintAsync(1UL),
                        q.SetAsync("n", json, old: 0.5), q.SetAsync("n", new System.Text.Json.Nodes.JsonObject()),
                        q.SetAsync("n", json), q.SetAsync("n", default), q.SetAsync("n", new()),
                        q.SetAsync("n", json, null), q.SetAsync("n", json, maybe, outOfBand: true),
                        q.HintAsync(), q.HintAsync(null), q.HintAsync(json), q.HintAsync(count: 1),
                    ];
                }
                """
        );

    [Fact]
    public void A_member_may_have_the_name_of_a_protected_method() =>
        Roslyn.Check(
            Source.Accept(
                "{ 'struct': 'Odd', 'data': { 'mark-member-set': 'int', 'write-mandatory': 'str' } }",
                Roslyn.Options
            ),
            Usings + """class User { Odd _ = new() { MarkMemberSet = 1, WriteMandatory = "" }; }"""
        );

    [Fact]
    public void A_schema_without_secrets_runs_nothing_at_startup() =>
        Assert.DoesNotContain(
            "ModuleInitializer",
            Source
                .Accept(
                    "{ 'struct': 'Unused', 'data': {}, 'features': [ 'secret' ] } { 'command': 'go' }",
                    Roslyn.Options
                )
                .TextOf("schema.g.cs")
        );

    [Fact]
    public void Secrets_and_requests_are_known_through_what_is_shared()
    {
        using var world = new SharingWorld();
        world.Folder.Write(
            "common.json",
            """
            { 'struct': 'Login', 'data': { 'word': { 'type': 'str', 'features': [ 'secret' ] } } }
            { 'command': 'enter', 'data': 'Login' }
            """
        );
        var library = Roslyn.Library(world.Generate("Lib", "{ 'include': 'common.json' }", Roslyn.Options), "");

        var app = world.Generate(
            "App",
            "{ 'include': 'common.json' } { 'command': 'invite', 'data': { 'guests': [ 'Login' ] } }",
            Roslyn.Options,
            "Lib"
        );

        var text = app.TextOf("App.g.cs");
        Roslyn.Library(app, "class User { object _ = App.QapiCommands.RequestReader; }", library);
        Assert.Contains("""secrets.Item("[Login]", "Login");""", text);
        Assert.Contains("""secrets.Member("Login", "word", Q::QapiSecrets.Whole);""", text);
        Assert.Contains("""new("enter", static json => json.Inline(Q::QapiType.Of<global::Lib.Login>()))""", text);
    }

    [Fact]
    public void Internal_access_exports_nothing() =>
        Assert.Empty(
            Roslyn
                .Load(Compilation.Run(Repository.Everything, Roslyn.Options with { InternalAccess = true }))
                .ExportedTypes
        );

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
