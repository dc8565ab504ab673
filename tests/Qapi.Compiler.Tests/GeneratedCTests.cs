using System.Text.RegularExpressions;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Tests;

public sealed partial class GeneratedCTests : IDisposable
{
    private const string UsesEverything = """
        { 'command': 'go', 'data': { 'a': 'str' }, 'returns': 'ErrorClass' } { 'command': 'stop' }
        { 'event': 'GONE', 'data': { 'a': 'int' } }
        """;

    private const string Program = """
        #include "qapi-commands.h"
        #include "qapi-emit-events.h"
        #include "qapi/visitor-impl.h"
        ErrorClass *qmp_go(const char *a, Error **errp) { error_set(errp, 0, "%s", a); return NULL; }
        void qmp_stop(Error **errp) { qapi_free_ErrorClass(QAPI_CLONE(ErrorClass, qmp_go("", errp))); }
        void qapi_event_emit(QAPIEvent event, QDict *qdict) { (void)event, (void)qdict; }
        int main(void) { return 0; }
        """;

    private static readonly CompilerOptions HeadersOnly = new() { Runtime = CRuntime.External };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Modules_may_use_each_others_types_without_including_them() =>
        Compile(
            """
            { 'include': 'a.json' } { 'include': 'sub/b.json' }
            # file: a.json
            { 'enum': 'InA', 'data': [ 'one' ] }
            { 'union': 'UsesB', 'base': { 'k': 'InB' }, 'discriminator': 'k', 'data': { 'two': 'UsesA' } }
            # file: sub/b.json
            { 'enum': 'InB', 'data': [ 'two' ] }
            { 'struct': 'UsesA', 'data': { 'a': 'InA', 'list': [ 'UsesB' ] } }
            """
        );

    [SkippableFact]
    public void A_parameter_does_not_hide_a_type_that_was_renamed_like_it() =>
        Compile(
            """
            { 'struct': 'export', 'data': {} }
            { 'event': 'SENT', 'data': { 'export': 'export', 'again': 'export' } }
            """
        );

    [SkippableFact]
    public void A_file_name_stays_text_in_comments_and_includes() =>
        Compile(
            """
            { 'include': 'a*/b"c??/d.json' }
            # file: a*/b"c??/d.json
            { 'struct': 'Inner', 'data': {} }
            """
        );

    [SkippableFact]
    public void Code_for_another_runtime_version_does_not_compile()
    {
        var sources = CCompiler.Write(Source.Accept("{ 'command': 'go' }", HeadersOnly), _folder.Root);
        _folder.Replace("qapi/base.h", "#define QAPI_RUNTIME_ABI ", "#define QAPI_RUNTIME_ABI 9");

        Assert.Contains("another version", new CCompiler("cc").Run("-fsyntax-only", sources[0]).Fails().Error);
    }

    [Fact]
    public void Nothing_is_written_that_MSVC_rejects()
    {
        var names = string.Join(", ", Enumerable.Range(0, 300).Select(i => $"'{new string('v', 490)}{i}'"));
        var large = Source.Accept(
            $"{{ 'enum': 'Large', 'data': [ {names} ] }} {{ 'command': 'go', 'data': {{ 'a': 'Large' }} }}"
        );
        var files = Compilation.Run(Repository.Everything, new()).Files.Concat(large.Files);

        foreach (var file in files.Where(file => file.Path is not ("qapi/base.h" or "qapi/windows-names.h")))
        {
            Assert.DoesNotMatch(@"=\s*\{\s*\}|(struct|union)( \w+)? \{\s*\}|__attribute__|typeof|\(\{", file.Text);
            Assert.DoesNotContain(file.Text.Split('\n'), line => line.Length > 2048);
        }

        Assert.All(large.TextOf("qapi-introspect.c").Split("\",\n"), joined => Assert.InRange(joined.Length, 0, 4095));
    }

    [SkippableTheory]
    [InlineData(false, "cc")]
    [InlineData(true, "x86_64-w64-mingw32-gcc")]
    public void Every_name_of_the_runtime_is_refused_as_it_always_was_or_gives_way(bool asConstants, string compiler)
    {
        var old = Ascii.Words(Resources.Read("reserved-names.txt") + Resources.Read("reserved-macros.txt"));
        var names = RuntimeNames().Where(name => !name.StartsWith("q_", StringComparison.Ordinal)).ToList();
        var builtin = string.Concat(Source.Accept("").Files.Where(IsOfBuiltins).Select(file => file.Text));
        var free = names.FindAll(name => Source.Compile(Struct(name), HeadersOnly).Succeeded);

        Assert.Contains("ErrorClass", free);
        Assert.Contains("qapi_from_json", free);
        Assert.Contains("QapiSession", names.Except(free));
        Assert.All(names.Except(free).Except(old), name => Assert.Contains(name, builtin));

        var constants = free.FindAll(name =>
            asConstants && name.Contains('_') && !name.Any(char.IsLower) && name[^1] != '_'
        );
        var enums = constants.GroupBy(
            name => name.Split('_')[0],
            name => name.Split('_', 2)[1].ToLowerInvariant().Replace('_', '-')
        );
        var schema = string.Concat(free.Except(constants).Select(Struct).Concat(enums.Select(Enum)));
        var sources = CCompiler.Write(Source.Accept(schema + UsesEverything), _folder["taken"]);
        new CCompiler(compiler).Link(_folder["taken"], "program", [.. sources, _folder.Write("main.c", Program)]);

        static string Struct(string name) => $"{{ 'struct': '{name}', 'data': {{}} }}\n";

        static string Enum(IGrouping<string, string> values) =>
            $"{{ 'enum': 'Taken{values.Key}', 'prefix': '{values.Key}', 'data': [ '{string.Join("', '", values)}' ] }}";

        static bool IsOfBuiltins(GeneratedFile file) => file.Path.StartsWith("qapi-builtin", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"\b(Q|ERR|Error|qapi_|qobject_|error_|visit_|qmp_)\w*|(?<=^#define )\w+", RegexOptions.Multiline)]
    private static partial Regex RuntimeName();

    /// <summary>As the compiler and the linker see them, and not as the generator does.</summary>
    private IEnumerable<string> RuntimeNames()
    {
        var compilation = Source.Accept("", new() { Server = false });
        var objects = new CCompiler("cc").Compile(_folder.Root, CCompiler.Write(compilation, _folder.Root));
        var symbols = Command
            .Run(Tools.Require("nm"), ["--extern-only", "--defined-only", "--format=just-symbols", .. objects])
            .Succeeds();
        var headers = new CCompiler("cc").Run("-E", "-dD", "-P", _folder["qapi/qapi.h"]).Succeeds();
        return symbols
            .Output.Split('\n')
            .Concat(RuntimeName().Matches(headers.Output).Select(match => match.Value))
            .Where(name => name is [not '_', ..] and not ("true" or "false"))
            .Distinct();
    }

    private void Compile(string schema)
    {
        var compilation = Source.Accept(schema, HeadersOnly);
        CCompiler.Write(compilation, _folder.Root);
        var each = compilation
            .Files.Where(file => !file.IsRuntime && file.Role != FileRole.Other)
            .Select(file => _folder[file.Path]);

        Assert.Empty(new CCompiler("cc").Run(["-fsyntax-only", "-I", _folder.Root, .. each]).Succeeds().Error);
    }
}
