using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Qapi.Testing;

/// <summary>A client that does only what a test tells it, and so can stall.</summary>
public sealed class RawClient(Socket socket) : IDisposable
{
    private readonly StreamReader _reader = new(new NetworkStream(socket, ownsSocket: true));

    public Socket Socket => socket;

    public static RawClient Of(Daemon daemon) => new RawClient(daemon.Connect()).Negotiate();

    public static string Request(string name, string arguments = "") =>
        $"{{'execute':'{name}','arguments':{{{arguments}}}}}";

    public RawClient Negotiate()
    {
        _ = Read()["QMP"] ?? throw new InvalidDataException("The first message is no greeting.");
        Call("qmp_capabilities");
        return this;
    }

    public void Send(string text) => socket.Send(Encoding.UTF8.GetBytes(text));

    public JsonNode Read() => JsonNode.Parse(_reader.ReadLine() ?? throw new EndOfStreamException())!;

    public string ReadToEnd() => _reader.ReadToEnd();

    /// <summary>The next result. Events before it go into the list, if there is one.</summary>
    public JsonNode Result(List<JsonNode>? events = null)
    {
        JsonNode message;
        while ((message = Read())["event"] is not null)
        {
            events?.Add(message["data"]!);
        }

        return message["return"] ?? throw new InvalidDataException(message.ToJsonString());
    }

    public JsonNode Call(string name, string arguments = "")
    {
        Send(Request(name, arguments));
        return Result();
    }

    public void Dispose() => _reader.Dispose();
}
