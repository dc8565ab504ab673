using System.Globalization;
using Qapi.Compiler.Emit.C.Linking;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// The names of types in introspection, where type information repeats them. A number follows from the type's name
/// alone, because one schema's type information is linked with another's introspection: QEMU's storage daemon takes
/// most of its modules from the main schema. It also spares the other modules a recompile when a type is added.
/// </summary>
internal sealed class MaskedNames
{
    private const ulong Range = 1_000_000_000_000;

    private readonly Dictionary<string, ulong> _displaced = [];
    private readonly bool _unmask;

    public MaskedNames(Schema schema, CompilerOptions options)
    {
        _unmask = options.Unmask;
        var taken = new HashSet<ulong> { Hash(IntrospectionEmitter.EmptyName) };
        foreach (var type in options.HasTypeInfos ? schema.Builtins.Definitions.Concat(schema.Definitions) : [])
        {
            for (var number = Hash(type.Name); !taken.Add(number);)
            {
                _displaced[type.Name] = ++number;
            }
        }
    }

    public string Of(SchemaType type) =>
        type switch
        {
            { JsonKind: JsonKind.Integer } => "int",
            ArrayType array => $"[{Of(array.Element)}]",
            _ when type is BuiltinType || _unmask => type.Name,
            _ => Number(type.Name).ToString(CultureInfo.InvariantCulture),
        };

    private static ulong Hash(string name) => Shapes.Hash(name) % Range;

    private ulong Number(string name) => _displaced.TryGetValue(name, out var number) ? number : Hash(name);
}
