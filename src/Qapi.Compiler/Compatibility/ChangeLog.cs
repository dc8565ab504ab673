using System.Globalization;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>Gathers the changes from one side to the other, each once.</summary>
/// <param name="old">What clients were built for.</param>
/// <param name="new">What they are to work with.</param>
/// <param name="newIsServer">Whether the user's schema is the old side, and the baseline the new one.</param>
internal sealed class ChangeLog(Side old, Side @new, bool newIsServer)
{
    private const int MostCasesNamed = 4;

    private readonly Dictionary<string, int> _places = [];
    private readonly List<Change> _changes = [];

    public Side Old { get; } = old;

    public Side New { get; } = @new;

    public bool NewIsServer { get; } = newIsServer;

    public bool HasReply => Old.IsReply || New.IsReply;

    /// <summary>The changes, those nearer to a command or an event first.</summary>
    public IReadOnlyList<Change> Changes => _changes;

    public List<Gap> Gaps { get; } = [];

    /// <summary>The new side's commands, events, members and values that the old side lacks somewhere.</summary>
    public HashSet<Named> Additions { get; } = [];

    /// <summary>The new side's types that stand where one of the old side did.</summary>
    public HashSet<SchemaType> Successors { get; } = [];

    /// <summary>The new side's types that were compared as the format of a file.</summary>
    public HashSet<SchemaType> Formats { get; } = [];

    /// <summary>The new side's types that a user has named.</summary>
    public Dictionary<string, SchemaType> NewTypes => field ??= Roots.Types(New.Schema).ToDictionary(type => type.Name);

    public Trail Start(Definition root, string part, Direction direction) => new(root, part, direction, Old.Schema);

    /// <summary>A part that both sides have, named as the user's own schema names it.</summary>
    public Site Of(Named old, Named @new) => new(NewIsServer ? old.Subject : @new.Subject, old.Span, @new.Span);

    /// <summary>A part that just one side has. A reply has no name for its owner, so the other gives that.</summary>
    public static Subject Lone(Named part, Side side, Definition otherOwner) =>
        side.IsReply ? otherOwner.Author.Part(part.Subject.Kind, part.Name) : part.Subject;

    /// <summary>Whether a part may be missing from a reply just because the server was built without it.</summary>
    public static bool MayBeBuiltOut(Named part, Side other) => other.IsReply && part.Condition is not null;

    public void Add(Rule rule, Site site, Trail trail, string was = "", string now = "", bool isExempt = false)
    {
        var verdict = rule.On(trail.Direction).Verdict;
        if (verdict > Verdict.Exempt && (isExempt || trail.Promise < Promise.Firm))
        {
            // That a part may go is no help to a client that uses it, and meets a server without it.
            verdict = isExempt || (trail.Promise == Promise.None && !NewIsServer) ? Verdict.Exempt : Verdict.Warning;
        }

        var phrase = string.Format(
            CultureInfo.InvariantCulture,
            NewIsServer ? rule.ServerPhrase : rule.Phrase,
            was,
            now
        );
        var change = new Change(rule, site, $"{site.Subject} {phrase}", verdict, trail);
        string[] cases = site.Case is null ? [] : [site.Case];
        if (!_places.TryGetValue(change.Line, out var place))
        {
            _places.Add(change.Line, _changes.Count);
            _changes.Add(Confine(change, cases));
        }
        else
        {
            var known = _changes[place];
            var isConfined = cases.Length > 0 && known.Cases.Count > 0;
            _changes[place] = Confine(
                verdict > known.Verdict ? change : known,
                isConfined ? [.. known.Cases.Union(cases)] : []
            );
        }
    }

    /// <summary>Compares the features of a part that both sides have.</summary>
    public void CompareFeatures(Named old, Named @new, Trail trail)
    {
        if (old.Features.Count + @new.Features.Count == 0)
        {
            return;
        }

        foreach (var name in Lacking(@new, old, Old))
        {
            Add(name == Feature.Deprecated ? Rule.Deprecated : Rule.FeatureAdded, Of(old, @new), trail, name);
        }

        foreach (var name in Lacking(old, @new, New))
        {
            Add(Rule.FeatureRemoved, Of(old, @new), trail, name);
        }

        static IEnumerable<string> Lacking(Named part, Named other, Side otherSide) =>
            part
                .Features.Where(feature => !MayBeBuiltOut(feature, otherSide))
                .Select(feature => feature.Name)
                .Except(other.Features.Select(feature => feature.Name));
    }

    /// <summary>Compares a part's own conditions, in builds where <paramref name="given"/> holds.</summary>
    public void CompareConditions(Named old, Named @new, Condition? given, Trail trail) =>
        CompareConditions(old, @new, (old.Condition, @new.Condition), given, trail);

    public void CompareConditions(
        Named old,
        Named @new,
        (Condition? Old, Condition? New) when,
        Condition? given,
        Trail trail
    )
    {
        if (HasReply || when is (null, null))
        {
            return;
        }

        var isStricter = !Logic.Implies(Condition.Both(given, when.Old), when.New);
        if (isStricter)
        {
            var hasMembers = old is Member or Branch { Type: ObjectType };
            Add(hasMembers ? Rule.MemberConditionTightened : Rule.ConditionTightened, Of(old, @new), trail);
        }

        // A condition may be both stricter and looser. One finding will do, unless a mark has excused the first.
        var demanded = old is Member ? trail.ForBystanders : trail;
        var isExcused = trail.Promise == Promise.None && demanded.Promise > Promise.None && !NewIsServer;
        if ((!isStricter || isExcused) && !Logic.Implies(Condition.Both(given, when.New), when.Old))
        {
            Add(IsDemanded(@new) ? Rule.MandatoryConditionLoosened : Rule.ConditionLoosened, Of(old, @new), demanded);
        }

        static bool IsDemanded(Named part) =>
            part is Member { IsOptional: false }
            || (part is Branch { Type: ObjectType type } && type.AllMembers().Any(IsDemanded));
    }

    /// <summary>The line names the cases, so that it does not accept the same change in one more.</summary>
    private static Change Confine(Change change, string[] cases) =>
        change with
        {
            Cases = cases,
            Line =
                change.WideLine
                + cases.Length switch
                {
                    0 => "",
                    <= MostCasesNamed => " for " + string.Join(", ", cases),
                    _ => $" for {cases.Length} cases of the union",
                },
        };
}
