using System.Text.RegularExpressions;

namespace Qapi.Compiler.Tests;

/// <summary>The C# in the docs.</summary>
public sealed partial class CSharpExampleTests
{
    private const string Usings = "using System.Net.Sockets; using Qapi.Client; using Qapi.Client.Testing; using App;";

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
            "docs/csharp-connections.md",
            "docs/csharp-reconnecting.md",
            "docs/csharp-automation.md",
        ];

        Roslyn.Check(
            Compilation.Run(Shown.QemuSchema(release), options),
            [.. pages.SelectMany(page => Page.Examples(page, "csharp")).Select(InMethod)]
        );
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
