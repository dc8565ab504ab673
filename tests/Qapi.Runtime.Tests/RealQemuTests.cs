using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Qapi.Runtime.Tests;

/// <summary>Compares our server with the installed QEMU.</summary>
public sealed partial class RealQemuTests
{
    private const string Negotiate = "{'execute':'qmp_capabilities'}";
    private const string NegotiateOob = "{'execute':'qmp_capabilities','arguments':{'enable':['oob']}}";

    // Each character is a byte. Both servers have query-commands, which cannot run out of band.
    private static readonly string[] Requests =
    [
        "{'execute':'query-commands'}",
        "{'execute':'query-commands','arguments':{},'id':{'a':[1,null]}}",
        "{'execute':'nope','id':null}",
        "{'execute':'query-commands','arguments':{'x':1},'id':1.5}",
        "{'execute':'query-commands','arguments':[],'id':1}",
        "{'execute':'query-commands','arguments':null}",
        "{'execute':'query-commands','more':1,'id':2}",
        "{'execute':1,'id':3}",
        "{'id':18446744073709551615}",
        "{}",
        "[]",
        "[{}]",
        "null",
        "'text'",
        "true false",
        "12 -0.5e3 ",
        "{'execute':''}",
        "{'exec-oob':'query-commands','id':4}",
        "{'exec-oob':'nope','id':5}",
        "{'exec-oob':'nope'}",
        "{'exec-oob':7,'id':6}",
        "{'execute':'query-commands','exec-oob':'nope','id':7}",
        "{'execute':'qmp_capabilities','id':8}",
        "{'execute':'qmp_capabilities','arguments':{'enable':['nope']}}",
        "{'execute':'qmp_capabilities','arguments':{'enable':'oob'}}",
        "{'id':1,'id':2}",
        "{'id':1,}",
        "{'id' 1}",
        "{1:2}",
        "{,}",
        "[1,]",
        "}",
        "]",
        "{]",
        "[}",
        ":",
        ",",
        "{'id':01}",
        "{'id':1.}",
        "{'id':-}",
        "{'id':1e}",
        "{'id':+1}",
        "{'id':nul}",
        "{'id':True}",
        "{'id':%d}",
        "@",
        "{'id': @ 1}",
        "{'id':'a\nb'}",
        "{'id':'a\tb'}",
        "{'id':\u0001}",
        "{'id':'\\q'}",
        "{'id':'\\u12'}",
        "{'id':'\\ud800'}",
        "{'id':'\\ud83d\\ude00\\u0000\\'\\/'}",
        "{'id':'\\uffff'}",
        "{'id':'\u00C3\u00A9'}",
        "{'id':'\u00C3'}",
        "{'id':'\u00C0\u00AF'}",
        "{'id':'\u00C0\u0080'}",
        "{'id':'\u007F'}",
        "{'id':\u00FF",
        "{'id':'\u00FE'}",
        "{'id':1}{'id':2}",
        "\r\n\t {\n'id'\n:\n9\n}\n",
        "{'id':'unfinished",
        "{'id':[[[",
        "/* note */{'id':10}",
        "\u00EF\u00BB\u00BF{'id':11}",
        "{'id':" + new string('[', 1023) + new string(']', 1023) + "}",
        $"{{'id':'{new string('x', 20_000)}'}}",
    ];

    [SkippableTheory]
    [InlineData("")]
    [InlineData(Negotiate)]
    [InlineData(NegotiateOob)]
    public void Odd_requests_get_the_same_kinds_of_reply_classes_and_ids(string opening)
    {
        var requests = Requests
            .Where(request => opening.Length > 0 || !request.Contains("'id':8", StringComparison.Ordinal))
            .ToList();
        using var qemu = new Conversation(Qemu.WithMonitor("stdio"));
        using var ours = new Conversation(new Command(TestServer.Program));

        Assert.All(requests.Prepend(opening), request =>
        {
            var (expected, actual) = (qemu.Ask(request).Select(Kind), ours.Ask(request).Select(Kind));

            // An out-of-band reply may overtake another.
            Assert.Equal(
                $"{request} {string.Join(' ', expected.Order())}",
                $"{request} {string.Join(' ', actual.Order())}"
            );
        });
    }

