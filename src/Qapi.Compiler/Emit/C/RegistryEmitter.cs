using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>The files that list a whole schema's features, commands and events.</summary>
internal sealed class RegistryEmitter(CPlan plan, CodeWriter writer) : CFileEmitter(plan, plan.Main, writer)
{
    public override IEnumerable<GeneratedFile> Emit() =>
        Plan.Options.Server ? [.. Features(), .. Commands(), .. Events()] : Features();

    public static string Options(Command command)
    {
        string?[] flags =
        [
            command.HasSuccessResponse ? null : "QCO_NO_SUCCESS_RESP",
            command.AllowsOob ? "QCO_ALLOW_OOB" : null,
            command.AllowsPreconfig ? "QCO_ALLOW_PRECONFIG" : null,
            command.IsCoroutine ? "QCO_COROUTINE" : null,
        ];
        return string.Join(" | ", flags.OfType<string>().DefaultIfEmpty("0"));
    }

    private IEnumerable<GeneratedFile> Features()
    {
        yield return Header("features", [Runtime("qapi/util.h")], () =>
        {
            W.Line("\ntypedef enum QapiFeature {");
            foreach (var feature in Plan.Schema.Features)
            {
                var value = feature.IsSpecial ? " = " + CNames.Constant("QAPI", feature.Name) : "";
                W.Line($"    {CNames.Constant("QAPI_FEATURE", feature.Name)}{value},");
            }

            W.Line("} QapiFeature;");
        });
        yield return EmptySource("features");
    }

    private IEnumerable<GeneratedFile> Commands()
    {
        var signature = $"void {Names.Prefix}qmp_init_marshal(QmpCommandList *cmds)";
        yield return Header("init-commands", [Runtime("qapi/qmp-registry.h")], () =>
            W.Line($"\n{Plan.Api}{signature};")
        );
        yield return Source(
            "init-commands",
            [HeaderOf("commands"), HeaderOf("features"), HeaderOf("init-commands")],
            Plan.ForQemu ? () => RegisterEach(signature) : () => RegisterTable(signature)
        );
        if (Plan.Traces)
        {
            yield return TraceEvents("init-commands", () => { });
        }
    }

    private void RegisterEach(string signature)
    {
        W.Line($"\n{signature}\n{{\n    QTAILQ_INIT(cmds);");
        ForEachCommand(command =>
            $"""
                    qmp_register_command(cmds, "{command.Name}", {Names.Marshaller(command)},
                                         {Options(command)}, {Plan.Mask(command.Features)});
                """
        );
        W.Line("}");
    }

    private void RegisterTable(string signature)
    {
        W.Line($"\n{signature}\n{{\n    static const QapiCommandEntry q_entries[] = {{");
        ForEachCommand(command =>
        {
            var record = CommandsEmitter.Record(Names, command);
            return $$"""
                        { "{{command.Name}}", {{Names.Marshaller(command)}}, &{{record}},
                          {{Options(command)}}, {{Plan.Mask(command.Features)}} },
                """;
        });
        W.Line(
            """
                    { 0 },
                };

                qapi_commands_init_from(cmds, q_entries);
            }
            """
        );
    }

    private void ForEachCommand(Func<Command, string> line)
    {
        foreach (var command in Plan.Schema.Definitions.OfType<Command>().Where(command => command.IsGenerated))
        {
            using var guard = If(command.Condition);
            W.Line(line(command));
        }
    }

    private IEnumerable<GeneratedFile> Events()
    {
        var events = new EnumWriter(Plan, W, Names.EventEnum, CNames.UpperSnake(Names.EventEnum), [.. Plan.Events]);
        yield return Header("emit-events", [Runtime("qapi/util.h")], () =>
        {
            W.Line();
            events.Declare();
            W.Line(
                $"""

                /* The program defines this, to deliver each event. It borrows qdict. */
                void {Names.Prefix}qapi_event_emit({Names.EventEnum} event, QDict *qdict);
                """
            );
        });
        yield return Source("emit-events", [HeaderOf("emit-events")], () =>
        {
            W.Line();
            events.DefineLookup();
        });
    }
}
