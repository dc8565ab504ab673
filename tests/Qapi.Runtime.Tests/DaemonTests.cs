using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Qapi.Compiler;

namespace Qapi.Runtime.Tests;

/// <summary>The socket server, through daemon/daemon.c.</summary>
public sealed class DaemonTests : IDisposable
{
    private static readonly Lazy<string> WithAddressChecks = new(() => Build("asan", CCompiler.Sanitizing("gcc")));

    private readonly TempFolder _folder = new();

    private string SocketFile => _folder["qmp"];

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("address", "run")]
    [InlineData("thread", "own-loop")]
    public void Two_hundred_clients_get_their_answers_and_all_events_from_threads(string sanitizer, string loop)
    {
        var program = sanitizer == "thread" ? Build("tsan", new("gcc", "-g", "-fsanitize=thread")) : null;
        using var daemon = Start(loop: loop, program: program);
        var peers = Enumerable.Range(0, 200).Select(_ => RawClient.Of(daemon)).ToList();
        var events = peers.ConvertAll(_ => new List<JsonNode>());

        for (var i = 0; i < peers.Count; i++)
        {
            peers[i].Send(RawClient.Request("square", $"'n':{i}") + RawClient.Request("pad", $"'size':{i}"));
        }

        for (var i = 0; i < peers.Count; i++)
        {
            Assert.Equal(i * i, (int)peers[i].Result(events[i]));
            Assert.Contains(events[i], data => (int)data["n"]! == i);
            Assert.Equal(i, ((string)peers[i].Result(events[i])!).Length);
        }

        foreach (var (peer, seen) in peers.Zip(events))
        {
            peer.Send(RawClient.Request("count-gone"));
            peer.Result(seen);
            Assert.Equal(Enumerable.Range(0, 200), seen.Select(data => (int)data["n"]!).Order());
        }

        daemon.Terminate();
        Assert.False(File.Exists(SocketFile));
        peers.ForEach(peer => peer.Dispose());
    }

    [SkippableFact]
    public void Clients_that_stall_hold_nobody_up_and_are_dropped_once_they_lose_events()
    {
        using var daemon = Start();
        using RawClient deaf = RawClient.Of(daemon),
            mute = RawClient.Of(daemon),
            other = RawClient.Of(daemon);
        mute.Send("{'execute':'pa");

        // The server stops reading, so these cannot all be sent.
        var request = Encoding.ASCII.GetBytes(RawClient.Request("pad", "'size':10000"));
        deaf.Socket.SendTimeout = 500;
        Assert.Throws<SocketException>(() => Enumerable.Range(0, 1_000_000).Sum(_ => deaf.Socket.Send(request)));
        Assert.Equal(0, (int)other.Call("count-gone"));

        mute.Send("d','arguments':{'size':3000000}}");
        mute.Socket.Shutdown(SocketShutdown.Send);
        Assert.Equal(3_000_000, ((string)mute.Result()!).Length);
        Assert.Equal("", mute.ReadToEnd());

        for (var i = 0; i < 30; i++)
        {
            other.Send(RawClient.Request("shout", "'size':100000"));
            Assert.Equal("SHOUTED", (string?)other.Read()["event"]);
            other.Result();
        }

        Assert.Equal(2, (int)other.Call("count-gone"));
        daemon.Terminate();
    }

    [SkippableFact]
    public void A_client_with_many_commands_takes_turns_with_the_others()
    {
        using var daemon = Start();
        using RawClient greedy = RawClient.Of(daemon),
            other = RawClient.Of(daemon);

        greedy.Send(string.Concat(Enumerable.Repeat("{'execute':'dawdle'}", 800)));
        greedy.Result();

        Assert.InRange((int)other.Call("dawdle")["calls"]!, 2, 800);
        daemon.Terminate();
    }

    [SkippableFact]
    public void A_client_beyond_the_limit_is_told_and_one_that_left_makes_room()
    {
        using var daemon = Start(limit: 1);
        using (var first = RawClient.Of(daemon))
        {
            first.Send(RawClient.Request("linger"));
            first.Read();
            using var second = new RawClient(daemon.Connect());
            Assert.Contains("too many clients", second.ReadToEnd());

            // A process that another test is just starting may hold a copy of the socket.
            first.Socket.Shutdown(System.Net.Sockets.SocketShutdown.Both);
        }

        using var third = RawClient.Of(daemon);
        Assert.Equal("[0,200,400,600]", third.Call("shuffle", "'delays':[600,0,400,200]").ToJsonString());
        third.Call("quit");
        daemon.EndsCleanly();
    }

    [SkippableFact]
    public void Without_descriptors_a_client_waits_until_another_leaves()
    {
        var command = new Command(
            "sh",
            "-c",
            "ulimit -n 16; exec \"$@\"",
            "sh",
            WithAddressChecks.Value,
            "unix:" + SocketFile,
            "0",
            "run"
        );
        using var daemon = new Daemon(command, new UnixDomainSocketEndPoint(SocketFile));
        var peers = Enumerable.Range(0, 20).Select(_ => new RawClient(daemon.Connect())).ToList();

        peers[0].Negotiate();
        Assert.False(peers[^1].Socket.Poll(TimeSpan.FromMilliseconds(200), SelectMode.SelectRead));
        peers[..^1].ForEach(peer => peer.Dispose());

        using var last = peers[^1].Negotiate();
        daemon.Terminate();
    }

    [SkippableFact]
    public void A_stop_gives_up_on_replies_that_do_not_come_and_cancels_timers()
    {
        using var daemon = Start();
        using RawClient first = RawClient.Of(daemon),
            second = RawClient.Of(daemon);
        second.Send(RawClient.Request("shuffle", "'delays':[4000000000]"));
        first.Send(RawClient.Request("linger"));
        first.Read();

        daemon.Terminate();

        Assert.Equal("", first.ReadToEnd());
    }

    [SkippableFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_socket_is_its_owners_and_replaces_only_a_stale_one()
    {
        _folder.Write("file", "mine");
        Assert.Contains("a file has that name", Refusal("unix:" + _folder["file"]));
        Assert.Equal("mine", _folder.Read("file"));

        using (var killed = Start())
        {
            using var peer = RawClient.Of(killed);
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(SocketFile));
            Assert.Contains("the socket is in use", Refusal("unix:" + SocketFile));
        }

        Assert.True(File.Exists(SocketFile));
        using var first = Start();
        RawClient.Of(first).Dispose();
        File.Delete(SocketFile);
        using var second = Start();
        RawClient.Of(second).Dispose();

        first.Terminate();
        Assert.True(File.Exists(SocketFile));
        second.Terminate();
        Assert.False(File.Exists(SocketFile));
    }

    [SkippableFact]
    public void TCP_without_a_host_is_loopback_and_bad_addresses_are_explained()
    {
        var port = Daemon.FreePort();
        using var daemon = new Daemon(new(WithAddressChecks.Value, $"tcp::{port.Port}", "0", "run"), port);
        using var peer = RawClient.Of(daemon);

        var listeners = System
            .Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties()
            .GetActiveTcpListeners();
        Assert.Equal([port], listeners.Where(each => each.Port == port.Port));
        Assert.Contains("in use", Refusal($"tcp:127.0.0.1:{port.Port}"));
        Assert.Contains("is none of unix:PATH", Refusal("qmp.sock"));
        Assert.Contains("port from 0 to 65535", Refusal("tcp:65536"));
        Assert.Contains("needs a host like", Refusal("tcp:::1:80"));
        Assert.Contains("needs a path of 1 to", Refusal("unix:" + new string('x', 200)));
        daemon.Terminate();
    }

    [SkippableFact]
    public void Closed_standard_output_ends_the_server_without_a_signal()
    {
        const string Script = "set -o pipefail; env --default-signal=PIPE \"$0\" stdio 0 run | head -c 6";
        var requests = RawClient.Request("qmp_capabilities") + RawClient.Request("pad", "'size':3000000");
        var command = new Command(Tools.Require("bash"), "-c", Script, WithAddressChecks.Value)
        {
            Input = Encoding.ASCII.GetBytes(requests),
        };

        Assert.Equal("{\"QMP\"", command.Run().Succeeds().Text);
    }

    private static string Build(string name, CCompiler compiler)
    {
        var (home, folder) = (
            Repository.PathOf("tests/Qapi.Runtime.Tests/daemon"),
            Repository.FreshFolder("daemon-" + name)
        );
        var options = new CompilerOptions
        {
            Sockets = true,
            Unity = true,
            SymbolPrefix = "own_",
        };
        var sources = CCompiler.Generate(home + "/qapi-schema.json", folder, options);
        return compiler.Link(folder, "daemon", [.. sources, home + "/daemon.c", "-pthread"]);
    }

    private static string Refusal(string address) =>
        Command.Run(WithAddressChecks.Value, address, "0", "run").Fails().Error;

    private Daemon Start(int limit = 0, string loop = "run", string? program = null) =>
        new(
            new Command(program ?? WithAddressChecks.Value, "unix:" + SocketFile, $"{limit}", loop),
            new UnixDomainSocketEndPoint(SocketFile)
        );
}
