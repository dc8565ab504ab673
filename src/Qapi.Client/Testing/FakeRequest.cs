using System.Text;
using System.Text.Json;

namespace Qapi.Client.Testing;

/// <summary>A command that a fake server has received.</summary>
public sealed class FakeRequest
{
    private readonly JsonElement? _id;

    internal FakeRequest(JsonElement message, MemoryPipe client)
    {
        IsOutOfBand = message.Member("exec-oob") is not null;
        Command = message.TextOf(IsOutOfBand ? "exec-oob" : "execute") ?? "";
        Arguments = message.Member("arguments") ?? JsonElement.Parse("{}");
        _id = message.Member("id");
        Client = client;
    }

    /// <summary>The command's name.</summary>
    public string Command { get; }

    /// <summary>The arguments, or an empty object.</summary>
    public JsonElement Arguments { get; }

    /// <summary>Whether it came as "exec-oob".</summary>
    public bool IsOutOfBand { get; }

    internal MemoryPipe Client { get; }

    internal bool IsAnswered { get; set; }

    /// <summary>Reads the arguments as a generated type, such as that of a boxed command.</summary>
    public T ArgumentsAs<T>()
        where T : IQapiValue<T> => QapiJson.Read<T>(Arguments);

    /// <summary>The name, and the arguments if there are any.</summary>
    public override string ToString() => Arguments.GetPropertyCount() == 0 ? Command : $"{Command} {Arguments}";

    internal void Return(string json) => Answer("return", json);

    internal void Fail(string errorClass, string description) =>
        Answer("error", $$"""{"class":{{FakeJson.Quote(errorClass)}},"desc":{{FakeJson.Quote(description)}}}""");

    private void Answer(string member, string json)
    {
        IsAnswered = true;
        var id = _id is { } value ? ",\"id\":" + value.GetRawText() : "";
        Client.SendToClient(Encoding.UTF8.GetBytes($"{{\"{member}\":{json}{id}}}\r\n"));
    }
}
