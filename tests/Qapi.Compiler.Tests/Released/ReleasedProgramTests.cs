namespace Qapi.Compiler.Tests;

/// <summary>The programs here are the sample and the manual's examples of 0.1.0. They must not change.</summary>
public sealed class ReleasedProgramTests
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    [Theory]
    [InlineData("sample", "Sample", "Task<int>")]
    [InlineData("manual", "App", "Task")]
    public void A_program_for_the_first_release_compiles(string name, string space, string result)
    {
        var stem = Repository.PathOf("tests/Qapi.Compiler.Tests/Released/" + name);

        // The check builds a library, so the top-level statements go into a method.
        var parts = File.ReadAllText(stem + ".cs.txt").ReplaceLineEndings("\n").Split("\n\n", 2);
        var program = $$"""
            {{parts[0]}}
            static class Program
            {
                static async {{result}} Run(string[] args, CancellationToken cancellation)
                {
                    #pragma warning disable CS8321 // An example declares a function, and does not call it.
                    {{parts[1]}}
                }
            }
            """;

        Roslyn.Check(
            Compilation.Run(stem + ".json", Roslyn.Options with { Namespace = space }),
            ImplicitUsings,
            program
        );
    }

    [Fact]
    public void A_command_keeps_its_name_when_connections_gain_a_method() =>
        Roslyn.Check(
            Source.Accept(
                """
                { 'command': 'subscribe' } { 'command': 'with-files' } { 'command': 'with-timeout' }
                { 'command': 'listen' } { 'command': 'get-server-schema' }
                """,
                Roslyn.Options
            ),
            ImplicitUsings,
            """
            using Generated;
            static class User
            {
                static Task[] Use(Qapi.Client.QmpConnection qemu) =>
                [
                    qemu.SubscribeAsync(), qemu.WithFilesAsync(), qemu.WithTimeoutAsync(), qemu.ListenAsync(),
                    QapiCommands.GetServerSchemaAsync(qemu),
                ];
            }
            """
        );
}
