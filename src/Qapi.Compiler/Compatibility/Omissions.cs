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
            : log.HasReply && !Roots.HasMessages(own.Schema) ? Nameless
            : roots.AreSelected ? "the baseline has nothing that Only names; check that it is the right file"
            : "the server has none of the schema's commands and events, which all have conditions; "
                + "name in Only those that it must have";
        return new Gap(Line, accepted => Errors.NotCompared(own.Main.Span(0, 0), reason, accepted, Line));
    }

    /// <summary>What was left out, beside what was compared.</summary>
    public static IEnumerable<Gap> OfParts(ChangeLog log, Roots roots, Side own)
    {
        const string Unknown = "the baseline has no type of that name, nor one with the same members";
        const string Overshadowed = "included files have commands or events; name the type in Only";
        var named = roots.TypesNamedInFull(own.Schema);
        if (log.HasReply || log.NewIsServer)
        {
            return OfTypes(log.HasReply ? named : [], Nameless);
        }

        return
        [
            .. OfTypes(named.Except(log.Formats), Unknown),
            .. OfTypes(roots.OvershadowedFormats(own.Schema, own.Main), Overshadowed),
            .. roots.Messages(own.Schema).Count > 0 && !Roots.HasMessages(log.Old.Schema)
                ? [OfMessages(own)]
                : (Gap[])[],
        ];
    }

    private static Gap OfMessages(Side own)
    {
        const string Line = "no command or event was compared with the baseline";
        const string Reason = "the baseline has only types; check that it is the right file";
        return new Gap(Line, accepted => Errors.NotCompared(own.Main.Span(0, 0), Reason, accepted, Line));
    }

    private static IEnumerable<Gap> OfTypes(IEnumerable<SchemaType> types, string reason) =>
        from type in types
        let line = $"{type.Subject} was not compared as the format of a file"
        select new Gap(line, accepted => Errors.NotCompared(type.Span!, reason, accepted, line));
}
