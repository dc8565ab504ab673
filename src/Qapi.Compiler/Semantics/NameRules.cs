using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>The rules on how each kind of name is spelled.</summary>
internal sealed class NameRules(CheckContext context)
{
    /// <summary>How many names were found invalid. Others that mention such a name will spell it differently.</summary>
    public int Faults { get; private set; }

    public void CheckDefinition(Subject subject, SourceSpan span)
    {
        var name = subject.Name;
        var isType = subject.Kind is not ("command" or "event");
        if (Stem(subject, span) is not { } stem)
        {
            return;
        }

        if (name.HasSuffix("List") && (isType || !context.Rules.NewerSyntax))
        {
            context.Report(Errors.ReservedName(span, subject, "names that end in 'List' are for arrays"));
        }
        else if (name.HasSuffix("Kind") && !context.Rules.NewerSyntax)
        {
            context.Report(
                Errors.ReservedName(span, subject, "in the 2.7 dialect, 'Kind' ends the names of implicit enums")
            );
        }
        else if (context.Rules.StrictNames)
        {
            CheckDefinitionCase(subject, span, stem);
        }
    }

    public void CheckMember(Subject member, SourceSpan span, Subject definition)
    {
        var name = member.Name;
        if (name == "u" || name.HasPrefix("has-") || name.HasPrefix("has_"))
        {
            context.Report(
                Errors.ReservedName(
                    span,
                    member,
                    name == "u" ? "'u' holds a union's branches" : "'has-' marks the presence of a member"
                )
            );
        }
        else
        {
            CheckPart(member, span, definition);
        }
    }

    /// <summary>
    /// Checks a member, an enum value, a branch or, with no <paramref name="definition"/>, a feature.
    /// </summary>
    public void CheckPart(Subject part, SourceSpan span, Subject? definition)
    {
        var rules = context.Rules;
        if (Stem(part, span) is not { } stem || rules.Legacy)
        {
            return;
        }

        // 10.2 grants no exceptions to the parts of commands, events and alternates.
        var canExempt =
            definition is not null && !(rules.StrictNames && definition.Kind is "command" or "event" or "alternate");
        var isLower =
            !(rules.NewerSyntax ? stem : part.Name).Any(Ascii.IsUpper) && !(rules.StrictNames && stem.Contains('_'));
        if (!isLower && !(canExempt && context.Pragmas.AllowsMemberNames(definition!)))
        {
            var exemption =
                canExempt && rules.NewerSyntax
                    ? $"list {Errors.Quote(definition!.Name)} in the pragma 'member-name-exceptions'"
                    : null;
            var style = rules.StrictNames
                ? "lower case, with '-' between words"
                : "lower case, except in the 'legacy' dialect";
            var error = Errors.WrongCase(span, part, style, exemption);
            Faults++;
            if (canExempt)
            {
                context.Exemptions.Add(error, definition!.Name, Pragmas.MemberNames);
            }
            else
            {
                context.Report(error);
            }
        }
    }

    private void CheckDefinitionCase(Subject subject, SourceSpan span, string stem)
    {
        var (fits, style, exemption) = subject.Kind switch
        {
            "command" when stem.Any(Ascii.IsUpper) => (false, "lower case", null),
            "command" => (
                !stem.Contains('_') || context.Pragmas.AllowsCommandName(subject.Name),
                "written with '-' between words",
                "list it in the pragma 'command-name-exceptions'"
            ),
            "event" => (!stem.Any(Ascii.IsLower) && !stem.Contains('-'), "upper case, with '_' between words", null),
            _ => (
                Ascii.IsUpper(stem[0]) && stem.Any(Ascii.IsLower) && stem.All(Ascii.IsLetterOrDigit),
                "CamelCase",
                (string?)null
            ),
        };
        if (!fits)
        {
            var pragma = exemption is null ? null : Pragmas.CommandNames;
            context.Exemptions.Add(Errors.WrongCase(span, subject, style, exemption), subject.Name, pragma);
        }
    }

    /// <summary>The name without its downstream prefix and its "x-". Null, after an error, if it is invalid.</summary>
    private string? Stem(Subject subject, SourceSpan span)
    {
        var name = subject.Name;
        if (name.Length > Limits.NameLength)
        {
            context.Report(Errors.PastLimit(span, "the length of this name", Limits.NameLength, "shorten it"));
            return null;
        }

        var stem = name.Substring(DownstreamPrefixLength(name));
        if (FindFault(stem, isValue: subject.Kind == "value", isWholeName: stem.Length == name.Length) is { } fault)
        {
            Faults++;
            context.Report(Errors.InvalidName(span, subject, MisplacedStar(subject) ?? fault));
            return null;
        }

        if (name.HasPrefix("q_") || name.HasPrefix("q-") || name.HasPrefix("q."))
        {
            context.Report(
                Errors.ReservedName(span, subject, "names that start with 'q_' or 'q-' are the generator's")
            );
            return null;
        }

        if (stem.Contains('.'))
        {
            context.RequireLegacy(span, "'.' in an enum value", "write '-'");
        }

        return stem.Length > 2 && stem[0] is 'x' or 'X' && stem[1] == '-' && Ascii.IsLetter(stem[2])
            ? stem.Substring(2)
            : stem;
    }

    private static string? MisplacedStar(Subject subject)
    {
        var bare = subject.Name.Trim('*', '?', ' ');
        if (subject.Name.IndexOfAny(['*', '?']) < 0 || FindFault(bare, subject.Kind == "value", true) is not null)
        {
            return null;
        }

        return subject.Kind == "member"
            ? $"to make the member optional, write {Errors.Quote("*" + bare)}"
            : $"only a member can be optional, so write {Errors.Quote(bare)}";
    }

    private static string? FindFault(string stem, bool isValue, bool isWholeName)
    {
        if (stem.Length == 0 || !(Ascii.IsLetter(stem[0]) || (isValue && isWholeName && Ascii.IsDigit(stem[0]))))
        {
            return $"it must start with a letter{(isValue ? " or a digit" : "")}, "
                + "or with a downstream prefix such as '__com.example_' and a letter";
        }

        foreach (var c in stem)
        {
            if (!(Ascii.IsWord(c) || c == '-' || (isValue && c == '.')))
            {
                return $"it has {Errors.Quote(c.ToString())}, but may have only ASCII letters, digits, '-' and '_'";
            }
        }

        return null;
    }

    private static int DownstreamPrefixLength(string name)
    {
        if (!name.HasPrefix("__"))
        {
            return 0;
        }

        var end = 2;
        while (end < name.Length && (Ascii.IsLetterOrDigit(name[end]) || name[end] is '-' or '.'))
        {
            end++;
        }

        return end > 2 && name.HasAt(end, "_") ? end + 1 : 0;
    }
}
