using System.Globalization;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Diagnostics;

// How definitions fit together.
internal static partial class Errors
{
    private const int MostUses = 3;
    private const int MostTypes = 10;

    public static string DidYouMean(string name) => Advice(name, "");

    public static Diagnostic UnknownType(SourceSpan span, Subject user, string type, string? advice) =>
        new(
            401,
            span,
            $"{user} has unknown type {Quote(type)}; {advice ?? "define it, or include the file that does"}"
        );

    /// <param name="user">What has the first use.</param>
    /// <param name="types">Each name, with its first use.</param>
    public static Diagnostic UnknownTypes(Subject user, List<(string Name, SourceSpan Use)> types)
    {
        var others = types.GetRange(1, types.Count - 1);
        var names = others.Take(MostUses).Select(type => Quote(type.Name)).ToList();
        names.AddRange(others.Count > names.Count ? [$"{others.Count - names.Count} more"] : []);
        var error = UnknownType(
            types[0].Use,
            user,
            types[0].Name,
            $"{Listed(names, "and")} {(others.Count == 1 ? "is" : "are")} unknown too, so an include may be missing; "
                + "include the file that defines them, or define them"
        );
        foreach (var (name, use) in others.Take(MostTypes))
        {
            error.WithNote(use, $"{Quote(name)} has a use here");
        }

        return error;
    }

    public static Diagnostic MisspeltType(SourceSpan span, Subject type, string name, List<SourceSpan> uses) =>
        new Diagnostic(
            401,
            span,
            $"{type} is never used, but the unknown type {Quote(name)} is used {Times(uses)}; "
                + $"did you mean {Quote(name)} here?"
        ).WithUses(name, uses, skip: 0);

    public static Diagnostic MisspeltPart(SourceSpan span, Subject part, string name, List<SourceSpan> uses) =>
        new Diagnostic(
            part.Kind == "value" ? 408 : 406,
            span,
            $"{part} is called {Quote(name)} {Times(uses)}, "
                + $"as a {(part.Kind == "value" ? "branch" : "discriminator")}; "
                + $"did you mean {Quote(name)} here?"
        ).WithUses(name, uses, skip: 0);

    public static Diagnostic Redefinition(SourceSpan span, Subject subject, string firstKind, SourceSpan? first) =>
        new Diagnostic(
            402,
            span,
            $"the name of {subject} is taken by the {firstKind} of that name; rename one"
        ).WithNote(first, $"the other {Quote(subject.Name)} is here");

    public static Diagnostic WrongKindOfType(SourceSpan span, string use, string found, string expected) =>
        new(403, span, $"{use} must be {expected}, not {found}");

    public static Diagnostic ContainsItself(SourceSpan span, Subject type, string through) =>
        new(
            404,
            span,
            $"{type} contains itself, through {Quote(through)}; "
                + "bases and branches are held by value, so use a member for one link"
        );

    public static Diagnostic MemberClash(SourceSpan span, Subject subject, Subject other, SourceSpan? otherSpan) =>
        new Diagnostic(
            405,
            span,
            $"{subject}" == $"{other}"
                ? $"{subject} is listed twice; remove or rename one"
                : $"{subject} clashes with {other}"
                    + (subject.Name == other.Name ? "" : ", as both get the same name in C")
                    + "; rename one"
        ).WithNote(otherSpan, $"{other} is here");

    public static Diagnostic UnknownDiscriminator(SourceSpan span, Subject union, string name, string? suggestion) =>
        new(
            406,
            span,
            $"discriminator {Quote(name)} of {union} is not a member of its base; "
                + Advice(suggestion, "name a member that has an enum type")
        );

    public static Diagnostic BadDiscriminator(SourceSpan span, Subject union, string rule, SourceSpan member) =>
        new Diagnostic(407, span, $"the discriminator of {union} must {rule}").WithNote(member, "the member is here");

    public static Diagnostic UnknownBranch(SourceSpan span, Subject branch, string enumName, string? suggestion) =>
        new(
            408,
            span,
            $"{branch} is not a value of enum {Quote(enumName)}; " + Advice(suggestion, "add it to the enum")
        );

    public static Diagnostic NoBranches(SourceSpan span, Subject type) =>
        new(409, span, $"{type} has no branches; add one");

    public static Diagnostic AmbiguousAlternate(
        SourceSpan span,
        Subject branch,
        string other,
        SourceSpan at,
        string why
    ) =>
        new Diagnostic(
            410,
            span,
            $"{branch} cannot be told from branch {Quote(other)}: {why}; use a union instead"
        ).WithNote(at, $"branch {Quote(other)} is here");

    public static Diagnostic NeedsBoxed(SourceSpan span, Subject owner, string reason) =>
        new(411, span, $"{owner} needs 'boxed': true and a named type as its 'data', because {reason}");

    public static Diagnostic BadReturnType(SourceSpan span, Subject command, string found, bool hasPragmas) =>
        new(
            412,
            span,
            $"{command} returns {found}, which can never be extended; return a struct or a union, or an "
                + "array of one"
                + (hasPragmas ? ", or list the command in the pragma 'command-returns-exceptions'" : "")
                + LegacyOnly
        );

    public static Diagnostic BranchClash(SourceSpan span, Subject branch, Subject member, Subject common) =>
        new(413, span, $"{branch} brings {member}, which clashes with the common {common}; rename one");

    public static Diagnostic UseOutlivesType(SourceSpan span, Subject user, Subject type, SourceSpan definition) =>
        new Diagnostic(
            414,
            span,
            $"{user} uses {type} also in builds that lack it, where C may not compile and introspection names a type "
                + $"that it does not list; give the {user.Kind} the 'if' of {Quote(type.Name)}, or remove that 'if'"
        )
        {
            IsWarning = true,
        }.WithNote(definition, $"{type} has its condition here");

    /// <summary>Points at the first few uses of a name, after <paramref name="skip"/> of them.</summary>
    public static Diagnostic WithUses(this Diagnostic error, string name, List<SourceSpan> uses, int skip)
    {
        var end = Math.Min(uses.Count, skip + MostUses);
        for (var i = skip; i < end; i++)
        {
            var more = i == end - 1 && end < uses.Count ? $", and {uses.Count - end} more" : "";
            error.WithNote(uses[i], $"{Quote(name)} has a use here{more}");
        }

        return error;
    }

    /// <summary>Points at the suggested name, for when the slip is there.</summary>
    public static Diagnostic WithMeant(this Diagnostic error, SourceSpan? span, string? name) =>
        error.WithNote(span, $"{Quote(name ?? "")} is defined here");

    public static Diagnostic WithIdleException(this Diagnostic error, SourceSpan span, string entry, string meant) =>
        new Diagnostic(
            int.Parse(error.Code.Substring("QAPI".Length), CultureInfo.InvariantCulture),
            error.Span,
            $"{error.Message.Split(';')[0]}; a pragma exempts {Quote(entry)}, which is not defined, "
                + $"so spell it and {Quote(meant)} alike"
        )
        {
            IsWarning = error.IsWarning,
        }.WithNote(span, $"{Quote(entry)} is listed here");

    private static string Times(List<SourceSpan> uses) => uses.Count == 1 ? "once" : $"{uses.Count} times";
}
