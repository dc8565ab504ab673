using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Examples;

/// <summary>Finds the messages in a doc comment: the objects after a "->" or a "&lt;-" that starts a line.</summary>
internal static class Transcript
{
    public static List<ExampleMessage> Read(DocBlock block, DiagnosticBag diagnostics)
    {
        var messages = new List<ExampleMessage>();
        var lines = block.Lines;
        for (var at = lines.FindIndex(HasArrow); at >= 0;)
        {
            var (line, next) = (lines[at], lines.FindIndex(at + 1, HasArrow));
            var last = lines.FindLastIndex((next < 0 ? lines.Count : next) - 1, each => !each.IsBlank);
            var reader = new ExampleReader(
                line.Span.File.Span(line.Span.Start + line.Indent + 2, lines[last].Span.End)
            );
            while (reader.Fault is null && reader.Peek() == '{')
            {
                messages.Add(new ExampleMessage(isSent: line.Text[line.Indent] == '-', reader.Read()));
            }

            if (reader.Fault is var (span, problem))
            {
                diagnostics.Add(Errors.ExampleNotJson(span, problem));
            }

            at = next;
        }

        Pairing.Apply(messages);
        return messages;
    }

    private static bool HasArrow(DocLine line) =>
        line.Text.HasAt(line.Indent, "->") || line.Text.HasAt(line.Indent, "<-");
}
