using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>What commands and events share: their data as the parameters of a C function.</summary>
internal abstract class MessageEmitter(CPlan plan, Module module, CodeWriter writer)
    : CFileEmitter(plan, module, writer)
{
    /// <summary>The members that are passed one by one.</summary>
    protected static IReadOnlyList<Member> Unboxed(Message message) =>
        message is { IsBoxed: false, Data.Type: ObjectType data } ? data.AllMembers() : [];

    /// <summary>The member of a QapiResult that holds a type.</summary>
    protected static string ResultField(SchemaType type) =>
        type switch
        {
            EnumType => "q_enum",
            not BuiltinType or { Name: "str" or "any" or "null" } => "q_pointer",
            { Name: "int" } => "q_int64",
            { Name: "size" } => "q_uint64",
            _ => "q_" + type.Name,
        };

    /// <summary>A parameter must hide nothing that the later ones, or the function's body, refer to.</summary>
    protected string ParameterName(Member member)
    {
        var name = Names.Identifier(member.Name);
        return name == "errp" || Names.IsCppKeyword(name) || Plan.Globals.Contains(name)
            ? Plan.Globals.Substitute(name)
            : name;
    }

    /// <summary>Writes the parameters for a message's data, and then <paramref name="last"/> if there is one.</summary>
    protected void Parameters(Message message, string? last)
    {
        var boxed = message.IsBoxed ? Names.Declarator(message.Data!.Type) + "arg" : null;
        List(Unboxed(message), Parameter, boxed is null || last is null ? boxed ?? last : $"{boxed}, {last}");
    }

    /// <summary>Copies the parameters into the local struct q_args.</summary>
    protected void FillArguments(IReadOnlyList<Member> members)
    {
        foreach (var member in members)
        {
            var field = Names.Identifier(member.Name);
            using var guard = If(member.Condition);
            if (CNames.HasFlag(member))
            {
                W.Line($"    q_args.has_{field} = has_{field};");
            }

            var cast = member.Type is BuiltinType { Name: "str" } ? "(char *)" : "";
            W.Line($"    q_args.{field} = {cast}{ParameterName(member)};");
        }
    }

    /// <summary>Writes a list with commas, in which conditional items stand on lines of their own.</summary>
    protected void List(IReadOnlyList<Member> members, Func<Member, string> item, string? last)
    {
        if (members.All(member => member.Condition is null))
        {
            var items = members.Select(item).Concat(last is null ? [] : [last]).DefaultIfEmpty("void");
            W.Write(string.Join(members.Count > 3 ? ",\n        " : ", ", items));
            return;
        }

        W.Line();
        for (var i = 0; i < members.Count; i++)
        {
            using var guard = If(members[i].Condition);
            var isFollowed = last is not null || i + 1 < members.Count;
            var anyLater = last is null ? Guards.AnyOf(Later(members, i)) : null;
            W.Line($"        {item(members[i])}{(isFollowed && anyLater is null ? "," : "")}");
            WriteIf(anyLater, ",");
        }

        WriteIf(last is null && Guards.AnyOf(members) is { } any ? Guards.Not(any) : null, "void");
        W.Write($"        {last ?? ""}");
    }

    /// <summary>The members after one, up to the first that is always there.</summary>
    private static List<Member> Later(IReadOnlyList<Member> members, int index)
    {
        var later = new List<Member>();
        while (++index < members.Count && (later.Count == 0 || members[index - 1].Condition is not null))
        {
            later.Add(members[index]);
        }

        return later;
    }

    private void WriteIf(Condition? condition, string text)
    {
        if (condition is not null)
        {
            using var guard = If(condition);
            W.Line($"        {text}");
        }
    }

    private string Parameter(Member member)
    {
        var flag = CNames.HasFlag(member) ? $"bool has_{Names.Identifier(member.Name)}, " : "";
        var constant = member.Type is BuiltinType { Name: "str" } ? "const " : "";
        return $"{flag}{constant}{Names.Declarator(member.Type)}{ParameterName(member)}";
    }
}
