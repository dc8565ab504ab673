namespace Qapi.Compiler.Tests;

public sealed class SharingTests : IDisposable
{
    private const string Include = "{ 'include': 'lamps.json' }\n";

    private const string Lamps = """
        { 'enum': 'Kind', 'data': [ 'plain', 'dimmer' ] }
        { 'struct': 'Lamp', 'data': { 'kind': 'Kind', '*lamp': { 'type': 'str', 'features': [ 'glow' ] } } }
        { 'struct': 'Dimmer', 'data': { 'percent': 'uint8', '*type': 'QType' } }
        { 'struct': 'Rare', 'data': {}, 'if': 'RARE' }
        { 'command': 'lamp-add', 'data': { 'lamp': 'Lamp' } }
        { 'event': 'LIT', 'data': { 'lamp': 'Lamp' } }

        """;

    private const string Rooms = """
        { 'event': 'OPENED', 'features': [ 'creak' ] }
        { 'include': 'lamps.json' }
        { 'struct': 'Spot', 'base': 'Lamp', 'data': { 'others': [ 'Lamp' ] } }
        { 'union': 'Fitting', 'base': 'Lamp', 'discriminator': 'kind', 'data': { 'dimmer': 'Dimmer' } }
        { 'alternate': 'LampRef', 'data': { 'lamp': 'Lamp', 'name': 'str' } }
        """;

    private static readonly CompilerOptions Server = new();
    private static readonly CompilerOptions Types = new() { Server = false };

    private readonly SharingWorld _world = new();

    public SharingTests() => _world.Folder.Write("lamps.json", Lamps);

    public void Dispose() => _world.Dispose();

    [Theory]
    [InlineData("using App;")]
    [InlineData("using App; using Lib;")]
    public void CSharp_uses_the_references_types_whichever_namespaces_are_open(string usings)
    {
        var library = Roslyn.Library(_world.Generate("Lib", Include, Roslyn.Options), "");
        var app = _world.Generate("App", Rooms, Roslyn.Options, "Lib");

        Assert.Empty(app.Diagnostics);
        Roslyn.Library(
            app,
            usings
                + """
                static class Use
                {
                    static async System.Threading.Tasks.Task Run(Qapi.Client.QmpConnection qemu)
                    {
                        var desk = new Lamp { Kind = default };
                        Lib.Lamp spot = new Spot { Kind = Kind.Plain, Lamp_ = "", Others = [desk] };
                        LampRef either = spot;
                        Lib.Kind kind = new Fitting.Dimmer { Percent = 1, Type = Lib.QType.Qnum }.Kind;
                        await qemu.LampAddAsync(spot);
                        await foreach (var next in qemu.ReadEventsAsync())
                        {
                            _ = next is OpenedEvent or Lib.LitEvent or LitEvent { Lamp: null };
                        }
                    }
                }
                """,
            library
        );
    }

    [Theory]
    [InlineData("Only", "Kind", "Lamp Dimmer Rare LitEvent")]
    [InlineData("Access", "Internal", "Kind Lamp Dimmer Rare LitEvent")]
    [InlineData("Language", "C", "Kind Lamp Dimmer Rare LitEvent")]
    [InlineData("Prefix", "lib-", "")]
    public void What_the_reference_does_not_offer_is_generated(string setting, string value, string expected)
    {
        var options = new OptionReader(name => name == setting ? value : name == "Language" ? "CSharp" : null).Read();
        var library = Roslyn.Library(_world.Generate("Lib", Include, options), "");
        var app = _world.Generate("App", Rooms, Roslyn.Options, "Lib");

        string[] all = ["Kind", "Lamp", "Dimmer", "Rare", "LitEvent"];
        Assert.Equal(expected, string.Join(' ', all.Where(name => app.Symbols.Contains("App." + name))));
        Roslyn.Library(app, "", library);
    }

    [Fact]
    public void Without_Share_the_output_is_that_of_a_schema_alone()
    {
        var both = new CompilerOptions { Languages = Languages.C | Languages.CSharp };
        _world.Generate("Lib", Include, both);

        Assert.Equal(
            _world.Generate("App", Rooms, both).Files.Select(file => file.Text),
            _world.Generate("App", Rooms, both with { Share = false }, "Lib").Files.Select(file => file.Text)
        );
    }

    [Theory]
    [InlineData("\r\n", null)]
    [InlineData(" # edited\n", "QAPI0021")]
    public void A_copy_is_the_same_file_unless_more_than_its_line_endings_differ(string ending, string? code)
    {
        _world.Generate("Lib", Include, Roslyn.Options);
        _world.Folder.Write("copy/lamps.json", Lamps.ReplaceLineEndings(ending));
        var app = _world.Generate("App", "{ 'include': 'copy/lamps.json' }", Roslyn.Options, "Lib");

        Assert.Equal(code, app.Diagnostics.SingleOrDefault(found => found.Location!.Column == 14)?.Code);
        Assert.Equal(code is not null, app.Symbols.Contains("App.Lamp"));
    }

    [Fact]
    public void A_type_is_not_shared_if_one_that_it_uses_is_another()
    {
        _world.Folder.Write("open.json", "{ 'struct': 'Box', 'data': { 'items': [ 'Item' ] } }");
        const string Start = "{ 'include': 'open.json' } { 'enum': 'Item', 'data': ";
        _world.Generate("Lib", Start + "[ 'a' ] }", new() { Languages = Languages.C | Languages.CSharp });

        Assert.Contains("App.Box", _world.Generate("App", Start + "[ 'b' ] }", Roslyn.Options, "Lib").Symbols);
        var inC = _world.Generate("App", Start + "[ 'b' ] }", Types, "Lib");
        Assert.Contains("another type named 'Item'", Assert.Single(inC.Diagnostics).Message);
        Assert.Contains("qapi_free_Box", inC.Symbols);
    }

