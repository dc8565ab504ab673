using System.Globalization;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C.Linking;

/// <summary>A generated function or variable, or a handler.</summary>
/// <param name="Name">What source code calls it.</param>
/// <param name="Tagged">What tells it from another library's of that name. Null if nothing need.</param>
/// <param name="HasPrefix">Whether its schema has a Prefix.</param>
/// <param name="HasAlias">Whether its source also defines the plain name, for callers that have no header.</param>
internal sealed record Symbol(string Name, string? Tagged = null, bool HasPrefix = false, bool HasAlias = false);

/// <summary>Decides the names that the linker sees. docs/c-embedding.md has the rules.</summary>
internal sealed class Symbols
{
    private readonly CPlan _plan;
    private readonly CNames _names;
    private readonly Lazy<Shapes> _shapes;

    public Symbols(CPlan plan)
    {
        (_plan, _names) = (plan, plan.Names);
        _shapes = new(() => new Shapes(plan.Schema.Definitions.OfType<SchemaType>()));
    }

    /// <summary>The symbols that a module's files of one kind declare, or define, with their definitions.</summary>
    public IEnumerable<(Definition? Owner, Symbol Symbol)> In(Module module, string kind, bool isHeader)
    {
        string[] schemaWide = kind switch
        {
            "init-commands" => [_names.Prefix + "qmp_init_marshal"],
            "introspect" => [_names.Prefix + "qmp_schema_qlit"],
            "emit-events" => [_names.EventEnum + "_lookup", _names.Prefix + "qapi_event_emit"],
            _ => [],
        };
        return Definitions(module, kind, isHeader)
            .SelectMany(owner => Of(owner, kind, isHeader).Select(symbol => ((Definition?)owner, symbol)))
            .Concat(schemaWide.Select(name => ((Definition?)null, new Symbol(name))));
    }

    /// <summary>Reports what keeps SymbolPrefix from being applied.</summary>
    public void Check(DiagnosticBag diagnostics)
    {
        var prefix = _plan.Options.SymbolPrefix;
        if (prefix.Length == 0 || _plan.ForQemu)
        {
            return;
        }

        var names = RuntimeNames.Symbols.Concat(_plan.Globals.LinkerSymbols);
        if (
            names.FirstOrDefault(name =>
                _plan.Globals.Contains(prefix + name) || RuntimeNames.Contains(prefix + name)
            ) is
            { } clash
        )
        {
            diagnostics.Add(Errors.SymbolPrefixClashes(prefix, clash));
        }

        foreach (var field in _plan.Globals.Fields.Where(field => _plan.Globals.IsSymbol(field.Key)))
        {
            diagnostics.Add(Errors.CNameReserved(field.Value.Span!, field.Key, field.Value.Subject));
        }
    }

    private IEnumerable<Definition> Definitions(Module module, string kind, bool isHeader)
    {
        // The header of a type names all its symbols, as the schemas that share it have only that one.
        var group =
            kind == "types" && isHeader && module != _plan.Schema.Builtins ? _plan.Groups.Group(module) : [module];
        var all = group[0] == module ? group.SelectMany(member => member.Definitions) : [];
        return kind switch
        {
            "types" or "visit" when kind == "types" || !isHeader => all.Where(each =>
                each is SchemaType && !_plan.Imports.Has(each)
            ),
            "commands" => all.Where(each => each is Command { IsGenerated: true }),
            "events" => all.Where(each => each is Event),
            "client" => all.Where(each => each is Message),
            _ => [],
        };
    }

    private IEnumerable<Symbol> Of(Definition definition, string kind, bool isHeader)
    {
        var symbols =
            definition is SchemaType type ? OfType(type, isHeader || kind == "types", isHeader || kind == "visit")
            : kind == "client" ? OfClient((Message)definition)
            : OfMessage((Message)definition);

        // A macro would rename the field too, but only in the code that comes after it.
        return symbols.Where(symbol => !_plan.Globals.Fields.ContainsKey(symbol.Name));
    }

    private IEnumerable<Symbol> OfType(SchemaType type, bool described, bool visited)
    {
        var name = _names.Of(type);
        string?[] names =
        [
            described ? "q_type_" + name : null,
            described && type is EnumType ? name + "_lookup" : null,
            described && type is not (EnumType or BuiltinType) && !type.IsImplicit ? "qapi_free_" + name : null,
            visited && type is not (BuiltinType or ObjectType { IsImplicit: true }) ? "visit_type_" + name : null,
            visited && type is ObjectType ? $"visit_type_{name}_members" : null,
        ];
        if (type.Module == _plan.Schema.Builtins)
        {
            return names.OfType<string>().Select(each => new Symbol(each));
        }

        var hash = (uint)Shapes.Mix(_shapes.Value.Of(type) + Shapes.Hash(_names.Prefix));
        var tag = "_" + hash.ToString("x8", CultureInfo.InvariantCulture);

        // The header has already given a mergeable list's symbols the schema's id.
        var id = _plan.Imports.IsMergeable(type) ? "_" + _plan.Imports.Id : "";
        return names
            .OfType<string>()
            .Select(each => new Symbol(
                each + id,
                each + id + tag,
                _names.Prefix.Length > 0,
                HasAlias: id.Length == 0 && each != names[0]
            ));
    }

    /// <summary>A client's functions are never shared, so a schema with references tells its own from theirs.</summary>
    private IEnumerable<Symbol> OfClient(Message message)
    {
        var tag = _names.Prefix + (_plan.Imports.Needs.Count > 0 ? _plan.Imports.Id + "_" : "");
        string[] names = message is Event @event
            ? [_names.Listener(@event), _names.Waiter(@event)]
            : [_names.Caller((Command)message)];
        return names.Select(name => new Symbol(name, $"q_{tag}{name}", tag.Length > 0, HasAlias: true));
    }

    private IEnumerable<Symbol> OfMessage(Message message)
    {
        var isOwn = !_plan.Imports.Has(message);
        var prefix = Text.Ascii.Fold(_plan.Imports.PrefixOf(message));
        var name = message is Event @event ? _names.Sender(@event) : _names.Marshaller((Command)message);
        var definer = Text.Ascii.Fold(_plan.Imports.DefinerOf(message));
        yield return new Symbol(name, $"q_{definer}{name}", definer.Length > 0, HasAlias: isOwn);
        if (message is Command command)
        {
            var record = CommandsEmitter.Record(_names, command);
            yield return new Symbol(record, $"q_{definer}{record}", definer.Length > 0);

            // Nothing else defines a handler's plain name, so the one schema that has no prefix can keep that.
            var handler = _names.Handler(command);
            yield return new Symbol(handler, prefix.Length > 0 ? $"q_{prefix}{handler}" : null, prefix.Length > 0);
        }
    }
}
