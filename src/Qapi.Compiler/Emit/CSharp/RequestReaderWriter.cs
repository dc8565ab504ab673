using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>The property RequestReader, which knows what every command takes, the borrowed ones too.</summary>
internal sealed class RequestReaderWriter(CSharpPlan plan, CodeWriter writer) : DeclarationWriter(plan, writer)
{
    public void Write()
    {
        // It is made on first use, so a program that never uses it pays nothing, and trimming removes it.
        W.Line(
            $$"""

                private static Q::QapiRequestReader? q_RequestReader;

                /// <summary>Reads requests for these commands, and refuses what the schema does not allow.</summary>
                {{Mark}}
                public static Q::QapiRequestReader RequestReader => q_RequestReader ??= new(new Q::QapiSignature[]
                {
            """
        );
        foreach (var command in Plan.Schema.Definitions.OfType<Command>())
        {
            W.Write($"        new(\"{command.Name}\"");
            WriteArguments(command);
            string?[] flags =
            [
                command.AllowsOob ? "AllowsOutOfBand = true" : null,
                command.HasSuccessResponse ? null : "HasSuccessResponse = false",
                command.IsGenerated ? null : "TakesExtraArguments = true",
            ];
            W.Line($"){Initializer(flags)},");
        }

        W.Line("    });");
    }

    private void WriteArguments(Command command)
    {
        if (CSharpPlan.InlineMembers(command) is not { } members)
        {
            W.Write($", static json => json.Inline({Codec(command.Data!.Type)})");
        }
        else if (members.Count > 0)
        {
            W.Line(", static json =>\n        {");
            Fields((ObjectType)command.Data!.Type, (_, name) => name).ForEach(field => W.Line($"{In3}{Take(field)};"));
            W.Write("        }");
        }
    }
}
