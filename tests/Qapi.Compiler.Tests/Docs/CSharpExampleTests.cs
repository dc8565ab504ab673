using System.Text.RegularExpressions;

namespace Qapi.Compiler.Tests;

/// <summary>The C# in the docs.</summary>
public sealed partial class CSharpExampleTests
{
    private const string Usings =
        "using System.Net.Sockets; using System.Text.Json; using Qapi.Client; using Qapi.Client.Testing; using App;";

    [SkippableTheory]
    [InlineData(Shown.StandIn)]
    [InlineData("10.2")]
    public void Every_example_compiles(string release)
    {
        var options = Roslyn.Options with
        {
            Namespace = "App",
            Documentation = false,
            Only = ["query-status", "blockdev-add", "blockdev-backup", "stop", "quit", "STOP"],
        };
        string[] pages =
        [
            "README.md",
            "docs/csharp.md",
            "docs/csharp-json.md",
            "docs/csharp-log.md",
            "docs/csharp-connections.md",
            "docs/csharp-reconnecting.md",
            "docs/csharp-automation.md",
            "docs/csharp-jobs.md",
        ];

        Roslyn.Check(
            Compilation.Run(Shown.QemuSchema(release), options),
            [.. pages.SelectMany(page => Page.Examples(page, "csharp")).Select(InMethod)]
        );
    }

    [Fact]
    public async Task The_schema_with_secrets_gives_the_line_that_is_shown()
    {
        const string Program = """
            using System; using System.Collections.Generic; using System.Threading.Tasks;
            using Generated; using Microsoft.Extensions.Logging;
            public class User : List<string>, ILogger
            {
                public IDisposable? BeginScope<T>(T state) where T : notnull => null;
                public bool IsEnabled(LogLevel level) => true;
                public void Log<T>(LogLevel level, EventId id, T state, Exception? e, Func<T, Exception?, string> f) =>
                    Add(f(state, e));

                public static async Task<string> Run()
                {
                    var log = new User();
                    using var server = new Qapi.Client.Testing.FakeQmpServer();
                    server.On("door-open");
                    await using var qemu = await server.ConnectAsync(new() { Logger = log });
                    await qemu.DoorOpenAsync("front", new() { Digits = "1234" }, "sesame");
                    return log[^2];
                }
            }
            """;
        var schema = Source.Accept(Page.Example("docs/csharp-log.md", "qapi"), Roslyn.Options);

        var line = await (Task<string>)
            Roslyn.Load(schema, Program).GetType("User")!.GetMethod("Run")!.Invoke(null, null)!;

        Assert.Equal(Page.Example("docs/csharp-log.md", "text").TrimEnd(), line[..line.LastIndexOf(':')] + ":7}");
    }

    /// <summary>An example that shows its using directives gets no more than a new project's implicit ones.</summary>
    private static string InMethod(string example) =>
        $$"""
            using System; using System.Threading; using System.Threading.Tasks;
            {{(Directives().Match(example) is { Success: true } own ? own.Value : Usings)}}
            file abstract class Example
            {
                protected abstract Qapi.Client.QmpConnection qemu { get; }
                protected abstract App.StatusInfo status { get; }
                protected abstract CancellationToken cancellation { get; }

                async Task Run()
                {
                    #pragma warning disable CS8321 // An example declares a function, and does not call it.
                    {{Directives().Replace(example, "")}}
                }
            }
            """;

    [GeneratedRegex(@"\A(using [\w.]+;.*\n)+")]
    private static partial Regex Directives();
}
