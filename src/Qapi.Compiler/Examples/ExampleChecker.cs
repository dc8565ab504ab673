using System.Text.RegularExpressions;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Semantics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Syntax.Json;

namespace Qapi.Compiler.Examples;

/// <summary>Holds each message in the doc comments against its command, result or event.</summary>
internal sealed class ExampleChecker(Schema schema, DiagnosticBag diagnostics)
{
    private static readonly string[] RequestKeys = ["execute", "exec-oob", "arguments", "id"];
    private static readonly string[] ReplyKeys = ["return", "error", "id"];
    private static readonly string[] EventKeys = ["event", "data", "timestamp"];

    // Every session has these, whether or not the schema does.
    private static readonly string[] SessionCommands = ["qmp_capabilities", "query-qmp-schema", "query-commands"];

    private static readonly Regex Index = new(@"\[\d+\]");

    private readonly Dictionary<string, Message> _messages = schema
        .Definitions.OfType<Message>()
        .ToDictionary(message => message.Name);
    private readonly ValueChecker _values = new(diagnostics);

    public void Check(SchemaLoader loaded)
    {
        foreach (var block in loaded.Comments.SelectMany(comments => DocScanner.ScanLeniently(comments.Span)))
        {
            Check(block);
        }
    }

    private static JsonValue? NameIn(JsonValue? request) => request?["execute"] ?? request?["exec-oob"];

    private static JsonValue Nothing(JsonValue message) =>
        new(JsonForm.Object, message.Span) { IsPartial = message.IsPartial };

    private void Check(DocBlock block)
    {
        var hasRequests = false;
        foreach (var message in Transcript.Read(block, diagnostics))
        {
            hasRequests |= message.IsSent;
            var (json, partner) = (message.Json, message.Partner?.Json);
            if (message.IsSent)
            {
                // An example of an error may well show a wrong request.
                CheckRequest(partner?["error"] is null ? json : null);
            }
            else if (message.IsReply)
            {
                CheckReply(json!, hasRequests ? NameIn(partner)?.Text : block.Lines[0].DescribedName);
            }
            else if (json?["event"] is { } name)
            {
                CheckEvent(json, name);
            }
        }
    }

    private void CheckRequest(JsonValue? request)
    {
        if (
            request is null
            || !IsEnvelope(request, RequestKeys, leading: 2)
            || Find<Command>(NameIn(request), "command") is not { } command
        )
        {
            return;
        }

        if (request["exec-oob"] is { Key: { } key } && !command.AllowsOob)
        {
            diagnostics.Add(
                Errors.ExampleEnvelope(key.Span, $"{command.Subject} cannot run out of band; write 'execute'")
            );
        }

        Report(
            command,
            _values.Check(
                request["arguments"] ?? Nothing(request),
                command.Data?.Type,
                "arguments",
                !command.IsGenerated
            )
        );
    }

    private void CheckReply(JsonValue reply, string? commandName)
    {
        if (!IsEnvelope(reply, ReplyKeys, leading: 2))
        {
            return;
        }

        if (
            reply["error"] is { Form: not JsonForm.Elided, IsPartial: false } error
            && (error["class"] is null || error["desc"] is null)
        )
        {
            diagnostics.Add(Errors.ExampleEnvelope(error.Span, "an error is an object with 'class' and 'desc'"));
        }

        if (
            reply["return"] is { } result
            && _messages.TryGetValue(commandName ?? "", out var found)
            && found is Command command
        )
        {
            Report(command, _values.Check(result, command.Returns?.Type, "return"));
        }
    }

    private void CheckEvent(JsonValue message, JsonValue name)
    {
        if (IsEnvelope(message, EventKeys, leading: 1) && Find<Event>(name, "event") is { } found)
        {
            Report(found, _values.Check(message["data"] ?? Nothing(message), found.Data?.Type, "data"));
        }
    }

    /// <summary>Whether a message has only these keys, and one of the leading ones.</summary>
    private bool IsEnvelope(JsonValue message, string[] keys, int leading)
    {
        var needed = keys.Take(leading).ToList();
        var hasKind = needed.Exists(key => message[key] is not null);
        var stray = message.Items.Select(item => item.Key!).FirstOrDefault(key => !keys.Contains(key.Text));
        var meant = stray is null ? null : diagnostics.Suggest(stray.Text, hasKind ? keys : [.. keys, "event"]);
        if (stray is not null && (hasKind || meant is not null))
        {
            var advice = Errors.Advice(meant, $"it has only {Errors.OneOf(keys)}");
            diagnostics.Add(
                Errors.ExampleEnvelope(stray.Span, $"{Errors.Quote(stray.Text)} does not belong here; {advice}")
            );
        }
        else if (!hasKind && !message.IsPartial)
        {
            var advice =
                keys == ReplyKeys ? "'return', 'error' or 'event'; a result goes in { \"return\": ... }" : "'execute'";
            diagnostics.Add(Errors.ExampleEnvelope(message.Span, $"it needs the member {advice}"));
        }

        return hasKind && stray is null;
    }

    private T? Find<T>(JsonValue? name, string kind)
        where T : Message
    {
        if (name is null or { Form: JsonForm.Elided })
        {
            return null;
        }

        if (name.Form != JsonForm.String)
        {
            diagnostics.Add(Errors.ExampleEnvelope(name.Span, $"the {kind}'s name must be a string"));
            return null;
        }

        var found = _messages.TryGetValue(name.Text, out var message) ? message as T : null;
        if (found is null && !(typeof(T) == typeof(Command) && SessionCommands.Contains(name.Text)))
        {
            var meant = diagnostics.Suggest(name.Text, _messages.Values.OfType<T>().Select(known => known.Name));
            diagnostics.Add(Errors.ExampleUnknown(name.Span, kind, name.Text, meant));
        }

        return found;
    }

    /// <summary>A fault that each element of an array repeats is reported once.</summary>
    private void Report(Message message, List<Misfit> misfits)
    {
        foreach (var same in misfits.GroupBy(misfit => (Index.Replace(misfit.Path, "[]"), misfit.Problem)))
        {
            var (span, path, problem) = same.First();
            diagnostics.Add(Errors.ExampleMisfit(span, message.Subject, path, problem));
        }
    }
}
