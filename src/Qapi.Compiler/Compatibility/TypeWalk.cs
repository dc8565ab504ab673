using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>
/// Visits the pairs of types that stand in the same place on the wire. It goes breadth first, so that the first way to
/// a change is a shortest one. It takes a pair again only under a firmer promise, so it ends on recursive types.
/// </summary>
internal sealed class TypeWalk
{
    private readonly ChangeLog _log;
    private readonly PartIndex _parts = new();
    private readonly LoneParts _lone;
    private readonly ObjectComparer _objects;
    private readonly KindComparer _kinds;
    private readonly Queue<(SchemaType Old, SchemaType New, Site Holder, Trail Trail, bool InArray)> _pending = new();
    private readonly Dictionary<(SchemaType, SchemaType, Direction), Promise> _seen = [];
    private long _work;

    public TypeWalk(ChangeLog log)
    {
        _log = log;
        _lone = new LoneParts(log, _parts);
        _objects = new ObjectComparer(log, _parts, _lone, this);
        _kinds = new KindComparer(log, this);
    }

    /// <summary>Compares two types later, as those of the member or result <paramref name="holder"/>.</summary>
    public void Follow(SchemaType old, SchemaType @new, Site holder, Trail trail, bool inArray = false) =>
        _pending.Enqueue((old, @new, holder, trail, inArray));

    /// <summary>Returns false if it gave up at the limit.</summary>
    public bool Finish()
    {
        while (_pending.Count > 0 && Spend(0))
        {
            var (old, @new, holder, trail, inArray) = _pending.Dequeue();
            if (old is not AlternateType || @new is not AlternateType)
            {
                _kinds.Compare(old, @new, holder, trail, inArray);
            }
            else if (Enter(old, @new, ref trail))
            {
                _kinds.Compare(old, @new, _log.Of(old, @new), trail, inArray: false);
            }
        }

        return Spend(0);
    }

    /// <summary>Counts work, and returns whether there may be more.</summary>
    public bool Spend(int parts) => (_work += parts) <= Limits.ComparedParts;

    public void Visit(ObjectType old, ObjectType @new, Trail trail)
    {
        if (Enter(old, @new, ref trail))
        {
            _objects.Compare(old, @new, trail);
        }
    }

    public void Visit(EnumType old, EnumType @new, Trail trail)
    {
        if (!Enter(old, @new, ref trail) || !Spend(old.Values.Count + @new.Values.Count))
        {
            return;
        }

        var (before, after) = (_parts.ValuesOf(old), _parts.ValuesOf(@new));
        foreach (var value in old.Values)
        {
            if (after.TryGetValue(value.Name, out var successor))
            {
                if (
                    value.Features.Count + successor.Features.Count > 0
                    || (value.Condition ?? successor.Condition) is not null
                )
                {
                    _log.CompareFeatures(value, successor, trail.Then("=" + value.Name, value));
                    _log.CompareConditions(value, successor, old.Condition, trail.Then("=" + value.Name, value));
                }
            }
            else
            {
                _lone.Removed(Rule.ValueRemoved, value, old, @new, trail.Then("=" + value.Name, value));
            }
        }

        foreach (var value in @new.Values.Where(value => !before.ContainsKey(value.Name)))
        {
            _lone.Added(Rule.Added, value, old, trail.Then("=" + value.Name));
        }
    }

    private bool Enter(SchemaType old, SchemaType @new, ref Trail trail)
    {
        trail = old.Features.Count > 0 ? trail.Then("", old) : trail;
        if (_seen.TryGetValue((old, @new, trail.Direction), out var firmest) && firmest >= trail.Promise)
        {
            return false;
        }

        _seen[(old, @new, trail.Direction)] = trail.Promise;
        _log.Successors.Add(@new);
        _log.CompareFeatures(old, @new, trail);
        return Spend(1);
    }
}
