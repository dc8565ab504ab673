using CsCheck;
using Part = Qapi.Compiler.Tests.Sketch.Part;

namespace Qapi.Compiler.Tests;

/// <summary>A random change to one definition. The result need not be a valid schema.</summary>
/// <param name="Place">Picks the definition.</param>
/// <param name="Slot">Picks one of its parts.</param>
/// <param name="Way">Picks what is done.</param>
/// <param name="Fresh">Supplies whatever is new.</param>
internal sealed record Edit(int Place, int Slot, int Way, Part Fresh)
{
    private static readonly Func<Edit, Sketch, Sketch>[] Ways =
    [
        (edit, it) => it with { Parts = edit.Change(it.Parts, part => []) },
        (edit, it) => it with { Parts = [.. it.Parts, edit.Fresh] },
        (edit, it) => edit.Change(it, part => part with { IsOptional = !part.IsOptional }),
        (edit, it) => edit.Change(it, part => part with { Type = edit.Fresh.Type }),
        (edit, it) => edit.Change(it, part => part with { IsArray = !part.IsArray }),
        (edit, it) => edit.Change(it, part => part with { Name = edit.Fresh.Name }),
        (edit, it) => edit.Change(it, part => part with { Mark = edit.Fresh.Mark }),
        (edit, it) => edit.Change(it, part => part with { If = part.If == "" ? "'X'" : edit.Fresh.If }),
        (edit, it) => it with { Branches = edit.Change(it.Branches, part => []) },
        (edit, it) => it with { Branches = [.. it.Branches, edit.Fresh] },
        (edit, it) => it with { Branches = edit.Change(it.Branches, part => [edit.Fresh]) },
        (edit, it) => it with { Own = edit.Fresh with { Name = it.Own.Name } },
        (edit, it) => it with { Kind = it.Kind switch { "struct" => "union", "union" => "struct", _ => it.Kind } },
        (edit, it) => it with { Suffix = "x" },
        (edit, it) => it with { IsDeleted = true },
    ];

    public static Gen<Edit> Any { get; } =
        Gen.Select(
            Gen.Int[0, 59],
            Gen.Int[0, 5],
            Gen.Int[0, Ways.Length - 1],
            Sketch.AnyPart,
            (place, slot, way, fresh) => new Edit(place, slot, way, fresh)
        );

    public List<Sketch> Apply(List<Sketch> schema) =>
        [.. schema.Select((sketch, at) => at == Place % schema.Count ? Ways[Way](this, sketch) : sketch)];

    private Sketch Change(Sketch sketch, Func<Part, Part> change) =>
        sketch with
        {
            Parts = Change(sketch.Parts, part => [change(part)]),
        };

    private Part[] Change(Part[] parts, Func<Part, Part[]> change) =>
        [.. parts.SelectMany((part, at) => at == Slot % parts.Length ? change(part) : [part])];
}
