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

        yield return Source("commands", includes, Own(commands), Plan.ForQemu ? DefineMarshaller : DefineRecord);
    }

    /// <summary>The constant from which the bundled runtime knows how to call a command's handler.</summary>
    public static string Record(CNames names, Command command) => "q_command_" + names.Identifier(command.Name);

    private string ArgumentsDescriptor(Command command) =>
        command.Data is { } data ? "&q_type_" + Names.Of(data.Type) : "&qapi_no_arguments";

    private string Coroutine(Command command) => Plan.ForQemu && command.IsCoroutine ? "coroutine_fn " : "";

    private void Declare(Command command)
    {
        using var guard = Paragraph(command);
        W.Write(command.Returns is null ? "void " : Names.Declarator(command.Returns.Type));
        W.Write($"{Coroutine(command)}{Names.Handler(command)}(");
        Parameters(command, "Error **errp");
        W.Line(
            $"""
            );
            {Plan.Api}void {Coroutine(command)}{Names.Marshaller(command)}(QDict *args, QObject **ret, Error **errp);
            """
        );
        if (!Plan.ForQemu)
        {
            W.Line($"extern {Plan.Api}const QapiHandler {Record(Names, command)};");
        }
    }

    private void DeclareTraceEvents(Command command) =>
        W.Line(
            $"""
            qmp_enter_{Names.Identifier(command.Name)}(const char *json) "%s"
            qmp_exit_{Names.Identifier(command.Name)}(const char *result, bool succeeded) "%s %d"
            """
        );

    private void DefineRecord(Command command)
    {
        var call = "q_call_" + Names.Identifier(command.Name);
        var result = command.Returns?.Type;
        var resultDescriptor = result is null ? "NULL" : "&q_type_" + Names.Of(result);
        var members = Unboxed(command);
        using var guard = Paragraph(command);
        W.Line($"static void {call}(void *args, QapiResult *ret, Error **errp)\n{{");
        if (members.Count > 0)
        {
            W.Line($"    {Names.Declarator(command.Data!.Type)}arg = args;\n");
        }

        if (!command.IsBoxed && members.All(member => member.Condition is not null))
        {
            W.Line(members.Count > 0 ? "    (void)arg;" : "    (void)args;");
        }

        W.Write(result is null ? "    (void)ret;\n    " : $"    ret->{ResultField(result)} = ");
        W.Write($"{(result is EnumType ? "(int)" : "")}{Names.Handler(command)}(");
        List(members, Argument, command.IsBoxed ? "args, errp" : "errp");
        W.Line(
            $$"""
            );
            }

            const QapiHandler {{Record(Names, command)}} = {
                {{ArgumentsDescriptor(command)}}, {{resultDescriptor}}, {{call}},
            };

            void {{Names.Marshaller(command)}}(QDict *args, QObject **ret, Error **errp)
            {
                qapi_marshal(args, ret, errp, &{{Record(Names, command)}});
            }
            """
        );
    }

    private void DefineMarshaller(Command command)
    {
        var data = command.Data?.Type;
        var descriptor = ArgumentsDescriptor(command);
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
                : "    qapi_write_result(qobject_output_visitor_new_qmp, &value, "
                    + $"&q_type_{Names.Of(result)}, ret, &err);"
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
