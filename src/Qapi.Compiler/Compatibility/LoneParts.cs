using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>Records the members and values that just one side has.</summary>
internal sealed class LoneParts(ChangeLog log, PartIndex parts)
{
    /// <summary>Records that a part of <paramref name="owner"/> is not in the type that now stands there.</summary>
    public void Removed(Rule rule, Named part, SchemaType owner, SchemaType now, Trail trail, string? @case = null)
    {
        var subject = ChangeLog.Lone(part, log.Old, now);
        var isExempt = ChangeLog.MayBeBuiltOut(part, log.New);
        var namesake = log.HasReply ? null : NewType(owner.Author.Name);
        if (
            (namesake is ObjectType type && parts.FieldsOf(type).ContainsKey(part.Name))
            || (namesake is EnumType values && parts.ValuesOf(values).ContainsKey(part.Name))
        )
        {
            // The owner is as it was, and another type has taken its place.
            rule = rule with { Phrase = "is missing from {0}", ServerPhrase = "is missing from {0} on the server" };
            namesake = null;
        }

        var site = new Site(subject, part.Span, namesake?.Span ?? now.Span, @case);
        log.Add(rule, site, trail.Removing(part), Errors.Quote(now.Author.Name), isExempt: isExempt);
    }

    /// <summary>Records that a part is not in the type that stood there.</summary>
    public void Added(Rule rule, Named part, SchemaType before, Trail trail)
    {
        var site = new Site(ChangeLog.Lone(part, log.New, before), before.Span, part.Span);
        log.Additions.Add(part);
        log.Add(rule, site, trail, isExempt: ChangeLog.MayBeBuiltOut(part, log.Old));
    }

    private SchemaType? NewType(string name) => log.NewTypes.TryGetValue(name, out var found) ? found : null;
}