    [SkippableFact]
    public void Introspection_agrees_with_QEMU_7_2_given_its_conditions()
    {
        var schema = Tools.QemuSchema("7.2");
        using var qemu = new Conversation(Qemu.WithMonitor("stdio"));
        var replies = qemu.Ask(Negotiate + "{'execute':'query-qmp-schema'}");
        var version = replies[0]["QMP"]!["version"]!["qemu"]!;
        Skip.If($"{version["major"]}.{version["minor"]}" != "7.2", "the installed QEMU is not 7.2");
        var real = replies[2]["return"]!.AsArray();

        using var folder = new TempFolder();
        var compiler = new CCompiler("cc");
        var sources = CCompiler.Generate(schema, folder.Root);
        var runtime = compiler.Compile(
            folder.Root,
            sources.Where(source =>
                source.Contains("/qapi/", StringComparison.Ordinal)
                || source.Contains("builtin", StringComparison.Ordinal)
            )
        );

        // QEMU does not tell its conditions. One holds if something that QEMU has goes without it.
        var symbols = Symbol()
            .Matches(folder.Read("qapi-introspect.c"))
            .Select(match => "-D" + match.Groups[1].Value)
            .Distinct()
            .ToList();
        var realFacts = Facts(real);
        var defined = symbols.ToList();
        var ours = Introspect(defined);
        foreach (var symbol in symbols)
        {
            var without = Introspect(defined.Except([symbol]));
            if (Facts(without).IsSupersetOf(realFacts))
            {
                defined.Remove(symbol);
                ours = without;
            }
        }

        Assert.InRange(real.Count, 1000, 2000);
        Assert.Equal(Canonical(real), Canonical(ours));

        JsonArray Introspect(IEnumerable<string> defines) =>
            JsonNode
                .Parse(
                    Command
                        .Run(
                            compiler.Link(
                                folder.Root,
                                "print",
                                [
                                    .. defines,
                                    folder["qapi-introspect.c"],
                                    TestServer.CFile("print-schema.c"),
                                    .. runtime,
                                ]
                            )
                        )
                        .Succeeds()
                        .Output
                )!
                .AsArray();
    }

    private static string Kind(JsonObject reply) =>
        (reply["error"]?["class"]?.ToString() ?? (reply.ContainsKey("return") ? "return" : "greeting"))
        + (reply.ContainsKey("id") ? "#" + reply["id"]?.ToJsonString(new() { MaxDepth = 2000 }) : "");

    /// <summary>Each entity's name with each of its parts.</summary>
    private static HashSet<string> Facts(JsonArray entities) =>
        [
            .. entities.SelectMany(entity =>
                entity!
                    .AsObject()
                    .SelectMany(pair =>
                        pair.Value is JsonArray items
                            ? items.Select(item => $"{entity["name"]} {pair.Key} {Sorted(item)}")
                            : [$"{entity["name"]} {pair.Key} {pair.Value}"]
                    )
            ),
        ];

    private static IEnumerable<string> Canonical(JsonArray entities) =>
        entities.Select(Sorted).Order(StringComparer.Ordinal);

    private static string Sorted(JsonNode? node) =>
        node switch
        {
            JsonObject members =>
                $"{{{string.Join(',', members.Select(pair => $"{pair.Key}:{Sorted(pair.Value)}").Order(StringComparer.Ordinal))}}}",
            JsonArray items => $"[{string.Join(',', items.Select(Sorted))}]",
            _ => $"{node}",
        };

    [GeneratedRegex(@"defined\((\w+)\)")]
    private static partial Regex Symbol();

    private sealed class Conversation(Command server) : IDisposable
    {
        private readonly System.Diagnostics.Process _process = server.Start();

        /// <summary>All that comes before the reply to a marker, which follows a byte that resets the parser.</summary>
        public List<JsonObject> Ask(string request)
        {
            _process.StandardInput.BaseStream.Write(
                Encoding.Latin1.GetBytes(request + "\u00FF\n{'execute':'marker','id':'marker'}\n")
            );
            _process.StandardInput.BaseStream.Flush();
            var replies = new List<JsonObject>();
            while (true)
            {
                var line = _process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1)).Result;
                if (line!.Contains("\"id\": \"marker\"", StringComparison.Ordinal))
                {
                    return replies;
                }

                replies.Add(JsonNode.Parse(line, documentOptions: new() { MaxDepth = 2000 })!.AsObject());
            }
        }

        public void Dispose()
        {
            _process.Kill();
            _process.Dispose();
        }
    }
}
