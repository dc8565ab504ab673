using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Reports the uses of unknown types. All uses of one name make one error, which goes to a definition if that is
/// where the name is misspelt. Several names that resemble no type make one error too, as an include is missing.
/// </summary>
internal sealed class UnknownTypes
{
    private const int FewestOfAnInclude = 2;

    private readonly CheckContext _context;
    private readonly Dictionary<string, SchemaType> _types;
    private readonly List<TypeUse> _uses = [];
    private readonly HashSet<string> _used = [];
    private readonly ILookup<string?, SchemaType> _unusedByHeading;

    /// <param name="context">Takes the errors.</param>
    /// <param name="definitions">The schema's definitions, after binding.</param>
    /// <param name="types">The types that can be named.</param>
    /// <param name="unknown">The references that name nothing.</param>
    public UnknownTypes(
        CheckContext context,
        IEnumerable<Definition> definitions,
        IEnumerable<SchemaType> types,
        HashSet<TypeReference> unknown
    )
    {
        _context = context;
        _types = types.ToDictionary(type => type.Name);
        foreach (var definition in definitions)
        {
            Uses.Visit(definition, (user, reference) =>
            {
                _used.Add(reference.Name);
                if (unknown.Contains(reference))
                {
                    _uses.Add(new TypeUse(definition, user, reference));
                }
            });
        }

        _unusedByHeading = _types.Values.Where(IsUnused).ToLookup(type => context.Witness.HeadingOf(type.Subject));
    }

    public void Report()
    {
        var strangers = new List<(TypeUse First, Diagnostic Error)>();
        var unlikeAny = 0;
        foreach (var uses in _uses.Where(use => !ReportDisguise(use)).GroupBy(use => use.Reference.Name))
        {
            var (error, meant, isSlip) = Diagnose(uses.Key, [.. uses]);
            if (isSlip)
            {
                _context.Report(error);
            }
            else
            {
                strangers.Add((uses.First(), error));
                unlikeAny += meant is null ? 1 : 0;
            }
        }

        if (unlikeAny >= FewestOfAnInclude)
        {
            var firsts = strangers.ConvertAll(stranger => stranger.First.Reference);
            _context.Report(Errors.UnknownTypes(strangers[0].First.User.Subject, firsts.ConvertAll(Place)));
        }
        else
        {
            strangers.ForEach(stranger => _context.Report(stranger.Error));
        }

        static (string, SourceSpan) Place(TypeReference use) => (use.Name, use.Span);
    }

    private bool IsUnused(SchemaType type) => type.Span is not null && !_used.Contains(type.Name);

    /// <summary>Each of these is a slip of its own, with a fix of its own.</summary>
    private bool ReportDisguise(TypeUse use)
    {
        if (_unusedByHeading.Contains(use.Reference.Name) || TypeAdvice.For(use, _types.ContainsKey) is not { } advice)
        {
            return false;
        }

        _context.Report(Errors.UnknownType(use.Reference.Span, use.User.Subject, use.Reference.Name, advice));
        return true;
    }

    /// <summary>It is a slip if the schema shows what went wrong with just this name.</summary>
    private (Diagnostic Error, SchemaType? Meant, bool IsSlip) Diagnose(string name, List<TypeUse> uses)
    {
        var places = uses.ConvertAll(use => use.Reference.Span);
        var docComment = _context.DocPairing.Claim(name);
        var documented = _unusedByHeading[name].FirstOrDefault();
        var meant = documented ?? (docComment is null ? Closest(name) : null);
        var isSlip = docComment is not null || meant is { Span: null } || (meant is not null && IsUnused(meant));
        if (meant is not null && IsUnused(meant) && (documented is not null || uses.Count > 1))
        {
            _context.Exemptions.Misnamed(meant.Name);
            return (Errors.MisspeltType(meant.Span!, meant.Subject, name, places), meant, isSlip);
        }

        var error = Errors
            .UnknownType(places[0], uses[0].User.Subject, name, meant is null ? null : Errors.DidYouMean(meant.Name))
            .WithMeant(meant is not null && IsUnused(meant) ? meant.Span : null, meant?.Name)
            .WithNote(docComment, "its doc comment is here")
            .WithUses(name, places, skip: 1);
        return (error, meant, isSlip);
    }

    /// <summary>Of types that are equally close, one that nothing uses is the likelier.</summary>
    private SchemaType? Closest(string name) =>
        _context.Diagnostics.Suggest(name, _types.Values.OrderByDescending(IsUnused).Select(type => type.Name))
            is { } meant
            ? _types[meant]
            : null;
}
