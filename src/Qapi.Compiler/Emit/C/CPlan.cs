using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit.C.Linking;
using Qapi.Compiler.Model;
using Qapi.Compiler.Sharing;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// All that the C emitters need to know about a schema as a whole. It does not change once it is built.
/// </summary>
internal sealed class CPlan
{
    private readonly HashSet<string> _maskedFeatures;

    /// <summary>Reports the names that would collide in C.</summary>
    public CPlan(Schema schema, CompilerOptions options, Library library, DiagnosticBag diagnostics)
    {
        Guards = new Guards(schema);
        Imports = new CImports(schema, options, library, type => Guards.Of(type) is not null);
        SharedHeaders = Imports.Headers();
        Schema = schema = schema with { Features = Imports.Renumber(schema.Features) };
        Options = options;
        Names = new CNames(options);
        MaskedNames = new MaskedNames(schema, options);
        Files = new CFiles(schema, options) { Salt = Imports.Needs.Count > 0 ? Imports.Id : "" };
        Files.CheckClashes(diagnostics);
        Globals = new GlobalNames(schema, options, Names, Files, Imports, diagnostics);
        Groups = new HeaderGroups(Files.Modules, schema.Builtins);
        Symbols = new Symbols(this);
        Symbols.Check(diagnostics);
        _maskedFeatures = [.. schema.Features.Take(Feature.MaskBits).Select(feature => feature.Name)];
    }

    public Schema Schema { get; }

    public CompilerOptions Options { get; }

    public CImports Imports { get; }

    public IReadOnlyList<GeneratedFile> SharedHeaders { get; }

    public CNames Names { get; }

    public MaskedNames MaskedNames { get; }

    public CFiles Files { get; }

    public GlobalNames Globals { get; }

    public Symbols Symbols { get; }

    public Guards Guards { get; }

    public HeaderGroups Groups { get; }

    public Module Main => Schema.Modules[0];

    public bool ForQemu => Options.Runtime == CRuntime.Qemu;

    /// <summary>What stands before the type in the declaration of a generated function or variable.</summary>
    public string Api => ForQemu ? "" : "q_generated ";

    public bool HasClient => Options.Client && !ForQemu;

    public bool Traces => ForQemu && Options.Tracing;

    /// <summary>
    /// The events in the order of their numbers. They have no conditions, so that an event has one number in every
    /// build of a program.
    /// </summary>
    public IEnumerable<EnumValue> Events =>
        Imports
            .Events.Union(Schema.Definitions.OfType<Event>().Select(@event => @event.Name))
            .Select(name => new EnumValue(new Subject("event", name), span: null));

    /// <summary>The first line of a module's files, from which qapi-gen later tells whose they are.</summary>
    public string NoticeOf(Module module) =>
        module == Schema.Builtins
            ? $"{GeneratedFile.Marker}. Do not edit."
            : $"{GeneratedFile.Marker} from {FileNames.Safe(module.Path)}. Do not edit.";

    /// <summary>The names of the fields that the types' own members and branches have, each once.</summary>
    public IEnumerable<string> FieldsOf(IEnumerable<SchemaType> types) =>
        types
            .SelectMany(type => type.Branches.Concat<Named>((type as ObjectType)?.OwnMembers ?? []))
            .Select(part => Names.Identifier(part.Name))
            .Distinct();

    /// <summary>The C expression for a mask of features.</summary>
    public string Mask(IReadOnlyList<Feature> features)
    {
        var mask = "";
        foreach (var feature in features)
        {
            if (_maskedFeatures.Contains(feature.Name))
            {
                var bit = CNames.Constant(feature.IsSpecial ? "QAPI" : "QAPI_FEATURE", feature.Name);
                mask += $"{(mask.Length > 0 ? " | " : "")}QAPI_BIT({bit})";
            }
        }

        return mask.Length > 0 ? mask : "0";
    }
}
