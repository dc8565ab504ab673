using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>qapi-client.h and .c: a function that calls each command, and two that receive each event.</summary>
internal sealed class ClientEmitter(CPlan plan, Module module, CodeWriter writer) : MessageEmitter(plan, module, writer)
{
    private const string Client = "QapiClient *q_client";

    public override IEnumerable<GeneratedFile> Emit()
    {
        var messages = Module.Definitions.OfType<Message>().ToList();
        yield return Header("client", ["qapi/qapi.h", HeaderOf("types"), .. IncludedHeaders("client")], () =>
        {
            NameSharedEnums();
            messages.ForEach(Declare);
        });
        yield return Source("client", [HeaderOf("client")], messages, Define);
    }

    private static SchemaType? DataOf(Message message) =>
        message.IsBoxed || Unboxed(message).Count > 0 ? message.Data!.Type : null;

    private string Descriptor(SchemaType? type) => type is null ? "NULL" : "&q_type_" + Names.Of(type);

    private string Struct(SchemaType type) => Names.Declarator(type).TrimEnd(' ', '*');

    /// <summary>A reference without Client has a NAME_str() that gives NULL for an unknown value.</summary>
    private void NameSharedEnums()
    {
        foreach (var type in Module.Definitions.OfType<EnumType>().Where(Plan.Imports.Has))
        {
            W.Line($"\n#undef {Names.Of(type)}_str\n{new EnumWriter(Plan, W, type).NameMacro}");
        }
    }

    private void Declare(Message message)
    {
        using var guard = Paragraph(message);
        if (message is Event @event)
        {
            W.Write(DataOf(@event) is { } data ? $"typedef {Struct(data)} {Names.DataType(@event)};\n" : "");
            W.Line($"{Plan.Api}{ListenerSignature(@event)};\n{Plan.Api}{WaiterSignature(@event)};");
            return;
        }

        W.Write(Plan.Api);
        CallerSignature((Command)message);
        W.Line(";");
    }

    private void Define(Message message)
    {
        using var guard = Paragraph(message);
        if (message is Event @event)
        {
            DefineReceivers(@event);
        }
        else
        {
            DefineCaller((Command)message);
        }
    }

    private void CallerSignature(Command command)
    {
        var result = command.Returns is null ? "bool " : Names.Declarator(command.Returns.Type);
        var isOnOwnLines = Unboxed(command).Any(member => member.Condition is not null);
        W.Write($"{result}{Names.Caller(command)}({Client},{(isOnOwnLines ? "" : " ")}");
        Parameters(command, "Error **errp");
        W.Write(")");
    }

    private void DefineCaller(Command command)
    {
        var (data, result) = (DataOf(command), command.Returns?.Type);
        var members = Unboxed(command);
        var options = RegistryEmitter.Options(command);
        CallerSignature(command);
        W.Line(
            $$"""
            {{"\n{"}}
                static const QapiClientCommand q_command = {
                    "{{command.Name}}", {{Descriptor(data)}}, {{Descriptor(result)}}, {{options}},
                };
            """
        );
        W.Line(members.Count > 0 ? $"    {Struct(data!)} q_args;\n" : "");
        FillArguments(members);
        var arguments =
            members.Count > 0 ? "&q_args"
            : command.IsBoxed ? "arg"
            : "NULL";
        var cast = result is EnumType ? $"({Struct(result)})" : "";
        var field = result is null ? "q_bool" : ResultField(result);
        W.Line($"    return {cast}qapi_client_call(q_client, &q_command, {arguments}, errp).{field};\n}}");
    }

    private string Callback(Event @event, string name) =>
        $"void (*{name})({(DataOf(@event) is null ? "" : $"const {Names.DataType(@event)} *, ")}void *)";

    private string ListenerSignature(Event @event) =>
        $"void {Names.Listener(@event)}({Client},\n        {Callback(@event, "q_callback")}, void *q_opaque)";

    private string WaiterSignature(Event @event) =>
        (DataOf(@event) is null ? "bool " : $"const {Names.DataType(@event)} *")
        + $"{Names.Waiter(@event)}({Client}, Error **errp)";

    private void DefineReceivers(Event @event)
    {
        var data = DataOf(@event);
        var record = "q_event_" + Names.Of(@event);
        var deliver = data is null ? "NULL" : "q_deliver_" + Names.Of(@event);
        if (data is not null)
        {
            W.Line(
                $$"""
                static void {{deliver}}(QapiClientAnyFunc *q_callback, const void *q_data, void *q_opaque)
                {
                    (({{Callback(@event, "")}})q_callback)(q_data, q_opaque);
                }

                """
            );
        }

        W.Line(
            $$"""
            static const QapiClientEvent {{record}} = { "{{@event.Name}}", {{Descriptor(data)}}, {{deliver}} };

            {{ListenerSignature(@event)}}
            {
                qapi_client_listen(q_client, &{{record}}, (QapiClientAnyFunc *)q_callback, q_opaque);
            }

            {{WaiterSignature(@event)}}
            {
                return qapi_client_await(q_client, &{{record}}, errp){{(data is null ? " != NULL" : "")}};
            }
            """
        );
    }
}
