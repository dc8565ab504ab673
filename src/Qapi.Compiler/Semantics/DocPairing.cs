using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>
/// Doc comments and definitions that lack each other. They are reported last, because one slip leaves several of
/// them, and may leave uses of an unknown type too.
/// </summary>
internal sealed class DocPairing(DiagnosticBag diagnostics)
{
    private readonly List<Stray> _strays = [];
    private readonly List<(Subject Definition, SourceSpan Name)> _undocumented = [];
    private readonly HashSet<string> _excused = [];
    private readonly HashSet<string> _claimed = [];
    private ILookup<string, SourceSpan>? _headings;

    /// <summary>The first line of the last doc comment that names a definition.</summary>
    public static DocLine? LastHeading(SourceSpan comments) =>
        DocScanner
            .ScanLeniently(comments)
            .Select(block => block.Lines.FirstOrDefault())
            .LastOrDefault(line => line is not null && NameIn(line) is not null);

    public static string? NameIn(DocLine line) =>
        line.Text.TrimStart() is var text && text.HasPrefix("@") && text.Split(':', ' ')[0] is { Length: > 1 } word
            ? word.Substring(1)
            : null;

    /// <summary>Notes a definition that needs a doc comment, and has none of its name.</summary>
    public void AddUndocumented(Subject definition, SourceSpan name, SourceSpan comments)
    {
        var heading = LastHeading(comments);
        if (heading is null || !AddMismatch(heading, definition, name))
        {
            _undocumented.Add((definition, name));
        }
    }

    /// <summary>Notes the first line of a definition's doc comment, if it names something else.</summary>
    public bool AddMismatch(DocLine heading, Subject definition, SourceSpan name)
    {
        if (NameIn(heading) is not { } other || other == definition.Name)
        {
            return false;
        }

        _strays.Add(new Stray(other, heading.Span, definition, name));
        return true;
    }

    /// <summary>Notes the first line of a doc comment that no definition follows.</summary>
    public void AddOrphan(DocLine heading) => _strays.Add(new Stray(NameIn(heading) ?? "", heading.Span, null, null));

    /// <summary>Notes a name that is defined twice, where the second needs no doc comment but to go.</summary>
    public void Excuse(string definition) => _excused.Add(definition);

    /// <summary>Leaves the stray doc comment of an unknown type to that type's error, and returns its place.</summary>
    public SourceSpan? Claim(string type)
    {
        _claimed.Add(type);
        _headings ??= _strays.ToLookup(stray => stray.Name, stray => stray.Heading);
        return _headings[type].FirstOrDefault();
    }

    public void Report(Exemptions exemptions)
    {
        var owners = _undocumented.ToLookup(owner => owner.Definition.Name, owner => owner.Name);
        foreach (var stray in _strays.Where(stray => !_claimed.Contains(stray.Name)))
        {
            var owner = owners[stray.Name].FirstOrDefault();
            if (owner is null && stray.Next is not null)
            {
                exemptions.Misnamed(stray.Next.Name);
            }

            var error = stray.Next is null
                ? Errors.DocOrphan(stray.Heading, stray.Name)
                : Errors.DocOfAnother(stray.Heading, stray.Name, stray.Next, stray.NextName!, owner is not null);
            diagnostics.Add(error.WithNote(owner, $"{Errors.Quote(stray.Name)} is defined here"));
        }

        _excused.UnionWith(_strays.Select(stray => stray.Name));
        foreach (var (definition, name) in _undocumented.Where(owner => !_excused.Contains(owner.Definition.Name)))
        {
            diagnostics.Add(Errors.DocRequired(name, definition));
        }
    }

    /// <summary>A doc comment's heading, with the definition of another name that follows it, if one does.</summary>
    internal sealed record Stray(string Name, SourceSpan Heading, Subject? Next, SourceSpan? NextName);
}
