using CsCheck;

namespace Qapi.Compiler.Tests;

/// <summary>
/// A random definition. Those of a schema refer to each other by place, and share a few names for their parts, so
/// that an edit often gives another valid schema.
/// </summary>
/// <param name="Kind">The key that defines it.</param>
/// <param name="Own">Its mark and condition. Its type is a base, a discriminator's enum or a command's data.</param>
/// <param name="Parts">Its members, values or an alternate's branches.</param>
/// <param name="Branches">A union's branches.</param>
internal sealed record Sketch(string Kind, Sketch.Part Own, Sketch.Part[] Parts, Sketch.Part[] Branches)
{
    private static readonly string[] Builtins = ["int", "str", "bool", "uint8", "size", "number", "any", "null"];

    public static Gen<Part> AnyPart { get; } =
        Gen.Select(
            Gen.OneOf("a", "b", "c", "d", "x-a", "x-b"),
            Gen.Bool,
            Gen.Int[0, (3 * Builtins.Length) - 1],
            Gen.OneOf(false, false, false, false, true),
            Gen.OneOf("", "", "", "", "", "deprecated", "deprecated", "unstable"),
            Gen.OneOf("", "", "", "", "", "", "'X'", "{ 'not': 'X' }"),
            (name, isOptional, type, isArray, mark, condition) =>
                new Part(name, isOptional, type, isArray, mark, condition)
        );

    public static Gen<Sketch> Any { get; } =
        Gen.Select(
            Gen.OneOf("struct", "struct", "enum", "command", "union", "union", "alternate"),
            AnyPart,
            AnyPart.Array[1, 3],
            AnyPart.Array[0, 3],
            (kind, own, parts, branches) => new Sketch(kind, own, parts, branches)
        );

    /// <summary>Sets a type's name apart from the one that its place gives it.</summary>
    public string Suffix { get; init; } = "";

    public bool IsDeleted { get; init; }

    public static string Write(IReadOnlyList<Sketch> schema) =>
        string.Concat(schema.Select((sketch, at) => sketch.IsDeleted ? "" : $"{{ {sketch.Body(schema, at)} }}\n"));

    private static string Extras(string mark, string condition) =>
        (mark == "" ? "" : $", 'features': [ '{mark}' ]") + (condition == "" ? "" : $", 'if': {condition}");

    private static string Long(string key, string value, string extras) =>
        extras == "" ? value : $"{{ '{key}': {value}{extras} }}";

    private static string List(IEnumerable<Part> parts, Func<Part, string> write) =>
        string.Join(", ", parts.DistinctBy(part => part.Name).Select(write));

    private string Name(int at) => Kind == "command" ? $"{Own.Name}{at}" : $"T{at}{Suffix}";

    private string Body(IReadOnlyList<Sketch> schema, int at)
    {
        var head = $"'{Kind}': '{Name(at)}', ";
        return Kind switch
        {
            "command" => $"{head}'boxed': true, 'data': {Named(Own, "struct", "union")}{Extras(Own.Mark, Own.If)}",
            "enum" => $"{head}'data': [ {List(Parts, Value)} ]",
            "alternate" => $"{head}'data': {{ {List(Parts, part => Branch(part, Type(part)))} }}",
            "union" => $"{head}'discriminator': 'k', "
                + $"'base': {{ {string.Join(", ", Parts.Take(1).Select(Member).Prepend($"'k': {Named(Own, "enum")}"))} }}, "
                + $"'data': {{ {List(Cases(), part => Branch(part, Named(part, "struct", "union")))} }}",
            _ => $"{head}{(Own.IsArray ? $"'base': {Named(Own, "struct")}, " : "")}"
                + $"'data': {{ {List(Parts, Member)} }}",
        };

        string Value(Part part) => Long("name", $"'{part.Name}'", Extras(part.Mark, part.If));

        string Branch(Part part, string type) => $"'{part.Name}': {Long("type", type, Extras("", part.If))}";

        string Member(Part part) =>
            $"'{(part.IsOptional ? "*" : "")}{part.Name}': {Long("type", Type(part), Extras(part.Mark, part.If))}";

        IEnumerable<Part> Cases() =>
            Find(Own, "enum") is >= 0 and var place && schema[place].Parts is [_, ..] values
                ? Branches.Select((part, i) => part with { Name = values[i % values.Length].Name })
                : [];

        string Type(Part part)
        {
            var name =
                part.Type < Builtins.Length || at == 0
                    ? $"'{Builtins[part.Type % Builtins.Length]}'"
                    : Named(part, "struct", "union", "enum", "alternate");
            return part.IsArray ? $"[ {name} ]" : name;
        }

        string Named(Part part, params string[] kinds) =>
            Find(part, kinds) is >= 0 and var place ? $"'{schema[place].Name(place)}'" : "'Absent'";

        // Only a member may refer to its own definition. Every other reference is to an earlier one.
        int Find(Part part, params string[] kinds) =>
            Enumerable
                .Range(0, kinds.Length > 2 && part.IsOptional ? at + 1 : at)
                .Where(place => kinds.Contains(schema[place].Kind))
                .ToList()
                is [_, ..] places
                ? places[part.Type % places.Count]
                : -1;
    }

    /// <summary>A member, a value or a branch. A type past the built-in ones is one of the schema's.</summary>
    internal sealed record Part(string Name, bool IsOptional, int Type, bool IsArray, string Mark, string If);
}
