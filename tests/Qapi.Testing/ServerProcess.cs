using System.Diagnostics;
using System.Net.Sockets;

namespace Qapi.Testing;

/// <summary>A real server on a Unix socket in a folder of its own. It is killed in the end.</summary>
public sealed class ServerProcess : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Process _process;

    /// <param name="start">Gives the command, from the socket's path.</param>
    /// <param name="awaitReadiness">Gets the first connection, and returns when others may follow.</param>
    private ServerProcess(Func<string, Command> start, Action<Socket>? awaitReadiness = null)
    {
        _process = start(SocketPath).Start();
        if (
            !SpinWait.SpinUntil(() => _process.HasExited || Probe(awaitReadiness), TimeSpan.FromMinutes(1))
            || _process.HasExited
        )
        {
            _process.Kill();
            throw new InvalidOperationException("The server did not start: " + _process.StandardError.ReadToEnd());
        }
    }

    public int Id => _process.Id;

    public string SocketPath => _folder["socket"];

    public UnixDomainSocketEndPoint EndPoint => new(SocketPath);

    public static ServerProcess OfQemu(params string[] more) =>
        new(path => Qemu.WithMonitor($"unix:{path},server=on,wait=on", more), Negotiate);

    /// <summary>The agent would obey shutdown and exec on this machine, so all is blocked but what is listed.</summary>
    public static ServerProcess OfAgent(params string[] allowed) =>
        new(path =>
        {
            var agent = Tools.Require("qemu-ga");
            var all = Command
                .Run(agent, "--block-rpcs=help")
                .Succeeds()
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            Tools.Require(
                all.Contains("guest-shutdown"),
                "qemu-ga does not list its commands, so they cannot be blocked"
            );
            var folder = Path.GetDirectoryName(path)!;
            return new Command(
                agent,
                "--method=unix-listen",
                "--path=" + path,
                "--statedir=" + folder,
                $"--pidfile={folder}/pid",
                $"--logfile={folder}/log",
                "--block-rpcs=" + string.Join(',', all.Except(allowed))
            )
            {
                Environment = { ["QGA_CONF"] = folder + "/no.conf" },
            };
        });

    public bool Exits() => _process.WaitForExit(TimeSpan.FromMinutes(1));

    /// <summary>Ends it as a crash would, with no last word.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    /// <param name="name">Such as "TERM" or "STOP".</param>
    public void Signal(string name) => Command.Run(Tools.Require("kill"), "-" + name, $"{_process.Id}").Succeeds();

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        _folder.Dispose();
    }

    /// <summary>QEMU 7.2 may never answer a connection that comes while it sets its monitor up.</summary>
    private static void Negotiate(Socket first)
    {
        first.ReceiveTimeout = 60_000;
        using var client = new RawClient(first);
        client.Negotiate();
    }

    private bool Probe(Action<Socket>? awaitReadiness)
    {
        using var probe = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            probe.Connect(EndPoint);
            awaitReadiness?.Invoke(probe);
            return true;
        }
        catch (Exception e) when (e is SocketException or IOException)
        {
            return false;
        }
    }
}
