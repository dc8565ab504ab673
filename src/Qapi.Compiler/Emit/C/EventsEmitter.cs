using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>qapi-events.h and .c: a function that sends each event.</summary>
internal sealed class EventsEmitter(CPlan plan, Module module, CodeWriter writer) : MessageEmitter(plan, module, writer)
{
    public override IEnumerable<GeneratedFile> Emit()
    {
        var events = Module.Definitions.OfType<Event>().ToList();
        yield return Header("events", [.. InQemu("qapi/util.h"), HeaderOf("types"), .. IncludedHeaders("events")], () =>
            events.ForEach(Declare)
        );

        var includes = InQemu(
            "qapi/compat-policy.h",
            "qapi/qapi-builtin-visit.h",
            "qapi/qmp-event.h",
            "qobject/qdict.h"
        );
        yield return Source(
            "events",
            [.. includes, HeaderOf(Plan.Main, "emit-events"), HeaderOf("events")],
            Own(events),
            Define
        );
    }

    private void Declare(Event @event)
    {
        using var guard = Paragraph(@event);
        W.Write(Plan.Api);
        Signature(@event);
        W.Line(";");
    }

    private void Signature(Event @event)
    {
        W.Write($"void {Names.Sender(@event)}(");
        Parameters(@event, last: null);
        W.Write(")");
    }

    private void Define(Event @event)
    {
        using var guard = Paragraph(@event);
        Signature(@event);
        W.Line("\n{");
        foreach (var feature in @event.Features.Where(feature => feature.IsSpecial))
        {
            var isHidden = Plan.ForQemu
                ? $"compat_policy.{feature.Name}_output == COMPAT_POLICY_OUTPUT_HIDE"
                : $"qapi_policy.hide_{feature.Name}";
            W.Line(
                $$"""
                    if ({{isHidden}}) {
                        return;
                    }
                """
            );
        }

        W.Line($"    QDict *q_obj = qmp_event_build_dict(\"{@event.Name}\");");
        AddData(@event);
        var constant = CNames.Constant(CNames.UpperSnake(Names.EventEnum), @event.Name);
        W.Line(
            $$"""
                {{Names.Prefix}}qapi_event_emit({{constant}}, q_obj);
                qobject_unref(q_obj);
            }
            """
        );
    }

    private void AddData(Event @event)
    {
        var members = Unboxed(@event);
        if (!@event.IsBoxed && members.Count == 0)
        {
            W.Line();
            return;
        }

        var type = Names.Of(@event.Data!.Type);
        W.Line(@event.IsBoxed ? "" : $"    {type} q_args;\n");
        FillArguments(members);
        var data = @event.IsBoxed ? "arg" : "&q_args";
        W.Line($"    qapi_write_event_data(qobject_output_visitor_new_qmp, {data}, &q_type_{type}, q_obj);");
    }
}
