using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Qapi.Client;

namespace Qapi.Compiler.Tests;

/// <summary>The C# for QEMU's own schemas, where QAPI_QEMU_SCHEMAS says where they are.</summary>
public sealed class QemuSchemaTests
{
    private static readonly ConcurrentDictionary<string, Assembly> Clients = [];

    [SkippableFact]
    public void Every_release_compiles_without_a_warning()
    {
        var schemas = Directory.GetFiles(Tools.QemuSchemas(), "qapi-schema*.json", SearchOption.AllDirectories);

        Assert.NotEmpty(schemas);
        Assert.All(schemas, schema =>
            Roslyn.Check(Compilation.Run(schema, Roslyn.Options with { Dialect = Dialect.Legacy }))
        );
    }

    [SkippableFact]
    public void QEMUs_values_are_read_and_written_back()
    {
        var rows = Tools.QemuValues().Where(row => row is ["json", _, _, "ok", _]).ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            AssertRewrites(TypeNamed(row[1]), row[4], row[4]);

            // Only a server takes single quotes.
            AssertRewrites(
                TypeNamed(row[1]),
                row[2].StartsWith("['", StringComparison.Ordinal) ? row[4] : row[2],
                row[4]
            );
        });
    }

    [SkippableFact]
    public void Exact_reading_gives_QEMUs_verdict_on_each_value()
    {
        // Only a server takes single quotes.
        var rows = Tools.QemuValues().Where(row => row is ["json", _, not ['[', '\'', ..], _, _]).ToList();

        Assert.Contains(rows, row => row[3] == "error");
        Assert.All(rows, row =>
        {
            Exception? refusal = Refusal(TypeNamed(row[1]), row[2]);

            Assert.True(
                row[3] == "ok" ? refusal is null : refusal is QapiFormatException or JsonException,
                $"{refusal}"
            );
            if (row is [.., "error", not "" and var path])
            {
                // QEMU's path starts afresh in an alternate.
                Assert.EndsWith(path, Assert.IsType<QapiFormatException>(refusal).Path);
            }
        });
    }

    [SkippableFact]
    public async Task A_request_is_read_if_the_installed_QEMU_takes_it()
    {
        string[] requests =
        [
            "{'execute':'query-status'}",
            "{'execute':'query-status','arguments':{},'id':[null]}",
            "{'execute':'query-status','arguments':null}",
            "{'execute':'query-status','arguments':[]}",
            "{'execute':'query-status','arguments':{'all':true}}",
            "{'execute':'query-status','argument':{}}",
            "{'execute':'query-status','execute':'query-status'}",
            "{'execute':'query-statu'}",
            "{'execute':1}",
            "{'arguments':{}}",
            "['query-status']",
            "{'exec-oob':'query-yank'}",
            "{'exec-oob':'query-status'}",
            "{'exec-oob':'query-yank','execute':'query-yank'}",
            "{'execute':'blockdev-add'}",
            "{'execute':'blockdev-add','arguments':{'driver':'null-co','node-name':'a','size':512}}",
            "{'execute':'blockdev-add','arguments':{'driver':'null-co','node-name':'b','size':512.0}}",
            "{'execute':'blockdev-add','arguments':{'driver':'null-co','node-name':'c','size':null}}",
            "{'execute':'blockdev-add','arguments':{'driver':'null-co','node-name':'d','filename':'f'}}",
            "{'execute':'block-set-write-threshold','arguments':{'node-name':'a','write-threshold':-1}}",
            "{'execute':'blockdev-add','arguments':{'driver':'null-co','node-name':'f','discard':'unmapp'}}",
            "{'execute':'blockdev-add','arguments':{'driver':'raw','node-name':'g','file':{'driver':'null-co'}}}",
            "{'execute':'blockdev-add','arguments':{'driver':'raw','node-name':'h','file':{'driver':'nul-co'}}}",
            "{'execute':'query-named-block-nodes','arguments':{'flat':true,'flat':true}}",
            "{'execute':'qom-list','arguments':{'path':'/\\uffff'}}",
            "{'execute':'qom-list','arguments':{'path':'/'}}",
            "{'execute':'qom-list'}",
        ];
        var reader = (QapiRequestReader)
            Client("7.2").GetType("Generated.QapiCommands")!.GetProperty("RequestReader")!.GetValue(null)!;
        using var server = ServerProcess.OfQemu();
        foreach (var request in requests.Select(text => text.Replace('\'', '"')))
        {
            // A request that cannot be parsed gets several errors, so each has a connection of its own.
            using var socket = new Socket(server.EndPoint.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
            await socket.ConnectAsync(server.EndPoint);
            using var client = new RawClient(socket);
            client.Read();
            client.Call("qmp_capabilities", "'enable':['oob']");

            client.Send(request);
            var reply = client.Read();
            var refusal = Record.Exception(() => reader.Parse(request));

            Assert.True(
                reply["error"] is null ? refusal is null : refusal is QapiFormatException,
                $"{request} {reply} {refusal}"
            );
        }
    }

    [SkippableTheory]
    [InlineData("7.2")]
    [InlineData("10.2")]
    public async Task A_client_reads_the_installed_QEMUs_reply_to_every_query(string release)
    {
        var queries = Client(release)
            .GetType("Generated.QapiCommands")!
            .GetMethods()
            .Where(method =>
                method.Name.StartsWith("Query", StringComparison.Ordinal)
                && method.GetParameters().Skip(1).All(p => p.IsOptional)
            );
        using var server = ServerProcess.OfQemu(
            "-M",
            "pc",
            "-S",
            "-device",
            "virtio-balloon",
            "-blockdev",
            "null-co,node-name=n",
            "-device",
            "virtio-blk,drive=n"
        );
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        var read = 0;
        foreach (var query in queries)
        {
            var call = (Task)query.Invoke(null, [qemu, .. query.GetParameters().Skip(1).Select(_ => Type.Missing)])!;
            var failure = await Record.ExceptionAsync(() => call);

            // This QEMU lacks some commands, and refuses others for this machine.
            Assert.True(failure is null or QapiCommandException, $"{query.Name}: {failure}");
            read += failure is null ? 1 : 0;
        }

        Assert.InRange(read, 50, 200);
    }

    private static Assembly Client(string release) =>
        Clients.GetOrAdd(release, _ => Roslyn.Load(Compilation.Run(Tools.QemuSchema(release), Roslyn.Options)));

    private static dynamic TypeNamed(string name) =>
        name switch
        {
            [.. var element, 'L', 'i', 's', 't'] => QapiType.ListOf(TypeNamed(element)),
            "str" => QapiType.String,
            "bool" => QapiType.Boolean,
            "number" => QapiType.Double,
            "any" => QapiType.Any,
            "null" => QapiType.Null,
            "int8" => QapiType.SByte,
            "uint8" => QapiType.Byte,
            "int" => QapiType.Int64,
            "size" => QapiType.UInt64,
            [>= 'a', ..] => typeof(QapiType)
                .GetProperty(name, BindingFlags.Public | BindingFlags.Static | BindingFlags.IgnoreCase)!
                .GetValue(null)!,
            _ => typeof(QapiType)
                .GetMethod(nameof(QapiType.Of))!
                .MakeGenericMethod(
                    Client("10.2").GetType("Generated.Qapi" + name)
                        ?? Client("10.2").GetType("Generated." + name, true)!
                )
                .Invoke(null, null)!,
        };

    private static Exception? Refusal<T>(QapiType<T> type, string json) =>
        Record.Exception(() => QapiJson.ParseExact(json, type));

    private static void AssertRewrites<T>(QapiType<T> type, string json, string expected)
    {
        var written = QapiJson.Format(QapiJson.Parse(json, type), type);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), JsonNode.Parse(written)), written);
    }
}
