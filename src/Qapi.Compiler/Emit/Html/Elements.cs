namespace Qapi.Compiler.Emit.Html;

/// <summary>
/// The small elements that all pages use. The arguments are HTML already, or names, which need no escape.
/// </summary>
internal static class Elements
{
    public static string Span(string kind, string html) => $"<span class=\"{kind}\">{html}</span>";

    public static string Line(string kind, string html) => $"<p class=\"{kind}\">{html}</p>\n";

    public static string Box(string kind, string html) => $"<div class=\"{kind}\">{html}</div>\n";

    public static string Link(string address, string html) => $"<a href=\"{address}\">{html}</a>";

    public static string Code(string html) => $"<code>{html}</code>";

    public static string Entry(string term, string html) => $"<dt>{term}</dt><dd>{html}</dd>\n";
}
