namespace Qapi.Compiler.Tests;

/// <summary>The C in the docs. Examples that need Qt or Windows' headers are with the tests of those.</summary>
public sealed class CExampleTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData(Shown.StandIn)]
    [InlineData("10.2")]
    public void The_clients_examples_compile_with_the_item_that_is_shown(string release)
    {
        var options = Shown.Options("docs/c-client.md");
        var agent = Page.Example("docs/c-client.md#the-guest-agent", "c");

        CCompiler.Generate(Shown.QemuSchema(release), _folder.Root, options);
        Check([
            "#define CONFIG_POSIX\n",
            .. Page.Examples("docs/c-client.md", "c").Except([agent]),
            Function("void readme(void)", "README.md#a-client-in-c"),
        ]);

        CCompiler.Generate(Shown.QemuSchema(release, "qga"), _folder.Root, options with { Only = [] });
        Check(Include("qapi-client.h"), agent);
    }

    [SkippableFact]
    public void The_servers_fragments_compile()
    {
        CCompiler.Generate(Repository.Lights, _folder.Root, new() { Sockets = true });

        Check(
            Include("qapi-commands.h"),
            Include("qapi-init-commands.h"),
            Function("void readme(QmpCommandList commands, QapiServer *server)", "README.md#a-server-in-c"),
            Function("void later(Lamp *lamp, Error *err)", "docs/c-server.md#later-replies"),
            Page.Example("docs/c-daemon.md#slow-commands-and-threads", "c"),
            Function("void loop(QapiServer *server)", "docs/c-daemon.md#your-own-loop")
        );
    }

    [Fact]
    public void The_handlers_are_declared_as_shown()
    {
        var header = Compilation.Run(Repository.Lights, new()).TextOf("qapi-commands.h");

        Assert.All(Page.Example("docs/generated-c.md", "c").TrimEnd().Split('\n'), line =>
            Assert.Contains($"\n{line.Split(';')[0]};", header)
        );
    }

    [SkippableFact]
    public void The_runtimes_examples_run_and_leak_nothing()
    {
        var examples = Page.Examples("docs/c-runtime.md", "c").Select(example => $"{{\n{example}}}\n");
        var main = $"#include <stdlib.h>\n{Include("qapi-visit.h")}int main(void)\n{{\n{string.Concat(examples)}}}\n";
        var sources = CCompiler.Generate(Repository.Lights, _folder.Root, new() { Server = false, Unity = true });

        var program = new CCompiler("gcc", "-fsanitize=leak").Link(
            _folder.Root,
            "examples",
            [.. sources, _folder.Write("main.c", main)]
        );

        Assert.Empty(Command.Run(program).Succeeds().Text);
    }

    private static string Include(string header) => $"#include \"{header}\"\n";

    private static string Function(string head, string address) => $"{head}\n{{\n{Page.Example(address, "c")}}}\n";

    private void Check(params string[] parts) =>
        new CCompiler("gcc", "-fsyntax-only", "-Wno-missing-prototypes", "-Wno-unused", "-Wno-unused-parameter")
            .Run("-I", _folder.Root, _folder.Write("examples.c", string.Concat(parts)))
            .Succeeds();
}
