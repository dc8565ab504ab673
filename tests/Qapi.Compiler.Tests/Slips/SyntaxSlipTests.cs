using Xunit.Abstractions;

namespace Qapi.Compiler.Tests.Slips;

/// <summary>Makes each kind of slip at many places. Each must give one error, close to it.</summary>
public sealed class SyntaxSlipTests(ITestOutputHelper output)
{
    // Matches before "at" in a pattern, so that comments and strings are passed over.
    private const string Code = "#.*|'[^'\n]*'|";
    private const string Strings = "#.*|(?<at>'[^'\n]*')";
    private const string CodeLine = "^(?<at>[ {][^#\n]*\n)";
    private const string DocLine = "^(?<at># .*\n)";
    private const string Definition = @"^(?<at>##\n# @(#?.*\n)+?\{.*\n( .*\n)*)";

    // The last number is how many lines away the error may be.
    private static readonly Dictionary<string, (string Pattern, Func<string, string> Replace, int Lines)> Kinds = new()
    {
        ["dropped opener"] = (Code + @"(?<at>[{\[])", _ => "", 2),
        ["dropped closer"] = (Code + @"(?<at>[}\]])", _ => "", 1),
        ["doubled bracket"] = (Code + @"(?<at>[{}\[\]])", at => at + at, 1),
        ["wrong bracket"] = (Code + @"(?<at>[{}\[\]])", at => $"{"[]{}"["{}[]".IndexOf(at[0])]}", 0),
        ["early brace"] = (Code + "(?<at>,)", _ => " },", 1),
        ["dropped comma"] = (Code + "(?<at>,)", _ => "", 3),
        ["doubled comma"] = (Code + "(?<at>,)", _ => ",,", 0),
        ["semicolon for comma"] = (Code + "(?<at>,)", _ => ";", 0),
        ["colon for comma"] = (Code + "(?<at>,)", _ => ":", 0),
        ["dropped colon"] = (Code + "(?<at>:)", _ => "", 1),
        ["comma for colon"] = (Code + "(?<at>:)", _ => ",", 0),
        ["equals for colon"] = (Code + "(?<at>:)", _ => " =", 0),
        ["dropped first quote"] = (Strings, at => at[1..], 0),
        ["dropped last quote"] = (Strings, at => at[..^1], 0),
        ["doubled quote"] = (Strings, at => at + "'", 0),
        ["no quotes"] = (Strings, at => at[1..^1], 0),
        ["curly last quote"] = (Strings, at => at[..^1] + "’", 0),
        ["file in double quotes"] = (@"\A(?s)(?<at>.*\{ '.*)", at => at.Replace('\'', '"'), 0),
        ["zero-width space in a string"] = (
            @"#.*|'if'.*|'(?<at>)(?:int|str|data|[A-Z][a-z]\w*)'(?!,?\s+#)(?<=[:{] '\w+')",
            _ => "\u200B",
            0
        ),
        ["zero-width space between tokens"] = (Code + "(?<at>[:,{}])", at => at + "\u200B", 0),
        ["Python's literal"] = (Code + "(?<at>true|false)", at => at == "true" ? "True" : "None", 0),
        ["line comments"] = (CodeLine, at => "// it's new\n// { and odd\n" + at, 0),
        ["block comment"] = (CodeLine, at => "/* it's new\n * # and odd\n */\n" + at, 0),
        ["lost #"] = (@"^ *(?<at>#) +\S", _ => "", 0),
        ["file cut short"] = (Code + "[:,](?=(?<at>(?s:.*)))", _ => "", 2),
        ["unfinished definition"] = (Code + @"[:,](?<!^\{ *'\w+' *:)(?=(?<at>.*(\n .*)*)\n\n##)", _ => "", 1),
        ["star outside quotes"] = (@"#.*|(?<at>'\*)", _ => "*'", 0),
        ["array suffix"] = (@"#.*|'returns': (?<at>\[ *'\w+' *\])", at => at[1..^1].Trim() + "[]", 0),
        ["code fence"] = (Definition, at => $"```json\n{at}```\n", 0),
        ["missing include"] = (@"'include': '(?<at>)", _ => "no-", 0),
        ["broken include"] = (@"^\{ (?<at>'include':)", _ => "'import':", 0),
        ["conflict in code"] = (CodeLine, at => $"<<<<<<< HEAD\n{at}=======\n{at}>>>>>>> topic\n", 0),
        ["conflict in a comment"] = (DocLine, at => $"<<<<<<< HEAD\n{at}=======\n{at}>>>>>>> topic\n", 0),
        ["conflict of three"] = (Definition, at => $"<<<<<<< a\n{at}||||||| b\n{at}=======\n{at}>>>>>>> c\n", 0),
        ["diff of a line"] = (CodeLine, at => $"-{at}+{at}", 0),
        ["diff of a comment"] = (DocLine, at => $"-{at}+{at}", 0),
        ["diff of a definition"] = (Definition, at => Marked('+', at), 0),
        ["diff with a header"] = (@"^(?<at>[ {].*\n(.*\n){5})", Hunk, 0),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_slip_in_our_schema_gives_one_error_at_its_place(string kind) => Check(SlipSchema.Own(), kind, 200);

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void A_slip_in_QEMUs_schema_gives_one_error_at_its_place(string kind) =>
        Check(
            SlipSchema.Qemu(),
            kind,
            int.TryParse(Environment.GetEnvironmentVariable("QAPI_SEEDS"), out var count) ? count : 4
        );

    private static string Marked(char mark, string lines) =>
        string.Concat(lines[..^1].Split('\n').Select(line => $"{mark}{line}\n"));

    private static string Hunk(string lines) =>
        $"--- a/x.json\n+++ b/x.json\n@@ -1,6 +1,7 @@ {{ 'a': 'b',\n+# New\n{Marked(' ', lines)}";

    private void Check(SlipSchema schema, string kind, int count)
    {
        var (pattern, replace, lines) = Kinds[kind];
        var results = schema
            .Slips(pattern, replace, count)
            .Select((slip, i) => (Slip: slip, Errors: schema.Check(slip, i % 2 == 0 ? "" : "10.2")))
            .ToList();
        var counts = results.ConvertAll(result => result.Errors.Count);
        output.WriteLine($"{kind}: {counts.Count} slips, {counts.Sum()} errors, at most {counts.Max()}");

        var faults = results
            .Where(result => result.Errors is not [var error] || SlipSchema.Distance(result.Slip, error) > lines)
            .Select(result => schema.Describe(result.Slip, result.Errors))
            .ToList();
        Assert.True(faults.Count == 0, $"{faults.Count} of {results.Count}:\n{string.Join('\n', faults.Take(4))}");
    }
}
