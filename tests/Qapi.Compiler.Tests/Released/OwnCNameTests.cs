using Qapi.Compiler.Emit.C.Linking;

namespace Qapi.Compiler.Tests;

/// <summary>C programs of 0.1.0 that have their own use for names that the runtime has gained since.</summary>
public sealed class OwnCNameTests : IDisposable
{
    private const string Cure = "QAPI_NAMES_OF_0_1";

    private const string Schema = """
        { 'struct': 'Lamp', 'data': { 'name': 'str' } }
        { 'command': 'light', 'data': 'Lamp', 'returns': 'Lamp' }
        { 'command': 'break', 'data': { '*error-vprepend': 'str' } }
        """;

    private const string Headers = """
        #include "qapi-commands.h"
        #include "qapi-init-commands.h"
        #include "qapi-visit.h"
        #include "qapi/qapi.h"

        """;

    private const string Server = """
        #include <stdio.h>
        #include <stdlib.h>
        Lamp *qmp_light(const char *name, Error **errp)
        {
            Lamp lamp = { qapi_strdup(name) }, *copy = QAPI_CLONE(Lamp, &lamp);
            (void)errp;
            free(lamp.name);
            return copy;
        }
        void qmp_q_break(const char *how, Error **errp)
        {
            (void)how;
            error_set(errp, "Dark", "broken");
            error_prepend(errp, "it is ");
        }
        static void say(void *opaque, const char *bytes, size_t size)
        {
            fwrite(bytes, 1, size, opaque);
        }
        int main(void)
        {
            static const char requests[] =
                "{'execute': 'light', 'arguments': {'name': 'desk'}} {'execute': 'break'}";
            QmpCommandList commands;
            QapiSession *session;
            qmp_init_marshal(&commands);
            session = qapi_session_new(&(QapiSessionOptions){
                .commands = &commands, .send = say, .opaque = stdout, .guest_agent = true });
            qapi_session_feed(session, requests, sizeof(requests) - 1);
            qapi_session_free(session);
            return 0;
        }

        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("gcc", false, "")]
    [InlineData("clang", true, "own_")]
    public void With_the_macro_every_newer_name_is_the_programs(string compiler, bool unity, string symbolPrefix)
    {
        var sources = Generate(
            new()
            {
                Unity = unity,
                SymbolPrefix = symbolPrefix,
                Sockets = unity,
                Client = unity,
            }
        );
        var own = string.Concat(NewerNames.All.Select(name => $"int {name} = 1;\n"));
        var declared = own.Replace("int ", "extern int ").Replace(" = 1", "");

        AssertServes(
            new(compiler, "-D" + Cure),
            [.. sources, _folder.Write("main.c", declared + Headers + own + Server)]
        );
    }

    [SkippableTheory]
    [InlineData("gcc")]
    [InlineData("clang")]
    public void Without_it_the_compiler_shows_the_cure_for_each(string compiler)
    {
        Generate(new());

        Assert.All(NewerNames.All.AsParallel().Select(Clash), clash => Assert.Contains(Cure, clash));

        string Clash(string name)
        {
            var own = NewerNames.IsMacro(name) ? $"#define {name} 1\n" : $"int {name};\n";
            var source = _folder.Write(name + ".c", "#include \"qapi/qapi.h\"\n" + own);
            return new CCompiler(compiler).Run("-fsyntax-only", "-I", _folder.Root, source).Fails().Error;
        }
    }

    [SkippableFact]
    public void The_programs_own_copies_of_QEMUs_helpers_need_no_macro()
    {
        string[] helpers =
        [
            "error_setg_file_open",
            "error_vprepend",
            "error_propagate_prepend",
            "qobject_from_jsonf",
            "qobject_from_vjsonf_nofail",
            "qdict_from_jsonf_nofail",
        ];
        var own = helpers.Select(name => $"void {name}(void);\nvoid {name}(void) {{ abort(); }}\n");

        AssertServes(
            new("cc"),
            [
                .. Generate(new()),
                _folder.Write("main.c", Headers + Server),
                _folder.Write("own.c", "#include <stdlib.h>\n" + string.Concat(own)),
            ]
        );
    }

    private List<string> Generate(CompilerOptions options) =>
        CCompiler.Write(Source.Accept(Schema, options), _folder.Root);

    private void AssertServes(CCompiler compiler, List<string> sources)
    {
        var program = compiler.Link(_folder.Root, "server", compiler.Compile(_folder.Root, sources));

        Assert.Equal(
            """
            {"return": {"name": "desk"}}
            {"error": {"class": "Dark", "desc": "it is broken"}}

            """,
            Command.Run(program).Succeeds().Output.ReplaceLineEndings("\n")
        );
    }
}
