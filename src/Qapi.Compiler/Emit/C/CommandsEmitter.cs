using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>qapi-commands.h and .c: each handler's prototype, and the marshaller that calls it.</summary>
internal sealed class CommandsEmitter(CPlan plan, Module module, CodeWriter writer)
    : MessageEmitter(plan, module, writer)
{
    public override IEnumerable<GeneratedFile> Emit()
    {
        var commands = Module.Definitions.OfType<Command>().Where(command => command.IsGenerated).ToList();
        yield return Header("commands", [HeaderOf("types"), .. IncludedHeaders("commands")], () =>
            commands.ForEach(Declare)
        );

        var includes = InQemu("qapi/compat-policy.h", "qapi/error.h", "qapi/qapi-builtin-visit.h", "qobject/qdict.h")
            .Append(HeaderOf("commands"));
        if (Plan.Traces)
        {
            var traceName = Ascii.Fold(Paths.FileName(Plan.Files.Stem(Module, "commands")));
            includes = includes.Concat(["qobject/qjson.h", $"trace/trace-{traceName}_trace_events.h"]);
            yield return TraceEvents("commands", () => commands.ForEach(DeclareTraceEvents));
        }

        yield return Source("commands", includes, Own(commands), DefineMarshaller);
    }

    private string Coroutine(Command command) => Plan.ForQemu && command.IsCoroutine ? "coroutine_fn " : "";

    private void Declare(Command command)
    {
        using var guard = Paragraph(command);
        W.Write($"{(command.Returns is null ? "void " : Names.Declarator(command.Returns.Type))}");
        W.Write($"{Coroutine(command)}{Names.Handler(command)}(");
        Parameters(command, "Error **errp");
        W.Line(
            $"""
            );
            {Plan.Api}void {Coroutine(command)}{Names.Marshaller(command)}(QDict *args, QObject **ret, Error **errp);
            """
        );
    }

    private void DeclareTraceEvents(Command command) =>
        W.Line(
            $"""
            qmp_enter_{Names.Identifier(command.Name)}(const char *json) "%s"
            qmp_exit_{Names.Identifier(command.Name)}(const char *result, bool succeeded) "%s %d"
            """
        );

    private void DefineMarshaller(Command command)
    {
        var data = command.Data?.Type;
        var descriptor = data is null ? "&qapi_no_arguments" : "&q_type_" + Names.Of(data);
        using var guard = Paragraph(command);
        W.Line(
            $$"""
            void {{Coroutine(command)}}{{Names.Marshaller(command)}}(QDict *args, QObject **ret, Error **errp)
            {
                {{(data is null ? "void *" : Names.Declarator(data))}}arg =
                    qapi_read_arguments(qobject_input_visitor_new_qmp, args, {{descriptor}}, errp);
                Error *err = NULL;

                if (!arg) {
                    return;
                }
            """
        );
        TraceEntry(command);
        Call(command);
        TraceExit(command);
        W.Line(
            $$"""
                qapi_end_command(arg, {{descriptor}}, err, errp);
            }
            """
        );
    }

    private void Call(Command command)
    {
        var result = command.Returns?.Type;
        W.Write($"    {(result is null ? "" : Names.Declarator(result) + "value = ")}{Names.Handler(command)}(");
        List(Unboxed(command), Argument, command.IsBoxed ? "arg, &err" : "&err");
        W.Line(");");
        W.Line(
            result is null
                ? "    (void)ret;"
                : $"    qapi_write_result(qobject_output_visitor_new_qmp, &value, &q_type_{Names.Of(result)}, ret, &err);"
        );
    }

    private string Argument(Member member)
    {
        var field = Names.Identifier(member.Name);
        return CNames.HasFlag(member) ? $"arg->has_{field}, arg->{field}" : "arg->" + field;
    }

    private void TraceEntry(Command command)
    {
        if (Plan.Traces)
        {
            var name = Names.Identifier(command.Name);
            W.Line(
                $$"""
                    if (trace_event_get_state_backends(TRACE_QMP_ENTER_{{name.ToUpperInvariant()}})) {
                        g_autoptr(GString) q_json = args ? qobject_to_json(QOBJECT(args)) : NULL;

                        trace_qmp_enter_{{name}}(q_json ? q_json->str : "{}");
                    }
                """
            );
        }
    }

    private void TraceExit(Command command)
    {
        if (!Plan.Traces)
        {
            return;
        }

        var name = Names.Identifier(command.Name);
        if (command.Returns is null)
        {
            W.Line($$"""    trace_qmp_exit_{{name}}(err ? error_get_pretty(err) : "{}", !err);""");
            return;
        }

        W.Line(
            $$"""
                if (trace_event_get_state_backends(TRACE_QMP_EXIT_{{name.ToUpperInvariant()}})) {
                    g_autoptr(GString) q_json = err ? NULL : qobject_to_json(*ret);

                    trace_qmp_exit_{{name}}(err ? error_get_pretty(err) : q_json->str, !err);
                }
            """
        );
    }
}
