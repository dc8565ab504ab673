namespace Qapi.Compiler.Model;

/// <summary>The text of a definition's doc comment, still in reStructuredText.</summary>
/// <param name="Text">Everything that is not one of the other parts.</param>
/// <param name="Members">The description of each member, argument, value or branch.</param>
/// <param name="Features">The description of each feature.</param>
/// <param name="Sections">The tagged sections, by tag: Returns, Errors and Since.</param>
internal sealed record Documentation(
    string Text,
    IReadOnlyDictionary<string, string> Members,
    IReadOnlyDictionary<string, string> Features,
    IReadOnlyDictionary<string, string> Sections
);

/// <summary>Free text, still in reStructuredText, or else the place of the definition with a name.</summary>
internal sealed record OutlineItem(string Text, bool IsDefinition);
