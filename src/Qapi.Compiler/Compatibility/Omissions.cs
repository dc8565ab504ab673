using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Compatibility;

/// <summary>Says why a comparison found nothing to hold against the baseline.</summary>
internal static class Omissions
{
    private const string Nameless = "a reply to query-qmp-schema names no types; use an earlier schema as the baseline";

    public static Gap OfEverything(ChangeLog log, Roots roots, Side own)
    {
        const string Line = "nothing was compared with the baseline";
        var reason =
            !own.Schema.Definitions.Any() ? "the schema defines nothing; name its main file"
            : log.HasReply && !own.Schema.Definitions.OfType<Message>().Any() ? Nameless
            : roots.AreSelected ? "the baseline has nothing that Only names; check that it is the right file"
            : "the server has none of the schema's commands and events, which all have conditions; "
                + "name in Only those that it must have";
        return new Gap(Line, accepted => Errors.NotCompared(own.Main.Span(0, 0), reason, accepted, Line));
    }

    /// <summary>The types that Only names in vain, beside commands or events that were compared.</summary>
    public static IEnumerable<Gap> OfTypes(ChangeLog log, Roots roots, Side own) =>
        from type in log.HasReply ? roots.TypesNamedInFull(own.Schema) : []
        let line = $"{type.Subject} was not compared as the format of a file"
        select new Gap(line, accepted => Errors.NotCompared(type.Span!, Nameless, accepted, line));
}
