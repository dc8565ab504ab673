using System.Diagnostics;
using System.Net.Sockets;

namespace Qapi.Client.Tests;

/// <summary>A QEMU that a test can end in any way and start again at the same address, with a second monitor.</summary>
internal sealed class WatchedQemu : IDisposable
{
    public static readonly QapiConnectionOptions Waiting = new()
    {
        WaitForServer = true,
        ConnectTimeout = Peer.Patience,
    };

    private readonly TempFolder _folder = new();
    private Process? _process;

    public string Path => _folder["qmp"];

    public UnixDomainSocketEndPoint EndPoint => new(Path);

    public void Start(params string[] more) => StartWith($"unix:{Path},server=on,wait=on", more);

    public void StartWith(string monitor, params string[] more)
    {
        Kill();
        _process = Qemu.WithMonitor(monitor, ["-qmp", $"unix:{_folder["second"]},server=on,wait=off", .. more]).Start();
    }

    public Task<QmpConnection> SecondMonitorAsync() =>
        QmpConnection.ConnectAsync(new UnixDomainSocketEndPoint(_folder["second"]), Waiting);

    /// <summary>Makes QEMU shut the first monitor's socket, and run on.</summary>
    public static Task CutAsync(QmpConnection second) =>
        second.ExecuteAsync(
            "yank",
            new()
            {
                ["instances"] = System.Text.Json.Nodes.JsonNode.Parse(
                    """[{"type": "chardev", "id": "compat_monitor0"}]"""
                ),
            }
        );

    public void Signal(string name) =>
        Command.Run(Tools.Require("bash"), "-c", $"kill -{name} {_process!.Id}").Succeeds();

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }
}
