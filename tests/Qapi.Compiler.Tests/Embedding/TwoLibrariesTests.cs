namespace Qapi.Compiler.Tests;

/// <summary>Two libraries in one process, each with a struct Status and a command query-status.</summary>
public sealed class TwoLibrariesTests : IDisposable
{
    private const string Command = "{ 'command': 'query-status', 'returns': 'Status' }";
    private const string Rpm = "{ 'struct': 'Status', 'data': { 'rpm': 'int' } }";
    private const string Name = "{ 'struct': 'Status', 'data': { 'name': 'str' } }";
    private const string Outer = "{ 'struct': 'Status', 'data': { 'in': [ 'Inner' ], '*again': 'Status' } }";
    private const string Conditional =
        "{ 'struct': 'Inner', 'data': { 'x': { 'type': 'str', 'if': 'IN_b' }, 'y': 'int' } }";

    private const string Handler = """
        #include "qapi/qapi.h"
        #include "@-qapi-commands.h"
        Status *qmp_query_status(Error **errp) { return QAPI_FROM_JSON(Status, ANSWER, errp); }
        """;

    private const string Ask = """
        #include <stdio.h>
        #include "@-qapi-init-commands.h"
        #include "@-qapi-visit.h"
        void ask_@(void);
        void ask_@(void)
        {
            QmpCommandList commands;
            Status *status;
            @_qmp_init_marshal(&commands);
            QDict *reply = qmp_dispatch(&commands, qobject_from_json("{'execute':'query-status'}", NULL), false);
            visit_type_Status(qobject_input_visitor_new(qdict_get(reply, "return")), NULL, &status, &error_abort);
            puts(QAPI_TO_JSON(Status, status));
            qapi_free_Status(status);
        }
        """;

    private const string Main = "void ask_a(void); void ask_b(void); int main(void) { ask_a(); ask_b(); }";

    private const string Loader = """
        #include <dlfcn.h>
        static void (*find(void *library, const char *name))(void)
        {
            union { void *data; void (*code)(void); } found = { dlsym(library, name) };
            return found.code;
        }
        int main(int count, char **words)
        {
            int mode = RTLD_NOW | (count > 3 ? RTLD_GLOBAL : RTLD_LOCAL);
            void *a = dlopen(words[1], mode), *b = dlopen(words[2], mode);
            find(a, "ask_a")();
            find(b, "ask_b")();
            return !find(b, "visit_type_Status") || find(a, "qapi_free_Status") == find(b, "qapi_free_Status");
        }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("gcc", Rpm, "{'rpm':1}", Name, "{'name':'fan'}")]
    [InlineData("clang", Rpm, "{'rpm':1}", Rpm, "{'rpm':2}")]
    [InlineData("gcc", Outer + Conditional, "{'in':[{'y':1}]}", Outer + Conditional, "{'in':[{'x':'z','y':2}]}")]
    public void Each_uses_its_own_types_and_handlers(string cc, string a, string answerA, string b, string answerB)
    {
        var compiler = new CCompiler(cc, "-fPIC", "-Wno-newline-eof");
        Build(compiler, "a", a, answerA);
        Build(compiler, "b", b, answerB);
        var main = _folder.Write("main.c", Main);
        var loader = compiler.Link(_folder.Root, "loader", [_folder.Write("loader.c", Loader), "-ldl"]);
        string[][] orders =
        [
            ["a.a", "b.a"],
            ["b.a", "a.a"],
            ["a.so", "b.so"],
            ["b.so", "a.so"],
            ["a.so", "b.a"],
        ];

        List<string> outputs =
        [
            .. orders.Select(order =>
                Run(compiler.Link(_folder.Root, "app", [main, .. order.Select(f => _folder[f])]))
            ),
            Run(loader, _folder["a.so"], _folder["b.so"]),
            Run(loader, _folder["a.so"], _folder["b.so"], "global"),
        ];

        var expected = $"{answerA}\n{answerB}\n".Replace('\'', '"');
        Assert.All(outputs, output => Assert.Equal(expected, output.Replace(" ", "")));
    }

    [Theory]
    [InlineData("{ 'enum': 'Inner', 'data': [ 'b', 'a' ] }", false)]
    [InlineData("{ 'enum': 'Inner', 'data': [ 'a', { 'name': 'b', 'if': 'B' } ] }", false)]
    [InlineData("{ 'struct': 'Inner', 'data': { 'a': 'Status' } }", false)]
    [InlineData("{ 'enum': 'Inner', 'data': [ 'a', 'b' ] } { 'struct': 'User', 'data': { 's': 'Status' } }", true)]
    public void Under_one_prefix_a_symbol_follows_all_that_its_type_reaches_and_no_more(string inner, bool isSame) =>
        Assert.Equal(
            isSame,
            SymbolOfStatus(inner + Outer) == SymbolOfStatus(Outer + "{'enum':'Inner','data':['a','b']}")
        );

    [Fact]
    public void A_circle_of_types_has_the_same_symbols_in_any_order()
    {
        const string Inner = "{ 'struct': 'Inner', 'data': { '*up': 'Status', 'leaf': 'Leaf' } }";
        const string Leaf = "{ 'struct': 'Leaf', 'data': { 'n': 'int' } }";

        Assert.Equal(SymbolOfStatus(Outer + Inner + Leaf), SymbolOfStatus(Leaf + Inner + Outer));
        Assert.NotEqual(
            SymbolOfStatus(Inner + Outer + Leaf),
            SymbolOfStatus(Inner + Outer + Leaf.Replace("int", "str"))
        );
    }

    private static string SymbolOfStatus(string schema) =>
        Source
            .Accept(schema)
            .TextOf("qapi-types.h")
            .Split('\n')
            .Single(line => line.StartsWith("#define visit_type_Status ", StringComparison.Ordinal));

    private static string Run(string program, params string[] arguments) =>
        Testing.Command.Run(program, arguments).Succeeds().Output;

    private void Build(CCompiler compiler, string name, string types, string answer)
    {
        var output = Source.Accept(types + Command, new() { Prefix = name + "-" });
        var sources = CCompiler.Write(output, _folder[name]);
        sources.Add(_folder.Write($"{name}/handler.c", Handler.Replace("@", name).Replace("ANSWER", $"\"{answer}\"")));
        sources.Add(_folder.Write($"{name}/ask.c", Ask.Replace("@", name)));
        var objects = sources.ConvertAll(source => source + ".o");
        sources
            .AsParallel()
            .ForAll(each =>
                compiler.Run("-DIN_" + name, "-I", _folder[name], "-c", each, "-o", each + ".o").Succeeds()
            );
        Run(Tools.Require("ar"), ["rcs", _folder[name + ".a"], .. objects]);
        compiler.Link(_folder.Root, name + ".so", ["-shared", .. objects]);
    }
}
