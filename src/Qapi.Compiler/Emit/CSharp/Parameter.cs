using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>A parameter of a command's method.</summary>
/// <param name="Type">As C# spells it.</param>
/// <param name="Name">As C# spells it.</param>
/// <param name="Default">Null for a mandatory one.</param>
/// <param name="Source">Its type in the schema, if it comes from there.</param>
internal sealed record Parameter(string Type, string Name, string? Default, SchemaType? Source = null)
{
    public override string ToString() => $"{Type} {Name}{(Default is null ? "" : " = " + Default)}";
}
