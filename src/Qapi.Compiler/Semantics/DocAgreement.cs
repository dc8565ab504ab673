using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Checks that a doc comment describes just what its definition has. In the 10.2 dialect a fault is an error. In the
/// unset dialect it is a warning, if the schema has asked for docs.
/// </summary>
internal sealed class DocAgreement(CheckContext context)
{
    // One stray 'Note:' does not make a schema old.
    private const int FewestSignsOfAge = 3;

    private readonly List<Documented> _held = [];
    private readonly Exemptions _exemptions = context.Rules.StrictDocs ? context.Exemptions : new(context);

    public void Compare(DocComment? comment, Definition definition, IEnumerable<SchemaType> implicitTypes)
    {
        if (comment is null || definition.IsDamaged || !(context.Rules.StrictDocs || context.WarnsOfDocs))
        {
            return;
        }

        var parts = OwnParts(definition).Concat(implicitTypes.OfType<ObjectType>().SelectMany(OwnParts)).ToList();
        if (context.Rules.StrictDocs)
        {
            CompareParts(new Documented(comment, definition, parts));
            CheckSections(comment, definition);
        }
        else
        {
            // The user writes a simple union's branches, and may describe the members that it is lowered to instead.
            if (implicitTypes.Any(type => type is EnumType))
            {
                var lowered = parts.FindAll(part => comment.Members.ContainsKey(part.Name));
                var branches = ((SchemaType)definition).Branches;
                parts =
                [
                    .. lowered,
                    .. branches.Where(it => lowered.Count == 0 || comment.Members.ContainsKey(it.Name)),
                ];
            }

            _held.Add(new(comment, definition, parts));
        }
    }

    /// <summary>Gives the warnings. They wait for a schema without errors, from which they might only follow.</summary>
    public void Warn(IEnumerable<(SourceSpan Span, string? Definition)> comments, Func<string, bool> isDefined)
    {
        if (!context.WarnsOfDocs || context.Diagnostics.HasErrors)
        {
            return;
        }

        foreach (var unclosed in comments.Select(gap => DocScanner.FindUnclosed(gap.Span, gap.Definition)))
        {
            if (unclosed is not null)
            {
                context.Report(unclosed.AsWarning());
            }
        }

        var isOld = !context.Pragmas.HasDocExceptions && _held.Count(HasSignOfAge) >= FewestSignsOfAge;
        _held.ForEach(isOld ? CompareAsBefore90 : CompareParts);
        _exemptions.Report(isDefined);
        foreach (var repeat in isOld ? [] : _held.SelectMany(held => held.Comment.Repeats))
        {
            context.Report(repeat.AsWarning());
        }
    }

    private static IEnumerable<Named> OwnParts(Definition definition) =>
        definition switch
        {
            EnumType type => type.Values,
            ObjectType type => type.OwnMembers,
            AlternateType type => type.Branches,
            _ => [],
        };

    private static bool IsMisplaced(string section, Definition definition) =>
        (section == "Returns" && definition is not Command { Returns: not null })
        || (section == "Errors" && definition is not Command);

    /// <summary>Whether a comment has a section that today's QEMU refuses, and its older schemas are full of.</summary>
    private static bool HasSignOfAge(Documented held) =>
        held.Comment.HasRetiredSection
        || (held.Comment.Sections.ContainsKey("Returns") && IsMisplaced("Returns", held.Definition));

    private void CheckSections(DocComment comment, Definition definition)
    {
        foreach (var section in comment.Sections.Values.Where(section => IsMisplaced(section.Name, definition)))
        {
            context.Report(
                Errors.DocSection(
                    section.Span,
                    $"'{section.Name}:' is only for commands"
                        + (section.Name == "Returns" ? " that return something" : "")
                        + "; remove it"
                )
            );
        }
    }

    private void CompareParts(Documented held)
    {
        var (comment, definition, parts) = held;
        CompareParts(comment.Members, parts, "member", definition, context.Pragmas.AllowsMissingDocs(definition.Name));
        CompareParts(comment.Features, held.Features, "feature", definition, mayBeMissing: false);
    }

    /// <summary>Old schemas omit members, describe branches, and have lines such as "@size in bytes: 1".</summary>
    private void CompareAsBefore90(Documented held)
    {
        var (comment, definition, parts) = held;
        var named = comment.Members.Where(part => !part.Key.Contains(' ')).ToDictionary(it => it.Key, it => it.Value);
        var branches = (definition as SchemaType)?.Branches ?? [];
        CompareParts(named, [.. parts, .. branches], "member", definition, mayBeMissing: true);
    }

    private void CompareParts(
        Dictionary<string, DocPart> described,
        List<Named> parts,
        string kind,
        Definition definition,
        bool mayBeMissing
    )
    {
        var undescribed = parts.Where(part => !described.ContainsKey(part.Name)).ToList();
        var defined = new HashSet<string>(parts.Select(part => part.Name));
        var misspelt = new HashSet<string?>();
        foreach (var part in described.Values.Where(part => !defined.Contains(part.Name)))
        {
            var meant = context.Diagnostics.Suggest(part.Name, undescribed.Select(other => other.Name));
            var fault = Errors
                .DocUnknownPart(part.Span, kind, part.Name, definition.Subject, meant)
                .WithMeant(meant is null ? null : undescribed.Find(other => other.Name == meant).Span, meant);
            if (context.Rules.StrictDocs)
            {
                context.UnknownParts.AddDescription(definition.Subject, part.Name, fault);
            }
            else
            {
                context.Report(fault.AsWarning());
            }

            misspelt.Add(meant);
        }

        foreach (var part in undescribed.Where(part => !mayBeMissing && !misspelt.Contains(part.Name)))
        {
            // Several parts can share a feature, so its description may be in use and yet be the one meant.
            var meant = part is Feature ? context.Diagnostics.Suggest(part.Name, described.Keys) : null;
            var fault = Errors.DocMissingPart(part.Span!, part.Subject, meant);
            var pragma = part is Feature ? null : Pragmas.Docs;
            _exemptions.Add(context.Rules.StrictDocs ? fault : fault.AsWarning(), definition.Name, pragma);
        }
    }

    private sealed record Documented(DocComment Comment, Definition Definition, List<Named> Parts)
    {
        public List<Named> Features => [.. Definition.Features, .. Parts.SelectMany(part => part.Features)];
    }
}
