using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>The extension methods on a connection: one for each command, and one that reads the events.</summary>
internal sealed class CommandsWriter(CSharpPlan plan, CodeWriter writer) : DeclarationWriter(plan, writer)
{
    private static readonly Parameter Cancellation = new(
        "global::System.Threading.CancellationToken",
        "cancellationToken",
        "default"
    );

    private static readonly string[] OwnNames =
    [
        "cancellationToken",
        "connection",
        "extraArguments",
        "json",
        "outOfBand",
    ];

    private IEnumerable<Event> Events => Plan.Schema.Definitions.OfType<Event>();

    public void Write(List<Command> commands, bool isMain)
    {
        // Where every command is borrowed, so is their reader.
        var hasRequests = isMain && Plan.Schema.Definitions.OfType<Command>().Any(Plan.IsGenerated);

        // A reader of just the references' events, under the same name, would only make calls ambiguous.
        var isNews = !Plan.Imports.HasAllEvents || Plan.Options.Prefix.Length > 0;
        var hasReader = isMain && Events.Any(@event => isNews || Plan.IsGenerated(@event));
        if (commands.Count == 0 && !hasReader && !hasRequests)
        {
            return;
        }

        W.Write($"\n{Plan.Access} static partial class {Plan.CommandsClass}\n{{");
        commands.ForEach(WriteCommand);
        if (hasRequests)
        {
            new RequestReaderWriter(Plan, W).Write();
        }

        if (hasReader)
        {
            WriteEventReader(isOutside: false);
        }

        W.Line("}");
    }

    public void WriteCommand(Command command)
    {
        var scope = new Scope(OwnNames);
        var named = CSharpPlan.InlineMembers(command) is null ? command.Data!.Type : null;
        var fields =
            named is null && command.Data?.Type is ObjectType data
                ? Fields(data, (_, name) => CSharpNames.Escape(scope.Claim(CSharpNames.Camel(name))))
                : [];
        var parameters = Parameters(command, named, fields, TypeOf);
        Declare(command, fields, parameters);
        W.Line(" => connection.ExecuteAsync(");
        WriteRequest(command, named, fields);
        W.Line($"        {(command.Returns is { } result ? Codec(result.Type) + ", " : "")}cancellationToken);");
        if (fields.Exists(IsAny))
        {
            WritePlainOverload(command, fields);
        }

        new RivalOverloadsWriter(Plan, W, command, parameters).Write();
    }

    private static bool IsAny(Field field) => field.Member.Type is BuiltinType { Name: "any" };

    /// <summary>C# has no [Obsolete] for a parameter, so its documentation has to say it.</summary>
    private static string? Explain(Field field) =>
        field.Member.HasFeature(Feature.Deprecated)
            ? $"**Deprecated.** {field.Deprecation}".TrimEnd() + $"\n\n{field.Description}"
            : field.Description;

    /// <summary>Writes a method up to its body.</summary>
    private void Declare(Command command, List<Field> fields, List<Parameter> parameters, bool yields = false)
    {
        W.Line();
        var docs = new XmlDocs(W, In1);
        docs.Write(Plan.DocsOf(command));
        fields.ForEach(field => docs.Element("param", Explain(field), $" name=\"{field.Name.TrimStart('@')}\""));
        if (CSharpPlan.InlineMembers(command) is null && command.Data!.Type is ObjectType type)
        {
            var deprecated = type.AllMembers().Where(member => member.HasFeature(Feature.Deprecated));
            var names = string.Join(", ", deprecated.Select(member => $"``{member.Name}``"));
            docs.Element("param", names.Length > 0 ? $"**Deprecated:** {names}." : null, " name=\"arguments\"");
        }

        Obsolete(In1, command);
        W.Write(yields ? "    [global::System.Runtime.CompilerServices.OverloadResolutionPriority(-1)]\n" : "");
        W.Write(
            $"""
                {Mark}
                public static {TaskOf(command)} {Plan.NameOf(command)}Async(
                    this Q::QapiConnection connection,
                    {string.Join(",\n        ", parameters)})
            """
        );
    }

