using Qapi.Compiler.Model;
using static Qapi.Compiler.Emit.Html.Elements;

namespace Qapi.Compiler.Emit.Html;

/// <summary>The outline of a command's request and reply, or of an event, as JSON with types for values.</summary>
internal sealed class Synopsis(PartList parts)
{
    private const string NextLine = "\n    ";

    public string Of(Message message)
    {
        var (key, part) = message is Command ? ("execute", "arguments") : ("event", "data");
        var data = message.Data is { } given ? $",\n  \"{part}\": {Value(given.Type, part + ".")}" : "";
        var head = $"{{ \"{key}\": {Span("string", $"\"{message.Name}\"")}{data}";
        var boxes = message is Command command
            ? Highlighter.Message(isSent: true, head + " }") + Reply(command)
            : Highlighter.Message(
                isSent: false,
                head + ",\n  \"timestamp\": { \"seconds\": int, \"microseconds\": int } }"
            );
        return Box("exchange synopsis", boxes);
    }

    private string Reply(Command command) =>
        command.HasSuccessResponse
            ? Highlighter.Message(isSent: false, $"{{ \"return\": {Value(command.Returns?.Type, "return.")} }}")
            : "";

    /// <summary>With an anchor, an object shows its members.</summary>
    private string Value(SchemaType? type, string? anchor) =>
        type switch
        {
            null => "{}",
            ArrayType array => $"[ {Value(array.Element, anchor)}, … ]",
            ObjectType members when anchor is not null => PartList.IsEmpty(members)
                ? "{}"
                : $"{{{NextLine}{string.Join("," + NextLine, Lines(members, anchor))} }}",
            _ => parts.Name(type),
        };

    private IEnumerable<string> Lines(ObjectType type, string anchor)
    {
        foreach (var member in type.AllMembers())
        {
            var mark = member.IsOptional ? "<span class=\"remark\" title=\"optional\">?</span>" : "";
            var key = Span("key", Link($"#{anchor}{member.Name}", $"\"{member.Name}\""));
            yield return $"{key}{mark}: {Value(member.Type, anchor: null)}";
        }

        if (type.Variants is { TagName: var tag })
        {
            yield return Link($"#{anchor}{tag}=", $"… further members, by {tag}");
        }
    }
}
