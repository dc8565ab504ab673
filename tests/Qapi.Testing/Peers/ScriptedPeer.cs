using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Qapi.Testing;

/// <summary>
/// Plays the peer of a <see cref="PeerCase"/> for one client. It reacts to requests, and so does not mind how often a
/// client synchronises. A reaction is text with single quotes and a byte per character, and these marks:
/// <list type="table">
/// <item><term>(answer)</term><description>The right reply to the request</description></item>
/// <item><term>(id)</term><description>The request's id as a further member, if it has one</description></item>
/// <item><term>(number)</term><description>The request's argument</description></item>
/// <item><term>(pause)</term><description>The client gets time to act on the text so far</description></item>
/// <item><term>(later)</term><description>The rest is written when the next request has come</description></item>
/// <item><term>(die)</term><description>Nothing more is answered, and the socket stays open</description></item>
/// <item><term>(stop reading)</term><description>The client's writes fail from now on</description></item>
/// <item><term>(hang up)</term><description>The client reads the end of its input</description></item>
/// <item><term>(reset)</term><description>The socket is closed with input unread</description></item>
/// <item><term>(never)</term><description>The client must not send this request</description></item>
/// </list>
/// </summary>
public sealed partial class ScriptedPeer : IDisposable
{
    private const string Synchronize = "guest-sync-delimited";

    private readonly TempFolder _folder = new();
    private readonly Socket _listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly PeerCase _case;
    private readonly Task _playing;
    private readonly List<string> _faults = [];
    private Socket? _client;
    private int _nextStep;
    private string _held = "";
    private bool _isDead;

    private ScriptedPeer(PeerCase peerCase)
    {
        _case = peerCase;
        _listener.Bind(new UnixDomainSocketEndPoint(SocketPath));
        _listener.Listen();
        _playing = Task.Factory.StartNew(Play, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private string SocketPath => _folder["socket"];

    /// <summary>Gives the client's outcomes, and after them any request that it should not have sent.</summary>
    public static async Task<List<string>> MeetAsync(PeerCase row, PeerClient client)
    {
        using var peer = new ScriptedPeer(row);
        var outcomes = await client(row, peer.SocketPath);
        await peer._playing.WaitAsync(TimeSpan.FromMinutes(1));
        return [.. outcomes, .. peer._faults];
    }

    public void Dispose()
    {
        _client?.Dispose();
        _listener.Dispose();
        _folder.Dispose();
    }

    private void Play()
    {
        var client = _client = _listener.Accept();
        try
        {
            Perform(client, _case.Opening);
            var isInsideRequest = _case.IsInsideRequest;
            while (ReadLine(client) is { } line)
            {
                var resets = line.StartsWith('\u00FF');
                isInsideRequest &= !resets;
                if (!isInsideRequest)
                {
                    React(client, JsonNode.Parse(line.TrimStart('\u00FF'))!, resets);
                }
            }
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            // One side has closed the connection.
        }
    }

    private void React(Socket client, JsonNode request, bool resets)
    {
        var command = (string)request["execute"]!;
        var number = request["arguments"]?["id"]?.ToJsonString();
        var reaction = command is Synchronize or "qmp_capabilities" ? NextHandshake() : ReactionToCall(request);
        if (_case.RefusesIds && request["id"] is not null)
        {
            reaction = "{'error': {'class': 'UnexpectedId', 'desc': ''}}\n";
        }

        // A real agent complains of the byte that resets its parser.
        var text = _held + (resets ? "{'error': {'class': 'StrayByte', 'desc': ''}}\n" : "");
        text += reaction
            .Replace("(answer)", (command == Synchronize ? "\u00FF" : "") + $"{{'return': {number ?? "{}"}(id)}}\n")
            .Replace("(id)", request["id"] is { } id ? ", 'id': " + id.ToJsonString() : "")
            .Replace("(number)", number);
        _held = "";
        Perform(client, _isDead ? "" : text);
    }

    private string NextHandshake() =>
        _case.Steps.ElementAtOrDefault(_nextStep) is null or PeerCall ? "(answer)" : _case.Steps[_nextStep++].Reaction;

    private string ReactionToCall(JsonNode request)
    {
        var call = _case.Calls[(int)request["arguments"]!["id"]! - 1];
        var place = Array.FindIndex(_case.Steps, step => ReferenceEquals(step, call));
        if (place < _nextStep || call.Reaction == "(never)")
        {
            _faults.Add(request.ToJsonString());
        }

        _nextStep = place + 1;
        return call.Reaction;
    }

    private void Perform(Socket client, string text)
    {
        var parts = Mark().Split(text);
        for (var i = 0; i < parts.Length; i++)
        {
            switch (parts[i])
            {
                case "(pause)":
                    Thread.Sleep(100);
                    break;
                case "(later)":
                    _held = string.Concat(parts[(i + 1)..]);
                    return;
                case "(die)":
                    _isDead = true;
                    break;
                case "(stop reading)":
                    client.Shutdown(SocketShutdown.Receive);
                    break;
                case "(hang up)":
                    client.Shutdown(SocketShutdown.Send);
                    _isDead = true;
                    break;
                case "(reset)":
                    client.Poll(TimeSpan.FromMilliseconds(200), SelectMode.SelectRead);
                    client.Close(timeout: 0);
                    return;
                case not ("" or "(never)"):
                    Write(client, parts[i]);
                    break;
            }
        }
    }

    private void Write(Socket client, string text)
    {
        var bytes = Encoding.Latin1.GetBytes(text.Replace('\'', '"'));
        foreach (var piece in bytes.Chunk(_case.Trickles ? 1 : bytes.Length))
        {
            client.Send(piece);
            Thread.Sleep(_case.Trickles ? 1 : 0);
        }
    }

    /// <summary>Reads no further than the line, so that a reset finds the next one unread.</summary>
    private static string? ReadLine(Socket client)
    {
        var (line, next) = (new StringBuilder(), new byte[1]);
        while (client.Receive(next) > 0)
        {
            if (next[0] == '\n')
            {
                return line.ToString();
            }

            line.Append((char)next[0]);
        }

        return null;
    }

    [GeneratedRegex(@"(\([a-z ]+\))")]
    private static partial Regex Mark();
}
