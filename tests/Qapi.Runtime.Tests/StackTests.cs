using System.Text;

namespace Qapi.Runtime.Tests;

public sealed class StackTests
{
    [SkippableFact]
    public void Any_depth_is_served_or_refused_on_a_small_stack_without_optimization()
    {
        const int Limit = 5000;
        using var folder = new TempFolder();
        var compiler = new CCompiler("gcc", "-O0", "-pthread", $"-DQAPI_MAX_NESTING={Limit}");
        var sources = CCompiler.Generate(Repository.Everything, folder.Root);
        sources.AddRange([TestServer.CFile("handlers.c"), TestServer.CFile("small-stack.c")]);
        var program = compiler.Link(folder.Root, "program", compiler.Compile(folder.Root, sources));
        string[] served =
        [
            $"{{\"anything\": [{Nest("[", "", "]", Limit - 3)}]}}",
            $"{{\"ref\": {Nest("{\"form\": \"group\", \"shapes\": [", "", "]}", (Limit / 2) - 1)}}}",
            Nest("{\"inner\": ", "{}", "}", Limit - 2),
        ];
        string[] refused = [Nest("{\"inner\": ", "7", "}", Limit - 1), Nest("{\"inner\": ", "{}", "}", Limit - 1)];
        var requests = refused.Concat(served).Select(value => $"\n{{\"execute\": \"echo\", \"arguments\": {value}}}");
        var input = Encoding.ASCII.GetBytes("{\"execute\": \"qmp_capabilities\"}" + string.Concat(requests));

        var replies = new Command(program) { Input = input }.Run().Succeeds().Output.Split("\r\n")[2..^1];

        Assert.Contains("is a number, but must be an object", replies[0]);
        Assert.Contains($"past the limit of {Limit} levels", replies[1]);
        Assert.Equal(served.Select(value => $"{{\"return\": {value}}}"), replies[2..]);

        static string Nest(string open, string middle, string close, int times) =>
            string.Concat(Enumerable.Repeat(open, times).Append(middle).Concat(Enumerable.Repeat(close, times)));
    }
}
