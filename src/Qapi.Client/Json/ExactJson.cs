using System.Text.Json;

namespace Qapi.Client;

/// <summary>The rules and the advice of exact reading.</summary>
internal static class ExactJson
{
    private const int MostListedValues = 8;

    /// <summary>Starts with the rules that hold whatever the type is, and so also inside an 'any'.</summary>
    public static QapiInput Open(JsonElement element, string subject)
    {
        if (element.ValueKind == JsonValueKind.Undefined)
        {
            throw new ArgumentException("The JsonElement holds no value.");
        }

        var json = new QapiInput(element, subject) { Strictness = Strictness.Exact };
        Check(json, depth: 1);
        return json;
    }

    /// <summary>Reads a string that must be one of the words of <paramref name="known"/>.</summary>
    public static string Choose(QapiInput json, string known)
    {
        var value = json.String();
        foreach (var word in known.AsSpan().Split(' '))
        {
            if (value is not "" && known.AsSpan(word).SequenceEqual(value))
            {
                return value;
            }
        }

        var values = known.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var advice = Suggest(value, values);
        if (advice is "" && values.Length is > 0 and <= MostListedValues)
        {
            advice = $" (it has {string.Join(", ", values.Select(Quote))})";
        }

        throw json.Fault($"is {Quote(value)}, which its enum lacks{advice}");
    }

    /// <summary>The end of a message about an unknown name, or "".</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        known.FirstOrDefault(each => IsOneSlipApart(name, each)) is { } meant ? $" (did you mean '{meant}'?)" : "";

    /// <summary>A name from the input, in quotes, and short enough for a message.</summary>
    public static string Quote(string name) => name.Length <= 80 ? $"'{name}'" : "a long string";

    private static void Check(QapiInput json, int depth)
    {
        if (json.Kind == JsonValueKind.String)
        {
            CheckText(json, json.String());
        }
        else if (json.Kind is JsonValueKind.Object or JsonValueKind.Array && depth > Elements.Limits.MaxDepth)
        {
            throw json.Fault($"is nested deeper than {Elements.Limits.MaxDepth} levels");
        }

        foreach (var (index, item) in json.Element.Items().Index())
        {
            Check(new QapiInput(json, item, null, index), depth + 1);
        }

        HashSet<string>? names = null;
        foreach (var member in json.Element.Members())
        {
            var name = member.NameText() ?? throw json.Fault("has a key that is not valid Unicode");
            var value = new QapiInput(json, member.Value, name);
            CheckText(json, name);
            Check((names ??= []).Add(name) ? value : throw value.Fault("is there twice"), depth + 1);
        }
    }

    private static void CheckText(QapiInput json, string text)
    {
        // Noncharacters and their surrogates all lie in this range, which nearly no text reaches.
        if (
            text.AsSpan().ContainsAnyInRange('\uD800', '\uFFFF')
            && RequestLimits.Problem(QapiOutput.Collect(output => output.Value(QapiType.String, text)).Span)
                is { } problem
        )
        {
            throw json.Fault(problem);
        }
    }

    /// <summary>One letter is added, lost or changed, or two are swapped. Case, '-' and '_' do not count.</summary>
    private static bool IsOneSlipApart(string written, string known)
    {
        ReadOnlySpan<char> a = written.Folded(),
            b = known.Folded();
        var same = a.CommonPrefixLength(b);
        a = a[same..];
        b = b[same..];
        while (a is [.., var last] && b is [.., var other] && last == other)
        {
            a = a[..^1];
            b = b[..^1];
        }

        // Any one letter is a slip away from any other.
        return (a.IsEmpty && b.IsEmpty)
            || (a.Length <= 1 && b.Length <= 1 && known.Length > 2)
            || (a is [var first, var second] && b.SequenceEqual([second, first]));
    }
}
