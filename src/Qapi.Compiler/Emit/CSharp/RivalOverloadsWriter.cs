using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>
/// Keeps the calls of a command whose method has the name of one of Qapi.Client's extension methods, its rival.
/// </summary>
/// <remarks>
/// The rival extends QmpConnection, so C# prefers it to a method on QapiConnection wherever both fit. For each form of
/// call that fits both, this writes an overload on QmpConnection with just the parameters that the call gives: C#
/// prefers the method that needs no default value.
/// </remarks>
internal sealed class RivalOverloadsWriter(
    CSharpPlan plan,
    CodeWriter writer,
    Command command,
    List<Parameter> parameters
) : DeclarationWriter(plan, writer)
{
    private const string Id = "jobId";
    private const string Ids = "jobIds";
    private const string Start = "start";
    private const string Options = "options";
    private const string Token = "cancellationToken";
    private const string Hidden =
        "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";

    private readonly string _method = plan.NameOf(command) + "Async";
    private readonly HashSet<string> _literals = [];

    /// <summary>The rival's parameters, of which the options and the token are optional, and the type of its options.</summary>
    private (string[] Names, string OptionsType)? Rival =>
        _method switch
        {
            "AttachJobAsync" or "TryAttachJobAsync" => ([Id, Options, Token], "QmpJobOptions"),
            "AttachJobsAsync" => ([Ids, Options, Token], "QmpJobOptions"),
            "AttachMigrationAsync" => ([Options, Token], "QmpMigrationOptions"),
            "StartJobAsync" => ([Id, Start, Options, Token], "QmpJobOptions"),
            "StartJobsAsync" => ([Ids, Start, Options, Token], "QmpJobOptions"),
            "StartMigrationAsync" => ([Start, Options, Token], "QmpMigrationOptions"),
            _ => null,
        };

    public void Write()
    {
        if (Rival is not var (names, _))
        {
            return;
        }

        var written = new HashSet<string>();
        foreach (var call in Calls(names).Where(Fits))
        {
            if (written.Add(string.Join(" ", call.Select(argument => argument.Index))))
            {
                WriteOverload(call, leavesNoDefault: call.Count == names.Length);
            }
        }
    }

    private static bool TakesText(SchemaType? type) =>
        type is BuiltinType { Name: "str" or "any" }
        || (type is AlternateType && type.Branches.Any(branch => branch.Type.Name == "str"));

    /// <summary>Each way to call the rival: some arguments by position, and then some by name.</summary>
    private IEnumerable<List<Argument>> Calls(string[] names) =>
        from positional in Enumerable.Range(0, names.Length + 1).Reverse()
        from omitted in new string[][] { [], [Options], [Token], [Options, Token] }
        where !names.Take(positional).Any(omitted.Contains)
        select names
            .Except(omitted)
            .Select(
                (name, place) =>
                    new Argument(name, place < positional ? place : parameters.FindIndex(each => each.Name == name))
            )
            .ToList();

    /// <summary>Whether the command's method takes the call too.</summary>
    private bool Fits(List<Argument> call) =>
        call.TrueForAll(argument => argument.Index >= 0 && argument.Index < parameters.Count)
        && call.Select(argument => argument.Index).Distinct().Count() == call.Count
        && call.Count(argument => parameters[argument.Index].Default is null)
            == parameters.Count(each => each.Default is null);

    private void WriteOverload(List<Argument> call, bool leavesNoDefault)
    {
        List<string> declared = ["this Q::QmpConnection connection"];
        List<string> passed = ["(Q::QapiConnection)connection"];
        foreach (var (role, index) in call)
        {
            var parameter = parameters[index];
            var (type, value) = (parameter.Type, parameter.Name);

            // Where only a name selects a parameter, 'in' makes this the last choice for a call by position.
            var isByName = index != declared.Count - 1;
            var isAny = parameter.Source is BuiltinType { Name: "any" };
            if (role == Id && TakesText(parameter.Source))
            {
                type = parameter.Default is null && !isAny ? "string" : "string?";
            }
            else if (isAny || (role is Start or Options && (leavesNoDefault || isByName)))
            {
                (type, value) = Literal(parameter, index);
            }

            declared.Add($"{(isByName ? "in " : "")}{type} {parameter.Name}");
            passed.Add($"{parameter.Name}: {value}");
        }

        W.Line($"\n    /// <summary>Runs the command '{command.Name}', not Qapi.Client's method.</summary>");
        Obsolete(In1, command);
        W.Line(
            $"""
                {Mark}
                {Hidden}
                public static {TaskOf(command)} {_method}(
                    {string.Join(",\n        ", declared)}) => {_method}(
                    {string.Join(", ", passed)});
            """
        );
    }

    /// <summary>
    /// An argument that also fits the rival's options has no type: it is null, default or new(). The type that this
    /// declares takes those, and converts to the options, which makes C# prefer it to them.
    /// </summary>
    private (string Type, string Value) Literal(Parameter parameter, int index)
    {
        var name = FormattableString.Invariant($"q_{_method}{index}");
        var isRecord = parameter.Source is ObjectType { Variants: null };
        var takesNull =
            parameter.Default is "null"
            || parameter.Source is { } source && (!IsValueType(source) || source.Name == "any");
        var type = takesNull ? name + "?" : name;
        if (_literals.Add(name))
        {
            // new() would have meant a value, which only a record can carry on.
            var declaration =
                isRecord ? $"sealed record {name} : {TypeOf(parameter.Source!)}"
                : takesNull ? $"abstract class {name}"
                : $"readonly struct {name}";
            W.Line(
                $$"""

                    {{Mark}}
                    {{Hidden}}
                    public {{declaration}}
                    {
                        public static implicit operator Q::{{Rival!.Value.OptionsType}}?({{type}} value) => null;
                    }
                """
            );
        }

        return (type, isRecord ? parameter.Name : $"default({parameter.Type})");
    }

    /// <param name="Role">The name of the rival's parameter that it fits.</param>
    /// <param name="Index">The place of the command's parameter that it is meant for.</param>
    private sealed record Argument(string Role, int Index);
}
