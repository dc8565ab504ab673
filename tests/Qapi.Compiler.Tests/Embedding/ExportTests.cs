namespace Qapi.Compiler.Tests;

/// <summary>A library with a schema and the runtime, and a program that has a schema of its own.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Expected = """{"on":true} {"names":["a"],"kind":"qnum","n":1} 1 1""";

    private const string UsesLibrary = """
        #include <stdio.h>
        #include "qapi/qapi.h"
        #include "qapi-visit.h"
        void use_library(void);
        void use_library(void)
        {
            Lamp *lamp;
            visit_type_Lamp(qobject_input_visitor_new(qobject_from_json("{'on':true}", NULL)), 0, &lamp, &error_abort);
            printf("%s", QAPI_TO_JSON(Lamp, lamp));
            qapi_free_Lamp(lamp);
        }
        """;

    private const string Main = """
        #include <stdio.h>
        #include "app-qapi-commands.h"
        #include "app-qapi-init-commands.h"
        void use_library(void);
        static int calls;
        void qmp_go(Error **errp) { calls += errp != NULL; }
        int main(void)
        {
            QmpCommandList commands;
            Room *room = QAPI_FROM_JSON(Room, "{'names':['a'],'kind':'qnum','n':1}", &error_abort);
            use_library();
            app_qmp_init_marshal(&commands);
            qmp_dispatch(&commands, qobject_from_json("{'execute':'go'}", NULL), false);
            printf(" %s %d %d", QAPI_TO_JSON(Room, room), calls, QType_str(room->kind)[0] == 'q');
        }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void A_library_with_hidden_visibility_serves_a_program()
    {
        const string Visible = "__attribute__((visibility(\"default\")))";

        var program = Build("cc", "lib.so", "app", Visible, Visible, "-fPIC", "-fvisibility=hidden");

        Assert.Equal(Expected, Compact(Command.Run(program).Succeeds().Output));
        var exported = Command.Run(Tools.Require("nm"), "-D", "-j", _folder["lib.so"]).Succeeds().Output.Split('\n');
        Assert.Contains("qapi_free_Lamp", exported);
    }

    [SkippableFact]
    public void A_DLL_serves_a_program_as_Wine_has_it()
    {
        var (wine, server) = (Tools.Require("wine"), Tools.Require("wineserver"));
        var environment = new Dictionary<string, string>
        {
            ["WINEPREFIX"] = _folder["wine"],
            ["WINEDEBUG"] = "-all",
            ["WINEDLLOVERRIDES"] = "mscoree,mshtml=",
        };

        // MinGW's linker would otherwise make up for a missing dllimport, which Microsoft's does not.
        var program = Build(
            "x86_64-w64-mingw32-gcc",
            "lib.dll",
            "app.exe",
            "__declspec(dllexport)",
            "__declspec(dllimport)",
            "-static",
            "-Wl,--disable-auto-import"
        );
        var outcome = new Command(wine, program) { Environment = environment }.Run();
        new Command(server, "--wait") { Environment = environment }.Run();

        Assert.Equal(Expected, Compact(outcome.Succeeds().Output));
    }

    private static string Compact(string json) => json.Replace(": ", ":").Replace(", ", ",");

    private string Build(string cc, string library, string program, string export, string import, params string[] flags)
    {
        var inLibrary = CCompiler.Write(
            Source.Accept("{ 'struct': 'Lamp', 'data': { 'on': 'bool' } }", new() { Server = false }),
            _folder["lib"]
        );
        var inProgram = CCompiler.Write(
            Source.Accept(
                "{ 'struct': 'Room', 'data': { 'names': [ 'str' ], 'kind': 'QType', 'n': 'int' } } { 'command': 'go' }",
                new() { Prefix = "app-", Runtime = CRuntime.External }
            ),
            _folder["own"]
        );
        new CCompiler(cc, [.. flags, "-DQAPI_EXPORT=" + export]).Link(
            _folder["lib"],
            _folder[library],
            ["-shared", .. inLibrary]
        );
        var user = new CCompiler(cc, [.. flags, "-DQAPI_EXPORT=" + import]).Compile(
            _folder["lib"],
            [_folder.Write("user.c", UsesLibrary)]
        );
        return new CCompiler(cc, [.. flags, "-DQAPI_RUNTIME_EXPORT=" + import]).Link(
            _folder["own"],
            _folder[program],
            [_folder.Write("main.c", Main), .. inProgram, .. user, _folder[library]]
        );
    }
}
