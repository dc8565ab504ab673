using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit.C.Linking;
using Qapi.Compiler.Model;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>Tables every name that the generated C declares at file scope, and reports those that collide.</summary>
internal sealed class GlobalNames
{
    // A type with one of these names would be hidden inside generated functions.
    private static readonly HashSet<string> Locals = Ascii.Words("arg args cmds err errp event name obj ret v value");

    // The names that 0.1.0 refused. The lists never grow: a newer name of the runtime gives way to the schema.
    private static readonly HashSet<string> Reserved = Ascii.Words(Resources.Read("reserved-names.txt"));
    private static readonly HashSet<string> Macros = Ascii.Words(Resources.Read("reserved-macros.txt"));

    private readonly CNames _names;
    private readonly DiagnosticBag _diagnostics;
    private readonly Dictionary<string, Named?> _owners = [];
    private readonly HashSet<SourceSpan> _reported = [];
    private readonly HashSet<Module> _generated;
    private readonly HashSet<string> _symbols = [];
    private readonly CImports _imports;
    private readonly bool _isOurRuntime;
    private readonly bool _hasTypeInfos;

    public GlobalNames(
        Schema schema,
        CompilerOptions options,
        CNames names,
        CFiles files,
        CImports imports,
        DiagnosticBag diagnostics
    )
    {
        _imports = imports;
        _isOurRuntime = options.Runtime != CRuntime.Qemu;
        _hasTypeInfos = options.HasTypeInfos;
        _names = names;
        _diagnostics = diagnostics;
        _generated = [.. files.Modules];
        foreach (var type in schema.Builtins.Definitions.OfType<SchemaType>())
        {
            DeclareType(type);
        }

        DeclareSchemaWide(schema, options);
        var eventPrefix = CNames.UpperSnake(names.EventEnum);
        foreach (var definition in schema.Definitions)
        {
            if (definition is SchemaType type)
            {
                DeclareType(type);
            }
            else if (options.Server)
            {
                DeclareMessage((Message)definition, eventPrefix, options);
            }

            if (options.Client && definition is Message message)
            {
                DeclareClient(message, options);
            }
        }

        Reclaimed = new(
            _owners
                .Where(each => _isOurRuntime && each.Value?.Span is not null && RuntimeNames.Contains(each.Key))
                .Select(each => each.Key),
            StringComparer.Ordinal
        );
    }

    /// <summary>One name for each thing that the generated files define, enough to find two schemas' clashes.</summary>
    public List<string> LinkerSymbols { get; } = [];

    /// <summary>The schema's names that the runtime has too.</summary>
    public SortedSet<string> Reclaimed { get; }

    /// <summary>The names of the fields of structs, each with the first part that has it.</summary>
    public Dictionary<string, Named> Fields { get; } = [];

    /// <summary>Whether a name is that of a generated function or variable, or of a handler.</summary>
    public bool IsSymbol(string name) => _symbols.Contains(name);

    public bool IsMacro(string name) => _owners[name] is EnumType type && name == _names.Of(type) + "_str";

    public bool Contains(string name) =>
        _owners.ContainsKey(name)
        || Reserved.Contains(name)
        || Macros.Contains(name)
        || (_isOurRuntime && RuntimeNames.Symbols.Contains(name));

    /// <summary>Another name for a parameter or a field whose own would hide something.</summary>
    public string Substitute(string name) => Contains("q_" + name) ? Substitute("q_" + name) : "q_" + name;

    public bool IsType(string name) =>
        _owners.TryGetValue(name, out var owner)
            ? owner is SchemaType type && _names.Of(type) == name
            : Reserved.Contains(name) && (name[0] == 'Q' || name.HasSuffix("_t"));

    private static bool IsReserved(string name) =>
        Reserved.Contains(name)
        || Macros.Contains(name)
        || Locals.Contains(name)
        || (name[0] is 'q' or 'h' or 'Q' && (name.HasPrefix("q_type_") || name.HasPrefix("has_") || IsGuard(name)));

    private static bool IsGuard(string name) => name.HasPrefix("Q_") && name.HasAt(name.Length - 11, "_H_");

    private void DeclareSchemaWide(Schema schema, CompilerOptions options)
    {
        if (_hasTypeInfos)
        {
            Declare("QAPITypeInfo", null);
        }

        Declare("QapiFeature", null);
        foreach (var feature in schema.Features)
        {
            Declare(CNames.Constant("QAPI_FEATURE", feature.Name), feature);
        }

        if (options.Server)
        {
            Define(_names.Prefix + "qmp_init_marshal", null);
            Define(_names.Prefix + "qmp_schema_qlit", null);
            Define(_names.EventEnum + "_lookup", null);
            Declare(_names.Prefix + "qapi_event_emit", null);
            Declare(_names.EventEnum, null);
            Declare(_names.EventEnum + "_str", null);
            Declare(CNames.UpperSnake(_names.EventEnum) + "__MAX", null);
        }
    }

