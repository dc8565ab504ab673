using System.Text.RegularExpressions;
using Qapi.Compiler.Emit;

namespace Qapi.Compiler.Tests;

public sealed partial class UnityTests : IDisposable
{
    private const string Lamps = """
        { 'include': 'sub/lamp.json' }
        { 'command': 'get-lamp', 'returns': 'Lamp' }
        { 'struct': 'Unused', 'data': {} }
        # file: sub/lamp.json
        { 'struct': 'Lamp', 'data': { 'names': [ 'str' ] } }
        { 'event': 'LIT', 'data': 'Lamp' }
        """;

    private static readonly CompilerOptions Unity = new() { Unity = true, Dialect = Dialect.Legacy };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(CRuntime.Bundled)]
    [InlineData(CRuntime.External)]
    [InlineData(CRuntime.Qemu, "my-qapi-introspect.c")]
    public void One_source_replaces_the_others_and_the_headers_stay(CRuntime runtime, params string[] apart)
    {
        var options = Unity with { Runtime = runtime, Prefix = "my-" };
        var separate = Source.Accept(Lamps, options with { Unity = false }).Files;

        var isSource = Source.Accept(Lamps, options).Files.ToLookup(file => Path.GetExtension(file.Path) == ".c");

        Assert.Equal([.. apart, "my-qapi-unity.c"], isSource[true].Select(file => file.Path));
        Assert.Equal(
            separate.Where(file => Path.GetExtension(file.Path) != ".c").Select(file => (file.Path, file.Text)),
            isSource[false].Select(file => (file.Path, file.Text))
        );
    }

    [SkippableFact]
    public void Two_schemas_link_with_one_runtime()
    {
        var first = Source.Accept(Lamps, Unity with { Only = ["Lamp"], Server = false });
        var second = Source.Accept(
            "{ 'command': 'ping' }",
            Unity with
            {
                Prefix = "other-",
                Runtime = CRuntime.External,
            }
        );
        var main = """
            #include "other-qapi-commands.h"
            #include "qapi-types.h"
            #include <stdio.h>
            void qmp_ping(Error **errp) { (void)errp; }
            int main(void) { Lamp lamp = { NULL }; return puts(QAPI_TO_JSON(Lamp, &lamp)) < 0; }
            """;

        Assert.Equal("{\"names\": []}\n", Run(main, first, second));
    }

    [SkippableFact]
    public void Its_types_are_shared_unless_that_would_bring_a_second_server()
    {
        const string App = "{ 'include': 'lib.json' } { 'struct': 'Room', 'data': { 'lamps': [ 'Lamp' ] } }";
        const string Lib = "{ 'struct': 'Lamp', 'data': {} }";
        using var world = new SharingWorld();
        world.Generate("lib", Lib, Unity);
        Assert.Equal("QAPI0023", Assert.Single(world.Generate("app", App, Unity, "lib").Diagnostics).Code);

        world.Generate("lib", Lib, Unity with { Server = false });
        Assert.Empty(world.Generate("app", App, Unity, "lib").Diagnostics);

        var main = """
            #include "qapi-types.h"
            #include <stdio.h>
            int main(void) { Room room = { NULL }; return puts(QAPI_TO_JSON(Room, &room)) < 0; }
            """;
        Assert.Equal("{\"lamps\": []}\n", world.Run(main, "app", "lib"));
        Assert.Contains("source\tqapi-unity.c\nruntime\tqapi-unity.c\n", File.ReadAllText(world.ManifestOf("lib")));
    }

    [SkippableFact]
    public void A_system_header_changes_no_constant_and_decides_no_condition()
    {
        var schema = """
            { 'enum': 'Seek', 'data': [ 'end', 'set' ] }
            { 'struct': 'Reader', 'data': { 'lost': { 'type': 'int', 'if': 'EOF' }, 'stdin': 'int' } }
            { 'union': 'FILE', 'base': { 'to': 'Seek' }, 'discriminator': 'to', 'data': { 'end': 'Reader' } }
            """;
        var main = """
            #include "qapi-types.h"
            int puts(const char *text);
            int main(void) { FILE file = { SEEK_END, { { 7 } } }; return puts(QAPI_TO_JSON(FILE, &file)) < 0; }
            """;

        Assert.Equal("{\"to\": \"end\", \"stdin\": 7}\n", Run(main, Source.Accept(schema, Unity)));
    }

    [SkippableTheory]
    [InlineData(@"^([A-Za-z]\w*)$", "{ 'struct': '$1', 'data': {} }")]
    [InlineData(@"^([A-Za-z]\w*)$", "{ 'struct': 'Has-$1', 'data': { '$1': 'int' } }")]
    [InlineData(@"^([A-Z]\w*)_([A-Z]+)$", "{ 'enum': 'Has-$0', 'prefix': '$1', 'data': [ '$2' ] }")]
    [InlineData(@"^(\w+)_(lookup|str)$", "{ 'enum': '$1', 'data': [] }")]
    [InlineData(@"^qmp_(\w+)$", "{ 'command': '$1' }")]
    public void A_schema_may_use_the_words_of_the_runtimes_source(string pattern, string definition)
    {
        var files = Source.Accept("", Unity with { Unity = false }).Files;
        var declared = Words(files.Where(file => file.Role == FileRole.CHeader)).Where(IsPublicName);
        var lines = Words(files.Where(file => file.Path == "qapi/runtime.c"))
            .Except(declared)
            .Append("FILE")
            .Select(word => Regex.Match(word, pattern))
            .Where(match => match.Success)
            .Select(match => match.Result(definition))
            .ToList();
        while (Source.Compile(string.Join('\n', lines), Unity) is { Succeeded: false } refused)
        {
            var faulty = refused.Diagnostics.Select(error => error.Location!.Line - 1).ToHashSet();
            lines = [.. lines.Where((_, index) => !faulty.Contains(index))];
        }

        // A word that is missing from today's runtime may be in tomorrow's.
        var schema = string.Join('\n', lines.Append("{ 'struct': 'Last-One', 'data': {} }"));
        var source = Assert.Single(CCompiler.Write(Source.Compile(schema, Unity), _folder.Root));

        new CCompiler("gcc").Run("-fsyntax-only", "-I", _folder.Root, source).Succeeds();
    }

    [SkippableFact]
    public void The_runtimes_optimizer_settings_end_with_it()
    {
        var source = Assert.Single(CCompiler.Write(Source.Accept(Lamps, Unity), _folder.Root));
        var user = _folder.Write(
            "user.c",
            $$"""
            #include "qapi-types.h"
            #include "{{source}}"
            void mine(Lamp *lamp);
            _Static_assert(!__builtin_has_attribute(mine, optimize), "a pragma is still in force");
            """
        );

        new CCompiler("gcc", "-O2").Run("-fsyntax-only", "-I", _folder.Root, user).Succeeds();
    }

    private static IEnumerable<string> Words(IEnumerable<GeneratedFile> files) =>
        files.SelectMany(file => Word().Matches(file.Text)).Select(match => match.Value).Distinct();

    // Some of these are not reserved, and yet a schema with one does not build as separate files either.
    private static bool IsPublicName(string word) =>
        word.Contains('_', StringComparison.Ordinal) || word.StartsWith('Q');

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    private string Run(string main, params Compilation[] schemas)
    {
        var sources = schemas.SelectMany(schema => CCompiler.Write(schema, _folder.Root)).ToList();
        var program = new CCompiler("gcc").Link(_folder.Root, "program", [.. sources, _folder.Write("main.c", main)]);
        return Command.Run(program).Succeeds().Output;
    }
}
