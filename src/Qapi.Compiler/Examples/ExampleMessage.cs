using Qapi.Compiler.Syntax.Json;

namespace Qapi.Compiler.Examples;

/// <summary>What follows an arrow in a doc comment.</summary>
internal sealed class ExampleMessage(bool isSent, JsonValue? json)
{
    public bool IsSent { get; } = isSent;

    /// <summary>Null if it could not be read.</summary>
    public JsonValue? Json { get; } = json;

    public bool IsReply => !IsSent && Json is not null && Json["event"] is null && Json["QMP"] is null;

    /// <summary>A request's reply, or a reply's request, if the comment shows it.</summary>
    public ExampleMessage? Partner { get; set; }
}