    private void DeclareType(SchemaType type)
    {
        if (type is not BuiltinType)
        {
            DeclareCType(type);
        }

        if (_hasTypeInfos && TypeInfosEmitter.Describes(type))
        {
            Define(_names.TypeInfo(type), type);
        }
    }

    private void DeclareCType(SchemaType type)
    {
        var name = _names.Of(type);
        Declare(name, type);
        if (type is EnumType enumType)
        {
            DeclareEnum(enumType, name);
        }
        else if (!type.IsImplicit)
        {
            Define("qapi_free_" + name, type);
        }

        if (type is not ObjectType { IsImplicit: true })
        {
            Define("visit_type_" + name, type);
        }

        if (type is ObjectType objectType)
        {
            Define($"visit_type_{name}_members", type);
            CheckFields(objectType.OwnMembers);
            if (objectType.BaseType is { IsImplicit: false })
            {
                Declare($"qapi_{name}_base", type);
            }
        }

        CheckFields(type.Branches);
    }

    private void DeclareEnum(EnumType type, string name)
    {
        var prefix = CNames.ConstantPrefix(type);
        Define(name + "_lookup", type);
        Declare(name + "_str", type);
        Declare(prefix + "__MAX", type);
        foreach (var value in type.Values)
        {
            Declare(CNames.Constant(prefix, value.Name), value);
        }
    }

    private void DeclareMessage(Message message, string eventPrefix, CompilerOptions options)
    {
        if (message is Event @event)
        {
            Define(_names.Sender(@event), message);
            Declare(CNames.Constant(eventPrefix, message.Name), message);
        }
        else if (message is Command { IsGenerated: true } command)
        {
            Declare(_names.Handler(command), message);
            _symbols.Add(_names.Handler(command));
            Define(_names.Marshaller(command), message);
            if (options is { Tracing: true, Runtime: CRuntime.Qemu })
            {
                Declare(CNames.Constant("TRACE_QMP_ENTER", _names.Identifier(command.Name)), message);
            }
        }
    }

    private void DeclareClient(Message message, CompilerOptions options)
    {
        string[] functions;
        if (message is Command command)
        {
            functions = [_names.Caller(command)];

            // The server that has this handler may be linked into the same program.
            if (!options.Server && command.IsGenerated && _names.Handler(command).HasPrefix(CNames.CallerPrefix))
            {
                Declare(_names.Handler(command), message);
            }
        }
        else
        {
            functions = [_names.Listener((Event)message), _names.Waiter((Event)message)];
            Declare(_names.DataType((Event)message), message);
        }

        foreach (var name in functions)
        {
            Declare(name, message);
            _symbols.Add(name);
        }

        LinkerSymbols.AddRange(_imports.Needs.Count == 0 ? functions : []);
    }

    /// <summary>A macro reaches even inside a struct.</summary>
    private void CheckFields(IReadOnlyList<Named> fields)
    {
        foreach (var field in fields)
        {
            var name = _names.Identifier(field.Name);
            if (!Fields.ContainsKey(name))
            {
                Fields.Add(name, field);
            }

            if (Macros.Contains(name))
            {
                Report(field, Errors.CNameReserved(field.Span!, name, field.Subject));
            }
        }
    }

    private bool IsOnlyHere(Definition definition) =>
        _generated.Contains(definition.Module) && !_imports.Has(definition) && !_imports.IsMergeable(definition);

    private void Define(string name, Definition? owner)
    {
        Declare(name, owner);
        _symbols.Add(name);
        if (owner is null || IsOnlyHere(owner))
        {
            LinkerSymbols.Add(name);
        }
    }

    /// <param name="name">The C name.</param>
    /// <param name="owner">What needs it. Null, or without a span, for the generator's own names.</param>
    private void Declare(string name, Named? owner)
    {
        var isTaken = _owners.TryGetValue(name, out var other);
        if (owner?.Span is not { } span)
        {
            _owners[name] = other ?? owner;
        }
        else if (other?.Span is not null)
        {
            Report(owner, Errors.CNameClash(span, name, owner.Subject, other.Subject, other.Span));
        }
        else if (isTaken || IsReserved(name))
        {
            Report(owner, Errors.CNameReserved(span, name, owner.Subject));
        }
        else
        {
            _owners.Add(name, owner);
        }
    }

    // One clashing name brings its visitor, its array and so on with it, which is no news.
    private void Report(Named owner, Diagnostic error)
    {
        if (_reported.Add(owner.Span!))
        {
            _diagnostics.Add(error);
        }
    }
}