    [Theory]
    [InlineData(Languages.CSharp, "QAPI0022")]
    [InlineData(Languages.C, "QAPI0023")]
    public void Two_references_that_each_generated_a_file_give_one_warning(Languages language, string code)
    {
        var options = Types with { Languages = language };
        _world.Generate("Left", Include, options);
        _world.Generate("Right", Include, options);

        Assert.Equal(code, Assert.Single(_world.Generate("App", Rooms, options, "Left", "Right").Diagnostics).Code);
    }

    [Fact]
    public void A_C_type_that_the_reference_has_only_under_a_condition_is_not_used_without_it()
    {
        _world.Generate("Lib", Include, Types);
        var app = _world.Generate("App", Include + "{ 'struct': 'Case', 'data': { 'r': 'Rare' } }", Types, "Lib");

        Assert.Equal(["QAPI0414", "QAPI0023"], app.Diagnostics.Select(diagnostic => diagnostic.Code));
        Assert.Contains("'Rare' only under its 'if'", app.Diagnostics[1].Message);
    }

    [SkippableFact]
    public void A_diamond_in_C_links_with_each_symbol_once_though_both_sides_made_the_same_array()
    {
        static string Side(string name) => Include + $"{{ 'struct': '{name}', 'data': {{ 'lamps': [ 'Lamp' ] }} }}";
        _world.Generate("Lib", Include, Types with { Only = ["Lamp"] });
        _world.Generate("Left", Side("Left"), Types with { Only = ["Left"] }, "Lib");
        _world.Generate("Right", Side("Right"), Types with { Only = ["Right"] }, "Lib");
        const string Sides = "{ 'include': 'Left.json' } { 'include': 'Right.json' }\n";
        Assert.Empty(_world.Generate("App", Sides + Rooms, Types, "Right", "Left", "Lib").Diagnostics);

        var output = _world.Run(
            """
            #include <stdio.h>
            #include "Right/qapi-visit.h"
            #include "qapi-visit.h"
            #include "Lib/qapi-types.h"
            int main(void)
            {
                Lamp lamp = { KIND_DIMMER, NULL };
                LampList list = { NULL, &lamp };
                Spot spot = { KIND_PLAIN, NULL, &list }, *copy = QAPI_CLONE(Spot, &spot);
                Left left = { QAPI_CLONE(LampList, copy->others) };
                printf("%s", Kind_str(left.lamps->value->kind));
                qapi_free_LampList(left.lamps);
                qapi_free_Spot(copy);
                return 0;
            }
            """,
            "App",
            "Left",
            "Right",
            "Lib"
        );
        Assert.Equal("dimmer", output);
    }

    [SkippableTheory]
    [InlineData("", true)]
    [InlineData("lib-", true)]
    [InlineData("", false)]
    public void Commands_events_and_features_agree_with_the_references_C(string prefix, bool server)
    {
        _world.Generate("Lib", Include, new() { Prefix = prefix, Server = server });
        Assert.Empty(_world.Generate("App", Rooms, Server, "Lib").Diagnostics);
        string[] leftInArchive = ["init-commands", "introspect", "emit-events"];
        Array.ForEach(leftInArchive, kind => File.Delete(_world.Folder[$"Lib/qapi-{kind}.c"]));

        var output = _world.Run(
            """
            #include <stdio.h>
            #include "qapi-commands.h"
            #include "qapi-emit-events.h"
            #include "qapi-events.h"
            #include "qapi-features.h"
            void qmp_lamp_add(Lamp *lamp, Error **errp) { (void)errp; qapi_event_send_lit(lamp); }
            void qapi_event_emit(QAPIEvent event, QDict *dict) { (void)dict; printf("%s ", QAPIEvent_str(event)); }
            #if __has_include("Lib/lib-qapi-emit-events.h")
            #include "Lib/lib-qapi-emit-events.h"
            void lib_qapi_event_emit(lib_QAPIEvent e, QDict *dict) { (void)dict; printf("%s ", lib_QAPIEvent_str(e)); }
            #endif
            int main(void)
            {
                Lamp lamp = { KIND_DIMMER, NULL };
                qmp_lamp_add(&lamp, NULL);
                qapi_event_send_opened();
                printf("%d", q_type_Lamp.members[1].features == QAPI_BIT(QAPI_FEATURE_GLOW));
                return 0;
            }
            """,
            "App",
            "Lib"
        );
        Assert.Equal("LIT OPENED 1", output);
    }

    [Theory]
    [InlineData("format\t1", "format\t2", "newer Qapi.Build")]
    [InlineData("\nend\n", "\n", "cut short")]
    [InlineData("header\tqapi-types.h", "header\t../qapi-types.h", "'header'")]
    [InlineData("header\tqapi-types.h", "header\tabsent.h", "no such file")]
    [InlineData("feature\tglow", "feature\ta b", "'feature'")]
    public void A_damaged_manifest_is_an_error_that_says_why(string text, string damage, string reason)
    {
        _world.Generate("Lib", Include, Types);
        _world.Folder.Replace("Lib/schema.qapi-manifest", text, damage);

        var app = Compilation.Run(_world.Folder["lamps.json"], Types with { References = [_world.ManifestOf("Lib")] });
        var error = Assert.Single(app.Diagnostics);
        Assert.Equal("QAPI0020", error.Code);
        Assert.Contains(reason, error.Message);
    }
}
