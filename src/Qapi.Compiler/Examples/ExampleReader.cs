using System.Text.RegularExpressions;
using Qapi.Compiler.Syntax.Json;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Examples;

/// <summary>Reads JSON as examples write it: on comment lines, with remarks, and with parts left out.</summary>
internal sealed class ExampleReader(SourceSpan range) : JsonReader(range)
{
    // Each repetition is bounded, so no text takes quadratic time.
    private static readonly Regex Elision = new(
        """
        \G(
            (\.\.\.|…) [ ] [^"'{}\[\]\n]{1,100}? (\.\.\.|…)   # ... some more ...
          | \.{3,100} | … | etc\.?
          | \[ [ ]? (\.\.\.|…) [ ]? \] | \( [ ]? (\.\.\.|…) [ ]? \)
          | < [^<>"{}\n]{1,100} >
          | "(\.\.\.|…)" ([ ]? : [ ]? "(\.\.\.|…)")?
        )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    );

    private static readonly Regex Remark = new(@"\G(#|//[^\n]*|/\*[\s\S]{0,1000}?\*/)", RegexOptions.ExplicitCapture);

    protected override void SkipSpace()
    {
        do
        {
            base.SkipSpace();
        } while (At < End && Text[At] is '#' or '/' && Take(Remark));
    }

    protected override bool TakeElision() => Peek() is not null && Take(Elision);

    private bool Take(Regex pattern)
    {
        var match = pattern.Match(Text, At);
        At = Math.Min(At + match.Length, End);
        return match.Success;
    }
}
