using Microsoft.CodeAnalysis;
using Qapi.Client;
using Qapi.Client.Testing;

namespace Qapi.Compiler.Tests;

/// <summary>
/// Commands whose methods have the names of Qapi.Client's own. The oracle is the same call on a QapiConnection, which
/// the library's methods do not extend, and which so means what it meant in 0.2.0.
/// </summary>
public sealed class RivalMethodTests
{
    private const string Types = """
        { 'struct': 'Box', 'data': { 'size': 'int' } } { 'enum': 'Mode', 'data': [ 'on' ] }
        { 'alternate': 'Ref', 'data': { 'name': 'str', 'box': 'Box' } }
        """;

    private static readonly string[] Firsts =
    [
        "",
        "\"a\"",
        "null!",
        "default!",
        "[\"a\"]",
        "new[] { \"a\" }",
        "new() { Size = 1 }",
        "jobId: \"a\"",
        "jobIds: [\"a\"]",
    ];

    private static readonly string[] Seconds =
    [
        "",
        "null!",
        "default!",
        "true",
        "\"b\"",
        "new() { Size = 2 }",
        "options: null",
        "options: \"c\"",
    ];

    private static readonly string[] Thirds = ["", "token", "default!", "cancellationToken: token"];

    [Theory]
    [InlineData("attach-job", "'data': { 'id': 'str' }")]
    [InlineData("attach-job", "'data': { 'job-id': 'str', '*force': 'bool' }, 'returns': 'Box'")]
    [InlineData("attach-job", "'data': { 'job-id': 'Ref', 'box': 'Box' }, 'features': [ 'deprecated' ]")]
    [InlineData("attach-job", "'data': { '*name': 'str', '*job-id': 'str', '*options': 'str' }")]
    [InlineData("attach-job", "'data': { 'id': 'any', '*value': 'any', '*options': 'str' }")]
    [InlineData("attach-job", "'data': 'Box'")]
    [InlineData("try-attach-job", "'data': { 'id': 'str', 'mode': 'Mode' }")]
    [InlineData("try-attach-job", "'data': { 'id': 'str' }, 'allow-oob': true")]
    [InlineData("try-attach-job", "'data': { 'id': 'str' }, 'gen': false")]
    [InlineData("attach-jobs", "'data': { 'job-ids': [ 'str' ], '*options': 'Box' }")]
    [InlineData("attach-jobs", "'data': { '*ids': 'any' }")]
    [InlineData("attach-migration", "'returns': 'Box'")]
    [InlineData("attach-migration", "'data': 'Box'")]
    [InlineData("attach-migration", "'data': { '*uri': 'str', '*options': 'Box' }")]
    [InlineData("start-job", "'data': { 'id': 'str', '*start': 'bool', '*box': 'Box' }")]
    [InlineData("start-jobs", "'data': { 'ids': [ 'str' ], '*box': 'Box' }")]
    [InlineData("start-migration", "'data': 'Box'")]
    [InlineData("start-migration", "'data': { '*uri': 'str', '*live': 'bool' }")]
    public async Task A_call_that_compiled_still_runs_the_command(string name, string definition)
    {
        var generated = Source.Accept($"{Types} {{ 'command': '{name}', {definition} }}", Roslyn.Options);
        var method = Emit.CSharp.CSharpNames.Pascal(name) + "Async";
        List<string> calls =
        [
            .. (
                from first in Firsts
                from second in Seconds
                from third in Thirds
                select $"{method}({string.Join(", ", new[] { first, second, third }.Where(each => each != ""))})"
            ).Distinct(),
        ];
        var refused = Roslyn
            .Create(generated, [Program(calls.Select(call => "((QapiConnection)qemu)." + call))])
            .GetDiagnostics()
            .Where(found => found is { Severity: DiagnosticSeverity.Error, Location.SourceTree.FilePath: "" })
            .Select(found => found.Location.GetLineSpan().StartLinePosition.Line - 1)
            .ToHashSet();
        calls = [.. calls.Where((_, line) => !refused.Contains(line))];

        var program = Program(calls.SelectMany(call => new[] { "((QapiConnection)qemu)." + call, "qemu." + call }));
        var pairs = (Func<QmpConnection, CancellationToken, Task>[])
            Roslyn.Load(generated, program).GetType("User")!.GetField("Calls")!.GetValue(null)!;

        Assert.InRange(calls.Count, 3, 300);
        foreach (var (call, pair) in calls.Zip(pairs.Chunk(2)))
        {
            Assert.Equal((call, await OutcomeAsync(name, pair[0])), (call, await OutcomeAsync(name, pair[1])));
        }
    }

    [Fact]
    public void A_call_that_only_fits_the_librarys_method_reaches_it() =>
        Roslyn.Check(
            Source.Accept("{ 'command': 'attach-job', 'data': { 'id': 'str', 'size': 'int' } }", Roslyn.Options),
            """
            using Generated; using Qapi.Client;
            static class User
            {
                static object[] Use(QmpConnection qemu) =>
                [
                    qemu.AttachJobAsync("a").Result, qemu.AttachJobAsync("a", null, default).Result,
                    qemu.AttachJobAsync("a", new QmpJobOptions()).Result,
                ];
            }
            """
        );

    /// <summary>The first call is on the second line, and each has a line of its own.</summary>
    private static string Program(IEnumerable<string> calls) =>
        "using System; using System.Threading; using System.Threading.Tasks; using Generated; using Qapi.Client; "
        + "[Obsolete] public static class User { "
        + "public static Func<QmpConnection, CancellationToken, Task>[] Calls = [\n"
        + string.Concat(calls.Select(call => $"(qemu, token) => {call},\n"))
        + "]; }";

    /// <summary>What the server gets, and how the call ends without and with a cancelled token.</summary>
    private static async Task<string> OutcomeAsync(string name, Func<QmpConnection, CancellationToken, Task> call)
    {
        using var server = new FakeQmpServer();
        server.On(name);
        await using var qemu = await server.ConnectAsync();
        var plain = await Record.ExceptionAsync(() => call(qemu, CancellationToken.None));
        var sent = string.Join(' ', server.Requests);
        var cancelled = await Record.ExceptionAsync(() => call(qemu, new CancellationToken(canceled: true)));
        return $"{sent}; {plain?.GetType().Name}; {cancelled is OperationCanceledException}";
    }
}
