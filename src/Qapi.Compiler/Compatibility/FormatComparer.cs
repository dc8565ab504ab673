using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>Compares the types of files. A file that was valid must stay so, just like a request.</summary>
internal sealed class FormatComparer(ChangeLog log, Roots roots, TypeWalk walk)
{
    /// <summary>Returns whether the older side has any such type.</summary>
    public bool Compare()
    {
        var formats = roots.Formats(log.Old.Schema);
        if (formats.Count == 0 && !roots.AreSelected)
        {
            return false;
        }

        var oldNames = new HashSet<string>(Roots.Types(log.Old.Schema).Select(type => type.Name));
        var successors = log.NewTypes;

        // Only has the new name of a format that was renamed.
        var unknown = roots.TypesNamedInFull(log.New.Schema).FindAll(type => !oldNames.Contains(type.Name));
        var lost = Roots.Types(log.Old.Schema).Where(type => unknown.Count > 0 && !successors.ContainsKey(type.Name));
        formats = [.. formats.Union(Renamings([.. lost], unknown).Keys)];
        if (formats.Count == 0)
        {
            return false;
        }

        var added = roots.Formats(log.New.Schema).FindAll(type => !oldNames.Contains(type.Name));
        var renamed = Renamings(formats.FindAll(type => !successors.ContainsKey(type.Name)), added);
        foreach (var old in formats)
        {
            var trail = log.Start(old, "", Direction.Sent);
            if (successors.TryGetValue(old.Name, out var @new) || renamed.TryGetValue(old, out @new))
            {
                log.Formats.Add(@new);
                log.CompareConditions(old, @new, given: null, trail);
                walk.Follow(old, @new, log.Of(old, @new), trail);
            }
            else
            {
                log.Add(Rule.TypeRemoved, new Site(old.Subject, old.Span, New: null), trail.Removing(old));
            }
        }

        foreach (var type in added.Except(renamed.Values))
        {
            log.Add(Rule.Added, new Site(type.Subject, Old: null, type.Span), log.Start(type, "", Direction.Sent));
        }

        return true;
    }

    /// <summary>
    /// Pairs a lost type with the one new type that has the same parts. If just one of each is left, a part in common
    /// is enough.
    /// </summary>
    private static Dictionary<SchemaType, SchemaType> Renamings(List<SchemaType> lost, List<SchemaType> added)
    {
        var pairs = new Dictionary<SchemaType, SchemaType>();
        var alike = added.ToLookup(Signature);
        foreach (var group in lost.GroupBy(Signature))
        {
            if (group.ToList() is [var old] && alike[group.Key].ToList() is [var @new])
            {
                pairs.Add(old, @new);
            }
        }

        if (
            lost.Except(pairs.Keys).ToList() is [var last]
            && added.Except(pairs.Values).ToList() is [var other]
            && last.JsonKind == other.JsonKind
            && PartNames(last).Intersect(PartNames(other)).Any()
        )
        {
            pairs.Add(last, other);
        }

        return pairs;
    }

    private static (JsonKind, string) Signature(SchemaType type) =>
        (type.JsonKind, string.Join(" ", PartNames(type).OrderBy(name => name, StringComparer.Ordinal)));

    private static IEnumerable<string> PartNames(SchemaType type) =>
        type switch
        {
            ObjectType members => members.AllMembers().Select(member => member.Name),
            EnumType values => values.Values.Select(value => value.Name),
            _ => type.Branches.Select(branch => $"{branch.Type.JsonKind}"),
        };
}
