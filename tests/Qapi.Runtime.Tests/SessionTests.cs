using System.Globalization;
using System.Text;
using Xunit.Abstractions;

namespace Qapi.Runtime.Tests;

/// <summary>The tests of sessions that need a process of their own.</summary>
public sealed class SessionTests(ITestOutputHelper output) : IDisposable
{
    private const int Small = 4096;
    private const int Mebibyte = 1 << 20;
    private const string Negotiate = "{'execute':'qmp_capabilities','arguments':{'enable':['oob']}}";
    private const string Ping = "{'execute':'ping'}";
    private const string Refused = "y were waiting before it";
    private const string TooWide = "f memory for one message";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("gcc", "-fsanitize=address")]
    [InlineData("clang", "-O2")]
    public void Each_coroutine_sees_its_own_session(string compiler, string flag) =>
        Assert.Equal(
            "before:a before:b before:c outside:none after:a reply:a after:b after:c reply:c outside:none ",
            Command.Run(Build(new CCompiler(compiler, flag), "coroutines.c")).Succeeds().Output
        );

    [SkippableFact]
    public void A_result_of_each_kind_is_written_as_the_handler_gave_it()
    {
        (string Type, string C, string Value, string Json)[] results =
        [
            ("int8", "int8_t", "-8", "-8"),
            ("int16", "int16_t", "-300", "-300"),
            ("int32", "int32_t", "-70000", "-70000"),
            ("int64", "int64_t", "INT64_MIN", "-9223372036854775808"),
            ("uint8", "uint8_t", "200", "200"),
            ("uint16", "uint16_t", "60000", "60000"),
            ("uint32", "uint32_t", "UINT32_MAX", "4294967295"),
            ("uint64", "uint64_t", "UINT64_MAX", "18446744073709551615"),
            ("size", "uint64_t", "UINT64_MAX", "18446744073709551615"),
            ("number", "double", "0.5", "0.5"),
            ("bool", "bool", "true", "true"),
            ("str", "char *", "qapi_strdup(\"text\")", "\"text\""),
            ("any", "QObject *", "QOBJECT(qlist_new())", "[]"),
            ("null", "QNull *", "qnull()", "null"),
            ("Side", "Side", "SIDE_RIGHT", "\"right\""),
        ];
        var names = string.Join(", ", results.Select((_, i) => $"'get{i}'"));
        var schema = _folder.Write(
            "schema.json",
            $"{{ 'pragma': {{ 'command-returns-exceptions': [ {names} ] }} }}\n"
                + "{ 'enum': 'Side', 'data': [ 'left', 'right' ] }\n"
                + Each(i => $"{{ 'command': 'get{i}', 'returns': '{results[i].Type}' }}\n")
        );
        var handlers = _folder.Write(
            "results.c",
            "#include \"qapi-commands.h\"\n"
                + Each(i => $"{results[i].C} qmp_get{i}(Error **errp) {{ (void)errp; return {results[i].Value}; }}\n")
        );
        var compiler = CCompiler.Sanitizing("gcc");
        var sources = CCompiler.Generate(schema, _folder.Root, new() { Sockets = true });
        sources.AddRange([handlers, Repository.PathOf("testassets/lights/server/main.c")]);
        var server = new Command(compiler.Link(_folder.Root, "server", compiler.Compile(_folder.Root, sources)))
        {
            Input = Encoding.ASCII.GetBytes(Negotiate + Each(i => $"{{'execute':'get{i}'}}")),
        };

        var replies = server.Run().Succeeds().Output.Split("\r\n")[2..^1];

        Assert.Equal(results.Select(result => $"{{\"return\": {result.Json}}}"), replies);

        string Each(Func<int, string> text) => string.Concat(Enumerable.Range(0, results.Length).Select(text));
    }

    [SkippableFact]
    public void A_session_stays_within_its_bound_of_memory()
    {
        var program = Build(new CCompiler("gcc", "-O1"), "bounded-memory.c");

        // However long a feed is, all of it is served.
        Assert.Equal([(Mebibyte, "byte 1: expected a value")], Serve(Small, Repeat("}", Mebibyte)));
        Assert.Equal([(1_000_001, "return")], Serve(Small, Negotiate + Repeat(Ping, 1_000_000)));

        // Pretty ids, before negotiation: deep, at the last level that has lines, and growing sixfold.
        string[] ids = [Nest(Zeros(2_000_000), 1000), Nest(Zeros(2_000_000), 22), $"'{Repeat("\x7F", 2_000_000)}'"];
        Assert.Equal(
            [(3, "st be 'qmp_capabilities'")],
            Serve(2 * Mebibyte, string.Concat(ids.Select(id => $"{{'execute':'ping','id':{id}}}")))
        );

        // Behind a slow handler, each request gets its result while there is room, and else an error.
        var flood = $"{Negotiate}{{'execute':'slow'}}|{Repeat(Ping, 1_000_000)}";
        Assert.Equal([(1_000_002, "return")], Serve(20 * Mebibyte, flood));
        var runs = Serve(Small, flood + "{'exec-oob':'ping'}");
        Assert.Equal(["return", Refused], runs.Select(run => run.Kind));
        Assert.Equal(1_000_003, runs.Sum(run => run.Count));
        Assert.InRange(runs[0].Count, Mebibyte / 2 / Ping.Length, 2 * Mebibyte / Ping.Length);

        // A client that does not read, while requests of both kinds and events go on.
        runs = Serve(Small, $"{Negotiate}{{'execute':'pause'}}|{Repeat(Ping + "{'exec-oob':'ping'}", 200_000)}");
        Assert.Equal(Mebibyte / 4, runs.Where(run => run.Kind is "event" or "lost").Sum(run => run.Count));
        Assert.Equal(400_002, runs.Where(run => run.Kind is "return" or Refused).Sum(run => run.Count));

        // Structs far larger than their text, also through a marshaller of the program's.
        var wide = $"'arguments':{{'wide':[{Repeat("{},", 300_000)}{{}}]}}}}";
        Assert.Equal(
            [(1, "return"), (2, TooWide)],
            Serve(Mebibyte, $"{Negotiate}{{'execute':'slow',{wide}{{'execute':'wrapped',{wide}")
        );

        // Two requests at once with all the structs and values they may have, and more behind them.
        var structs = $"'wide':[{Repeat("{},", 8300)}{{}}]";
        var values = Zeros(Mebibyte - structs.Length - 100);
        var first = $"{{'execute':'slow','arguments':{{{structs},'any':{values}}}}}";
        var second = $"{{'exec-oob':'slow','arguments':{{{structs},'any':{values}}}}}";
        var faulty = $"{{'exec-oob':'slow','arguments':{{{structs},'numbers':{values},'x':1}}}}";
        Assert.Equal(
            [(1, "return"), (1, "rameter 'x' is not known"), (5, "return")],
            Serve(Mebibyte, $"{Negotiate}{first}|{faulty}{second}|{first}{first}{second}")
        );

        List<(int Count, string Kind)> Serve(int size, string input)
        {
            var command = new Command(program, $"{size}") { Input = Encoding.ASCII.GetBytes(input) };
            var outcome = command.Run().Succeeds();
            output.WriteLine($"max_message_size {size}: {outcome.Error.Trim()}");
            return
            [
                .. from line in outcome.Output.Split('\n')[1..^1]
                let words = line.Split(' ', 2)
                select (int.Parse(words[0], CultureInfo.InvariantCulture), words[1]),
            ];
        }
    }

    private static string Repeat(string text, int times) => new StringBuilder().Insert(0, text, times).ToString();

    private static string Nest(string value, int levels) => Repeat("[", levels) + value + Repeat("]", levels);

    /// <summary>The densest array that has about so many bytes.</summary>
    private static string Zeros(int bytes) => $"[{Repeat("0,", bytes / 2)}0]";

    private string Build(CCompiler compiler, string main)
    {
        var sources = CCompiler.Generate(Repository.Everything, _folder.Root);
        sources.AddRange([TestServer.CFile("handlers.c"), TestServer.CFile(main)]);
        return compiler.Link(_folder.Root, "program", compiler.Compile(_folder.Root, sources));
    }
}
