using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Semantics;

/// <summary>Runs the passes that lead from parsed files to the checked model.</summary>
internal static class Checker
{
    /// <summary>Returns null if there are errors.</summary>
    public static Schema? Check(SchemaLoader loaded, CheckContext context, bool keepDocs)
    {
        if (loaded.Modules.Count == 0 || context.Diagnostics.IsFull)
        {
            return null;
        }

        context.Witness = new DocWitness(loaded.Definitions);
        var docs = new DocReader(context, keepDocs);
        var agreement = new DocAgreement(context);
        var reader = new DefinitionReader(context, docs, agreement);
        loaded.Definitions.ForEach(reader.Read);
        foreach (var comments in loaded.Comments.Where(comments => comments.Definition is null))
        {
            docs.CheckUnattached(comments.Span);
        }

        var binder = new Binder(context, loaded.Modules[0]);
        binder.Bind(reader.Definitions);
        context.DocPairing.Report(context.Exemptions);
        if (new ContainmentChecker(context).Check(reader.Definitions.OfType<ObjectType>()))
        {
            CheckMeaning(reader.Definitions, context);
        }

        context.UnknownParts.Report();
        context.Exemptions.Report(name => binder.IsDefined(name) || context.MayBeDefined(name));
        var features = DistinctFeatures(reader.Features, context);
        agreement.Warn(loaded.Comments, binder.IsDefined);
        return context.Diagnostics.HasErrors
            ? null
            : new Schema(loaded.Modules, binder.Builtins, features)
            {
                Outline = docs.Outline(loaded.Comments),
                HasUnstable = reader.Features.Any(feature => feature.Name == Feature.Unstable),
                AllMessages = [.. reader.Definitions.OfType<Message>()],
            };
    }

    private static void CheckMeaning(List<Definition> definitions, CheckContext context)
    {
        var clashes = new ClashChecker(context);
        var unions = new UnionChecker(context);
        var alternates = new AlternateChecker(context);
        var messages = new MessageChecker(context);
        foreach (var definition in definitions.TakeWhile(_ => !clashes.IsPastLimit))
        {
            clashes.Check(definition);
            switch (definition)
            {
                case ObjectType { Variants: { } variants } union:
                    unions.Check(union, variants);
                    break;
                case AlternateType alternate:
                    alternates.Check(alternate);
                    break;
                case Message message:
                    messages.Check(message);
                    break;
            }

            if (definition is SchemaType { Features.Count: > 0 })
            {
                CheckTypeFeatures(definition, context);
            }
        }
    }

    private static void CheckTypeFeatures(Definition type, CheckContext context)
    {
        foreach (var feature in type.Features.Where(feature => feature.IsSpecial && context.Rules.NewerSyntax))
        {
            context.Require(
                context.Rules.InterimSyntax,
                feature.Span!,
                $"the feature '{feature.Name}' on a type",
                "put it on the type's uses"
            );
        }
    }

    private static List<Feature> DistinctFeatures(IReadOnlyList<Feature> uses, CheckContext context)
    {
        List<Feature> features =
        [
            new(new Subject("feature", Feature.Deprecated), null),
            new(new Subject("feature", Feature.Unstable), null),
        ];
        var seen = new HashSet<string> { Feature.Deprecated, Feature.Unstable };
        features.AddRange(uses.Where(use => seen.Add(use.Name)));
        if (features.Count > Feature.MaskBits && context.Rules.NewerSyntax)
        {
            context.Require(
                context.Rules.InterimSyntax,
                features[Feature.MaskBits].Span!,
                $"more than {Feature.MaskBits} features"
            );
        }

        return features;
    }
}
