namespace Qapi.Compiler.Tests;

/// <summary>What the C runtime has only on request.</summary>
public sealed class RuntimePartTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void The_runtime_has_only_the_parts_that_are_asked_for(bool sockets, bool client)
    {
        var output = Source.Accept("", new CompilerOptions { Sockets = sockets, Client = client });

        Assert.Equal(sockets || client, output.TextOf("qapi/runtime.c").Contains("<sys/socket.h>"));
        Assert.Equal(sockets, output.TextOf("qapi/runtime.c").Contains("qapi_server_new"));
        Assert.Equal(sockets, output.TextOf("qapi/qapi.h").Contains("\"server.h\""));
        Assert.Equal(sockets, output.Files.Any(file => file.Path == "qapi/server.h"));
    }

    [Fact]
    public void QEMUs_runtime_has_neither()
    {
        var output = Source.Compile(
            "",
            new CompilerOptions
            {
                Sockets = true,
                Client = true,
                Runtime = CRuntime.Qemu,
            }
        );

        Assert.Collection(
            output.Diagnostics,
            error => Assert.Contains("valid Sockets; use the bundled", error.Message),
            error => Assert.Contains("valid Client; use the bundled", error.Message)
        );
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_schema_keeps_a_name_that_a_part_has(bool sockets)
    {
        const string Schema = """
            { 'struct': 'QapiServer', 'data': { 'poll': 'int', 'sa_handler': 'int' } }
            { 'enum': 'Sock', 'data': [ 'stream', 'cloexec' ] }
            { 'command': 'listen', 'returns': 'QapiServer' }
            """;
        using var folder = new TempFolder();
        var output = Source.Accept(Schema, new CompilerOptions { Sockets = sockets, Unity = true });

        new CCompiler("gcc", "-fsyntax-only")
            .Run(["-I", folder.Root, .. CCompiler.Write(output, folder.Root)])
            .Succeeds();
    }

    [Fact]
    public void A_shared_runtime_must_have_the_parts()
    {
        using var folder = new TempFolder();
        var common = folder.Write("common.json", "{ 'enum': 'Side', 'data': [ 'left' ] }");
        var schema = folder.Write("main.json", "{ 'include': 'common.json' }");

        Assert.Contains("valid Sockets; use it for 'common.json' too", Assert.Single(Share(false).Diagnostics).Message);
        Assert.Empty(Share(true).Diagnostics);

        Compilation Share(bool sockets)
        {
            CCompiler.Generate(common, folder["common"], new CompilerOptions { Export = true, Sockets = sockets });
            var manifests = Directory.GetFiles(folder["common"], "*.qapi-manifest");
            return Compilation.Run(schema, new CompilerOptions { Sockets = true, References = manifests });
        }
    }
}
