using Qapi.Compiler.Text;

namespace Qapi.Compiler.Syntax.Json;

internal enum JsonForm
{
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,

    /// <summary>What an example leaves out.</summary>
    Elided,
}

/// <summary>A value of the wire's JSON, with its place.</summary>
/// <param name="form">Its kind.</param>
/// <param name="span">A scalar's text, or a container's first bracket.</param>
/// <param name="text">A string's content, or another scalar as it is written.</param>
internal sealed class JsonValue(JsonForm form, SourceSpan span, string text = "")
{
    public JsonForm Form { get; } = form;

    public SourceSpan Span { get; } = span;

    public string Text { get; } = text;

    /// <summary>An array's elements, or an object's values.</summary>
    public IReadOnlyList<JsonValue> Items { get; init; } = [];

    /// <summary>Whether some of its own members or elements are left out.</summary>
    public bool IsPartial { get; init; }

    /// <summary>For a value in an object, its key.</summary>
    public JsonValue? Key { get; set; }

    public JsonValue? this[string key] => Items.FirstOrDefault(item => item.Key?.Text == key);
}
