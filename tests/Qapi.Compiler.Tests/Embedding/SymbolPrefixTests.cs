namespace Qapi.Compiler.Tests;

public sealed class SymbolPrefixTests : IDisposable
{
    private const string Lamp = "{ 'struct': 'Lamp', 'data': { 'watts': 'int' } } { 'command': 'dim' }";

    private static readonly CompilerOptions Prefixed = new() { SymbolPrefix = "my_" };

    private readonly SharingWorld _world = new();

    private TempFolder Folder => _world.Folder;

    public void Dispose() => _world.Dispose();

    [SkippableTheory]
    [InlineData(false, "-DHAVE_SECRET")]
    [InlineData(true, "-DQAPI_PLAIN_SYMBOLS")]
    public void It_starts_every_symbol(bool unity, string flag)
    {
        var sources = CCompiler.Generate(Repository.Everything, Folder.Root, Prefixed with { Unity = unity });
        var objects = new CCompiler("cc", flag).Compile(Folder.Root, sources);

        var (defined, needed) = (Symbols("--defined-only", objects), Symbols("--undefined-only", objects));

        Assert.Contains("my_error_propagate", defined);
        Assert.Contains("my_qapi_free_strList", defined);
        Assert.Contains("my_qapi_event_emit", needed);
        Assert.DoesNotContain(
            defined.Concat(needed.Where(name => name.Contains("qmp_") || name.Contains("qapi_"))),
            name => !name.StartsWith("my_", StringComparison.Ordinal)
        );
    }

    [SkippableFact]
    public void Shared_code_is_right_beside_a_host_with_the_runtimes_names()
    {
        _world.Generate("lamps", Lamp, Prefixed with { Prefix = "lamps-" });
        _world.Generate(
            "app",
            "{ 'include': 'lamps.json' } { 'struct': 'Room', 'data': { 'lamps': [ 'Lamp' ] } }",
            Prefixed,
            "lamps"
        );
        Folder.Write(
            "app/host.c",
            "int error_propagate = 1, qapi_free_Lamp = 2, qmp_dim = 3, visit_type_LampList = 4;"
        );

        var output = _world.Run(
            """
            #include <stdio.h>
            #include "qapi-commands.h"
            #include "qapi-init-commands.h"
            void qmp_dim(Error **errp) { error_setg(errp, "too dark"); }
            int main(void)
            {
                QmpCommandList commands;
                qmp_init_marshal(&commands);
                QDict *reply = qmp_dispatch(&commands, qobject_from_json("{'execute':'dim'}", NULL), false);
                puts(qdict_get_str(qdict_get_qdict(reply, "error"), "desc"));
                printf("%d", (int)QAPI_FROM_JSON(Room, "{'lamps':[{'watts':40}]}", NULL)->lamps->value->watts);
            }
            """,
            "app",
            "lamps"
        );

        Assert.Equal("too dark\n40", output);
    }

    [SkippableFact]
    public void One_source_cannot_mix_two_runtimes()
    {
        _world.Generate("a", Lamp, Prefixed with { Prefix = "a-" });
        _world.Generate("b", "", new() { Prefix = "b-" });
        var source = Folder.Write("both.c", "#include \"a/a-qapi-types.h\"\n#include \"b/b-qapi-types.h\"\n");

        Assert.Contains("another SymbolPrefix", new CCompiler("cc").Run("-fsyntax-only", source).Fails().Error);
    }

    [Theory]
    [InlineData("a-", CRuntime.Bundled, "letters, digits and '_'")]
    [InlineData("a_", CRuntime.Qemu, "none with QEMU's runtime")]
    [InlineData("x_", CRuntime.Bundled, "turns 'qnull' into a name that is taken")]
    public void A_prefix_that_cannot_work_is_refused(string prefix, CRuntime runtime, string reason)
    {
        var output = Source.Compile(
            "{ 'struct': 'x_qnull', 'data': {} }",
            new() { SymbolPrefix = prefix, Runtime = runtime }
        );

        Assert.Contains(reason, Assert.Single(output.Diagnostics).Message);
    }

    [Fact]
    public void Code_with_another_prefix_is_not_shared()
    {
        _world.Generate("lamps", Lamp, Prefixed);

        var output = Compilation.Run(
            Folder.Write("app.json", "{ 'include': 'lamps.json' }"),
            new() { References = [_world.ManifestOf("lamps")] }
        );

        Assert.Contains("use 'my_', as 'lamps.json' does", Assert.Single(output.Diagnostics).Message);
    }

    [Fact]
    public void A_field_with_the_name_of_a_symbol_keeps_it()
    {
        const string Schema = "{ 'command': 'go', 'data': { [|'qmp-go'|]: 'int' } }";

        Assert.DoesNotContain(
            "#define qmp_go ",
            Source.Accept(Schema, new() { Prefix = "a" }).TextOf("aqapi-commands.h")
        );
        Source.Expect(Schema, Prefixed, 602);
    }

    private static string[] Symbols(string which, List<string> objects) =>
        Command
            .Run(Tools.Require("nm"), ["--extern-only", which, "--format=just-symbols", .. objects])
            .Succeeds()
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
