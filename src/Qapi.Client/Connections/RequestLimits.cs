using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// Finds what a server's parser would refuse. It would answer with errors that name no command, and QEMU 7.2 aborts on
/// too many tokens.
/// </summary>
internal static class RequestLimits
{
    private const int MostBytes = 64 << 20;
    private const int MostTokens = 2 << 20;

    /// <summary>What is wrong with a request, or null.</summary>
    public static string? Problem(ReadOnlySpan<byte> request)
    {
        if (request.Length > MostBytes)
        {
            return $"is longer than the {MostBytes >> 20} MiB that a server takes";
        }

        var reader = new Utf8JsonReader(request, new JsonReaderOptions { MaxDepth = int.MaxValue });
        var objects = new Stack<HashSet<string>>();
        var (tokens, followsValue) = (0, false);
        while (reader.Read())
        {
            var type = reader.TokenType;
            var (isName, isEnd) = (
                type == JsonTokenType.PropertyName,
                type is JsonTokenType.EndObject or JsonTokenType.EndArray
            );
            var isStart = type is JsonTokenType.StartObject or JsonTokenType.StartArray;

            // A server counts colons and commas too.
            tokens += 1 + (isName ? 1 : 0) + (followsValue && !isEnd ? 1 : 0);
            followsValue = !isName && !isStart;
            if (tokens > MostTokens)
            {
                return $"has more than the {MostTokens} tokens that a server takes";
            }

            if (isStart && reader.CurrentDepth >= Elements.Limits.MaxDepth)
            {
                return $"is nested deeper than the {Elements.Limits.MaxDepth} levels that a server takes";
            }

            // The writer escapes every noncharacter.
            if (reader.ValueIsEscaped && Noncharacter(reader.GetString()!) is { } refused)
            {
                return $"holds U+{refused:X4}, which is no character, and which a server refuses";
            }

            if (type == JsonTokenType.StartObject)
            {
                objects.Push([]);
            }
            else if (type == JsonTokenType.EndObject)
            {
                objects.Pop();
            }
            else if (isName && !objects.Peek().Add(reader.GetString()!))
            {
                return $"has the member '{reader.GetString()}' twice";
            }
        }

        return null;
    }

    private static int? Noncharacter(string text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.Value is >= 0xFDD0 and <= 0xFDEF || (rune.Value & 0xFFFE) == 0xFFFE)
            {
                return rune.Value;
            }
        }

        return null;
    }
}
