using Qapi.Compiler.Emit.C;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Model;
using Qapi.Compiler.Sharing;

namespace Qapi.Compiler.Emit;

/// <summary>Describes a schema's output, for the schemas that share it.</summary>
internal static class ManifestEmitter
{
    public static Manifest Describe(Schema schema, CompilerOptions options, IReadOnlyList<GeneratedFile> files) =>
        new()
        {
            Id = "0",
            Title = schema.Modules[0].Path,
            Prefix = options.Prefix,
            SymbolPrefix = options.SymbolPrefix,
            Events = [.. schema.Definitions.OfType<Event>().Select(@event => @event.Name)],
            Files = files,
        };

    public static Manifest With(this Manifest manifest, CPlan? plan, Fingerprints prints)
    {
        if (plan is null || plan.ForQemu)
        {
            return manifest;
        }

        var sources = manifest.Files!.Where(file => file.Role == FileRole.CSource).ToList();
        string[] kinds = ["types", "visit"];
        var unity = UnityEmitter.PathOf(plan);
        var holdsRuntime = plan.Options is { Unity: true, Runtime: CRuntime.Bundled } && plan.Imports.Needs.Count == 0;
        return manifest with
        {
            Id = plan.Imports.Id,
            Needs = plan.Imports.Needs,
            Features = [.. plan.Schema.Features.Select(feature => feature.Name)],
            Events = [.. plan.Events.Select(@event => @event.Name)],
            Headers = [.. plan.Files.Modules.Select(module => plan.Files.Stem(module, "types") + ".h")],
            Sources =
            [
                .. plan
                    .Files.Modules.SelectMany(module => kinds.Select(kind => plan.Files.Stem(module, kind) + ".c"))
                    .Append(unity)
                    .Intersect(sources.Select(file => file.Path)),
            ],
            Runtime = holdsRuntime ? [unity] : [.. sources.Where(file => file.IsRuntime).Select(file => file.Path)],
            Parts = plan.Options.Parts,
            IsOneServer = plan.Options is { Unity: true, Server: true },
            C =
            [
                .. plan
                    .Schema.Definitions.Where(definition => IsDefined(plan, definition))
                    .Select(each => new Offer(each.Name, prints.Of(each), Place(plan, each), Kind(plan, each))),
            ],
        };
    }

    public static Manifest With(this Manifest manifest, CSharpPlan? plan, Fingerprints prints) =>
        plan is null
            ? manifest
            : manifest with
            {
                Namespace = plan.Options.Namespace,
                CSharp =
                [
                    .. plan
                        .Schema.Definitions.Where(definition => definition is not ArrayType)
                        .Concat(plan.Schema.Builtins.Definitions.Where(type => plan.PlaceOf(type).Length > 0))
                        .Select(each => new Offer(
                            each.Name,
                            prints.Of(each),
                            plan.PlaceOf(each),
                            plan.Imports.Has(each) ? OfferKind.Borrowed : OfferKind.Plain
                        )),
                ],
            };

    private static bool IsDefined(CPlan plan, Definition definition) =>
        !plan.Imports.Has(definition)
        && (definition is SchemaType || (plan.Options.Server && definition is not Command { IsGenerated: false }));

    private static string Place(CPlan plan, Definition definition) =>
        definition switch
        {
            SchemaType => plan.Files.Stem(definition.Module, "types") + ".h",
            Command => plan.Files.Stem(definition.Module, "commands") + ".c",
            _ => plan.Files.Stem(definition.Module, "events") + ".c",
        };

    private static OfferKind Kind(CPlan plan, Definition definition) =>
        plan.Imports.IsMergeable(definition) ? OfferKind.Mergeable
        : plan.Guards.Of(definition) is null ? OfferKind.Plain
        : OfferKind.Conditional;
}