    /// <summary>The overload that takes numbers, strings and the like where the other takes a JsonElement.</summary>
    private void WritePlainOverload(Command command, List<Field> fields)
    {
        string?[] arguments =
        [
            "connection",
            .. fields
                .OrderBy(field => field.IsOptional)
                .Select(field =>
                    !IsAny(field) ? field.Name
                    : field.IsOptional ? $"{field.Name} is null ? null : Q::QapiJson.ToElement({field.Name})"
                    : $"Q::QapiJson.ToElement({field.Name})"
                ),
            command.IsGenerated ? null : "extraArguments",
            command.AllowsOob ? "outOfBand" : null,
            "cancellationToken",
        ];

        // A call that gives no 'any' would fit both overloads equally.
        var yields = fields.Where(IsAny).All(field => field.IsOptional);
        Declare(command, fields, Parameters(command, null, fields, PlainType), yields);
        W.Line($" => {Plan.NameOf(command)}Async(\n        {string.Join(", ", arguments.OfType<string>())});");

        string PlainType(Field field) => IsAny(field) ? "Q::QapiAny?" : TypeOf(field);
    }

    /// <summary>Those that follow the connection.</summary>
    private List<Parameter> Parameters(
        Command command,
        SchemaType? named,
        List<Field> fields,
        Func<Field, string> typeOf
    )
    {
        Parameter?[] parameters =
        [
            named is null ? null : new(TypeOf(named), "arguments", null, named),
            .. fields
                .OrderBy(field => field.IsOptional)
                .Select(field => new Parameter(
                    typeOf(field),
                    field.Name,
                    field.IsOptional ? "null" : null,
                    field.Member.Type
                )),
            command.IsGenerated ? null : new("global::System.Text.Json.Nodes.JsonObject?", "extraArguments", "null"),
            command.AllowsOob ? new("bool", "outOfBand", "false") : null,
            Cancellation,
        ];
        return [.. parameters.OfType<Parameter>()];
    }

    private void WriteRequest(Command command, SchemaType? named, List<Field> fields)
    {
        W.Write($"        new Q::QapiCommand(\"{command.Name}\"");
        if (named is not null || fields.Count > 0 || !command.IsGenerated)
        {
            W.Line(", json =>\n        {");
            W.Write(named is null ? "" : $"            json.Inline({Codec(named)}, arguments);\n");
            foreach (var field in fields)
            {
                var method = field.IsOptional ? "Optional" : "Required";
                W.Line($"{In3}json.{method}(\"{field.Member.Name}\", {Codec(field.Member.Type)}, {field.Name});");
            }

            W.Write(command.IsGenerated ? "        }" : "            json.Extra(extraArguments);\n        }");
        }

        string?[] flags =
        [
            command.AllowsOob ? "OutOfBand = outOfBand" : null,
            command.HasSuccessResponse ? null : "HasSuccessResponse = false",
        ];
        W.Line($"){Initializer(flags)},");
    }

    public void WriteEventReader(bool isOutside)
    {
        W.Line(
            $$"""

                /// <summary>
                /// The earlier events that no stream has read, and every event from this call on, until the connection ends.
                /// Each has its own type, or is a plain QapiEvent if the schema does not have it.
                /// </summary>
                {{Mark}}
                public static global::System.Collections.Generic.IAsyncEnumerable<Q::QapiEvent> {{Plan.EventsMethod}}Async(
                    this Q::QmpConnection connection,
                    {{Cancellation.ToString()}}) => connection.ReadEventsAsync(
                    static raw => raw.EventName switch
                    {
            """
        );
        foreach (var @event in Events)
        {
            W.Line($"            \"{@event.Name}\" => raw.As<{Plan.Mention(@event, inFull: isOutside)}>(),");
        }

        W.Line(
            """
                        _ => raw,
                    },
                    cancellationToken);
            """
        );
    }
}
