using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Qapi.Client.Tests;

/// <summary>A real QEMU with a second monitor, on which a test asks for the truth without the library.</summary>
internal sealed class Machine : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly RawClient _witness;
    private readonly List<JsonNode> _events = [];

    public Machine(params string[] more)
    {
        Process = ServerProcess.OfQemu(["-qmp", $"unix:{_folder["witness"]},server=on,wait=off", .. more]);
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        socket.ReceiveTimeout = 60_000;
        socket.Connect(new UnixDomainSocketEndPoint(_folder["witness"]));
        _witness = new RawClient(socket).Negotiate();
    }

    public static TimeSpan Brief => TimeSpan.FromMilliseconds(20);

    public ServerProcess Process { get; }

    public EndPoint EndPoint => Process.EndPoint;

    /// <summary>A machine with a controller for disks, which never runs.</summary>
    public static Machine WithBus() => new("-M", "pc", "-m", "16", "-S", "-device", "virtio-scsi");

    public static Machine WithDisks(params string[] names)
    {
        var machine = new Machine();
        machine.AddDisks(names);
        return machine;
    }

    public static Func<CancellationToken, Task> Send(QapiConnection qemu, string command, string arguments = "") =>
        token => qemu.ExecuteAsync(command, JsonNode.Parse($"{{{arguments}}}".Replace('\'', '"'))!.AsObject(), token);

    public string PathOf(string name) => _folder[name];

    public Task<QmpConnection> ConnectAsync(QapiConnectionOptions? options = null) =>
        QmpConnection.ConnectAsync(EndPoint, options);

    /// <summary>Runs a command on the second monitor. The arguments may have single quotes.</summary>
    public JsonNode Ask(string command, string arguments = "")
    {
        lock (_events)
        {
            _witness.Send(RawClient.Request(command, arguments));
            JsonNode message;
            while ((message = _witness.Read())["event"] is not null)
            {
                _events.Add(message);
            }

            return message["return"] ?? throw new InvalidDataException($"{command}: {message.ToJsonString()}");
        }
    }

    /// <summary>The data of all events of a name so far.</summary>
    public List<JsonNode> Events(string name)
    {
        lock (_events)
        {
            Ask("query-status");
            return [.. _events.Where(heard => (string?)heard["event"] == name).Select(heard => heard["data"]!)];
        }
    }

    public JsonNode? Job(string id) => Ask("query-jobs").AsArray().SingleOrDefault(job => (string?)job!["id"] == id);

    public string? JobStatus(string id) => (string?)Job(id)?["status"];

    public string? StatusOf(string query) => (string?)Ask(query)["status"];

    public static async Task UntilAsync(Func<bool> holds)
    {
        using var patience = new CancellationTokenSource(Peer.Patience);
        while (!holds())
        {
            await Task.Delay(5, patience.Token);
        }
    }

    public void AddDisks(params string[] names) =>
        Array.ForEach(names, name => Ask("blockdev-add", $"'driver':'null-co','node-name':'{name}','size':4194304"));

    /// <summary>An empty qcow2 image, of the size of the other disks.</summary>
    public async Task AddImageAsync(QmpConnection qemu, string name, string more = "")
    {
        var file = $"'file':{{'driver':'file','filename':'{_folder.Write(name, "")}'}}";
        await qemu.RunJobToEndAsync(
            "format",
            Send(qemu, "blockdev-create", $"'job-id':'format','options':{{'driver':'qcow2','size':4194304,{file}}}")
        );
        Ask("blockdev-add", $"'driver':'qcow2','node-name':'{name}',{file}{more}");
    }

    /// <summary>A disk on which writes, or only the first, fail for lack of space.</summary>
    public void AddFullDisk(string name, bool once = false) =>
        Ask(
            "blockdev-add",
            $$"""
            'driver':'raw', 'node-name':'{{name}}',
            'file':{'driver':'blkdebug', 'image':{'driver':'null-co','size':4194304},
                    'inject-error':[{'event':'write_aio','errno':28,'once':{{(once ? "true" : "false")}}}]}
            """
        );

    /// <summary>Gives a disk the bitmap "changes", and then a change.</summary>
    public void Dirty(string disk)
    {
        Ask("block-dirty-bitmap-add", $"'node':'{disk}','name':'changes'");
        Ask("human-monitor-command", $"""  'command-line':'qemu-io {disk} "write 0 64k"' """);
    }

    public bool IsDirty(string disk) =>
        Ask("query-named-block-nodes").AsArray().Single(node => (string?)node!["node-name"] == disk)!["dirty-bitmaps"]!
            .AsArray()
            .Any(bitmap => (string?)bitmap!["name"] == "changes" && (long)bitmap["count"]! > 0);

    public void Plug(string disk) => Ask("device_add", $"'driver':'scsi-hd','id':'drive','drive':'{disk}'");

    /// <summary>The node that the plugged disk uses.</summary>
    public string? PluggedNode => (string?)Ask("query-block")[0]!["inserted"]!["node-name"];

    public void Enable(string capability, bool state = true) =>
        Ask(
            "migrate-set-capabilities",
            $"'capabilities':[{{'capability':'{capability}','state':{(state ? "true" : "false")}}}]"
        );

    public void Dispose()
    {
        _witness.Dispose();
        Process.Dispose();
        _folder.Dispose();
    }
}
