using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>One of the two things that are compared.</summary>
/// <param name="Schema">Its model.</param>
/// <param name="Main">Its main file.</param>
/// <param name="IsReply">
/// Whether it is a reply to query-qmp-schema, which has no conditions, integer widths or names of types.
/// </param>
internal sealed record Side(Schema Schema, SourceFile Main, bool IsReply = false);

/// <summary>What a change is about.</summary>
/// <param name="Subject">The part, in the words of a message.</param>
/// <param name="Old">The nearest place in what clients were built for.</param>
/// <param name="New">The nearest place in what they are to work with.</param>
/// <param name="Case">Such as <c>driver=ssh</c>, for a common member that only some branches have lost.</param>
internal sealed record Site(Subject Subject, SourceSpan? Old, SourceSpan? New, string? Case = null);

/// <summary>Something to tell the user, who can accept it by its line.</summary>
internal abstract record Finding(string Line)
{
    /// <summary>A line that accepts it too, and others like it.</summary>
    public string WideLine { get; init; } = Line;

    public bool IsAccepted { get; set; }
}

/// <summary>Something that was not compared, so that a break in it cannot show.</summary>
/// <param name="Line">A sentence that tells it from every other finding, and that accepts it.</param>
/// <param name="Report">Makes its diagnostic, given the file of accepted breaks.</param>
internal sealed record Gap(string Line, Func<string, Diagnostic> Report) : Finding(Line);

/// <summary>A difference that shows on the wire.</summary>
/// <param name="Rule">Its kind.</param>
/// <param name="Site">Its part.</param>
/// <param name="Line">A sentence that tells it from every other change, and that accepts it.</param>
/// <param name="Verdict">The worst for any way to it.</param>
/// <param name="Trail">A shortest way that has this verdict.</param>
internal sealed record Change(Rule Rule, Site Site, string Line, Verdict Verdict, Trail Trail) : Finding(Line)
{
    /// <summary>The values of a discriminator to which it is confined, if it is.</summary>
    public IReadOnlyList<string> Cases { get; init; } = [];

    public bool IsBreak => Verdict >= Verdict.Warning;

    public string Consequence =>
        Rule.On(Trail.Direction) is var effect && Trail.Root is SchemaType ? effect.ForFiles : effect.Consequence;

    public string Path => $"{Trail.Root.Name}{(Trail.Root is Message ? " " : "")}{Trail}".TrimEnd();
}
