namespace Qapi.Compiler.Tests;

public sealed class GuestAgentExampleTests
{
    [SkippableTheory]
    [InlineData(Shown.StandIn)]
    [InlineData("10.2")]
    public void The_examples_compile_as_one_program(string release)
    {
        var options = Roslyn.Options with { Namespace = "App", Documentation = false, Only = ["guest-ping"] };

        Roslyn.Check(
            Compilation.Run(Shown.QemuSchema(release, "qga"), options),
            $$"""
            using System; using System.IO; using System.Net.Sockets; using Qapi.Client; using App;
            file static class Example
            {
                public static async System.Threading.Tasks.Task Run()
                {
                    {{string.Concat(Page.Examples("docs/csharp-guest-agent.md", "csharp"))}}
                }
            }
            """
        );
    }
}
