using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Enters every definition in the one namespace, and resolves each use of a type.</summary>
internal sealed class Binder
{
    private readonly CheckContext _context;
    private readonly Module _main;
    private readonly Dictionary<string, Definition> _names = [];
    private readonly Dictionary<SchemaType, ArrayType> _arrays = [];
    private readonly HashSet<TypeReference> _unknown = [];

    public Binder(CheckContext context, Module main)
    {
        _context = context;
        _main = main;
        DefineBuiltin("str", JsonKind.String);
        DefineBuiltin("number", JsonKind.Number);
        foreach (var name in "int int8 int16 int32 int64 uint8 uint16 uint32 uint64 size".Split(' '))
        {
            DefineBuiltin(name, JsonKind.Integer);
        }

        DefineBuiltin("bool", JsonKind.Boolean);
        DefineBuiltin("any", JsonKind.Any);
        DefineBuiltin("null", JsonKind.Null);

        var kinds = new Subject("built-in enum", "QType");
        var values = "none qnull qnum qstring qdict qlist qbool"
            .Split(' ')
            .Select(name => new EnumValue(kinds.Part("value", name), span: null));
        Predefine(new EnumType(new Heading(kinds, null, Builtins), [.. values]) { Prefix = "QTYPE" });
    }

    public Module Builtins { get; } = new("", includedAt: null);

    public void Bind(IReadOnlyList<Definition> definitions)
    {
        foreach (var definition in definitions.Where(definition => !definition.IsImplicit))
        {
            Declare(definition);
        }

        foreach (var type in definitions.Where(definition => definition.IsImplicit))
        {
            // The types that a redefinition implies are redefined too, which is no news.
            if (_names[type.Author.Name].Subject == type.Author)
            {
                Declare(type);
            }
        }

        // Arrays go first, because a schema that has ['Foo'] anywhere may also write 'FooList'.
        foreach (var arrays in new[] { true, false })
        {
            foreach (var definition in definitions)
            {
                Uses.Visit(definition, (user, reference) =>
                {
                    if (reference.IsArray == arrays)
                    {
                        reference.Target ??= Resolve(reference, user.Subject);
                    }
                });
            }
        }

        if (_unknown.Count > 0)
        {
            var types = _names
                .Values.OfType<SchemaType>()
                .Where(type => type is { IsImplicit: false } and not ArrayType);
            new UnknownTypes(_context, definitions, types, _unknown).Report();
        }
    }

    public bool IsDefined(string name) => _names.ContainsKey(name);

    private void DefineBuiltin(string name, JsonKind kind)
    {
        var type = new BuiltinType(new Heading(new Subject("built-in type", name), null, Builtins), kind);
        Predefine(type);
        ArrayOf(type);
    }

    private void Predefine(SchemaType type)
    {
        _names.Add(type.Name, type);
        Builtins.Add(type);
    }

    private void Declare(Definition definition)
    {
        if (_names.TryGetValue(definition.Name, out var first))
        {
            _context.DocPairing.Excuse(definition.Name);

            // "FooList" has been reported as reserved.
            if (first is not ArrayType)
            {
                _context.Report(
                    Errors.Redefinition(definition.Span!, definition.Subject, first.Subject.Kind, first.Span)
                );
            }
        }
        else
        {
            _names.Add(definition.Name, definition);
        }
    }

    private SchemaType? Resolve(TypeReference reference, Subject user)
    {
        var name = reference.Name;
        if (!_names.TryGetValue(name, out var found) && name is "**" or "visitor" or "dict")
        {
            _context.RequireLegacy(reference.Span, $"the type '{name}'", "write 'any'");
            found = _names["any"];
        }

        switch (found)
        {
            case null when _context.MayBeDefined(name):
                return null;
            case null:
                _unknown.Add(reference);
                return null;
            case SchemaType type when !(reference.IsArray && (type is ArrayType || type.Name.HasPrefix("q_"))):
                _context.Require(name != "null" || _context.Rules.NewerSyntax, reference.Span, "the type 'null'");
                return reference.IsArray ? ArrayOf(type) : type;
            default:
                _context.Report(
                    Errors.WrongKindOfType(reference.Span, $"the type of {user}", $"{found.Subject}", "a named type")
                );
                return null;
        }
    }

    private ArrayType ArrayOf(SchemaType element)
    {
        if (!_arrays.TryGetValue(element, out var array))
        {
            // The built-in files are the same for every schema, so ['QType'] lives with the schema's own types.
            array = new ArrayType(element, element is EnumType && element.Module == Builtins ? _main : element.Module);
            array.Module.Add(array);
            _arrays.Add(element, array);
            if (!_names.ContainsKey(array.Name))
            {
                _names.Add(array.Name, array);
            }
        }

        return array;
    }
}
