using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax;

/// <summary>Recognises members that were added after the '}' of 'data', where they pass for unknown keys.</summary>
internal static class StrandedMembers
{
    private static readonly HashSet<string> PlainTypes = Ascii.Words(
        "str number bool any size int int8 int16 int32 int64 uint8 uint16 uint32 uint64"
    );

    public static Diagnostic? Find(ObjectNode definition)
    {
        var all = definition.Properties;
        for (var i = 1; i < all.Count; i++)
        {
            if (
                all[i - 1] is { Key.Value: "data" or "base", Value: ObjectNode members }
                && IsNoKey(all[i])
                && (IsSurelyMember(all[i]) || all.Skip(i + 1).Any(IsNoKey))
            )
            {
                var closer = members.Span.File.Span(members.End - 1, members.End);
                return Errors.EarlyCloser(closer, all[i - 1].Key.Value, all[i].Key.Value, isExtra: false);
            }
        }

        return null;
    }

    private static bool IsNoKey(Property property) =>
        !Outline.Keys.Contains(property.Key.Value)
        && property.Value is not BoolNode
        && Spelling.Closest(property.Key.Value, Outline.Keys) is null;

    private static bool IsSurelyMember(Property property) =>
        property.Key.Value.HasPrefix("*") || (property.Value is StringNode type && PlainTypes.Contains(type.Value));
}
