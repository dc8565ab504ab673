using Qapi.Compiler.Emit;

namespace Qapi.Compiler.Sharing;

internal enum OfferKind
{
    Plain,

    /// <summary>A C type inside an #if.</summary>
    Conditional,

    /// <summary>A C array of a borrowed type, which any number of schemas may make without a clash.</summary>
    Mergeable,

    /// <summary>A C# type that the schema uses, and another has generated.</summary>
    Borrowed,
}

/// <summary>A definition as one schema has generated it.</summary>
/// <param name="Name">The name in the schema.</param>
/// <param name="File">The file that defines it.</param>
/// <param name="Place">
/// In C, a type's header or a message's source. In C#, the full name of the type, or of a command's class; it is empty
/// for an implicit type that has no record.
/// </param>
/// <param name="Kind">What else a user of it must know.</param>
internal sealed record Offer(string Name, Fingerprint File, string Place, OfferKind Kind);

/// <summary>A file that a package carries, and its path there from the folder of the manifest.</summary>
internal sealed record PackedFile(string Source, string Target);

/// <summary>What one schema's output holds, for other schemas to use instead of generating it again.</summary>
internal sealed record Manifest
{
    /// <summary>Tells this schema's C from any other's that a program could have.</summary>
    public string Id { get; init; } = "";

    /// <summary>How messages name it.</summary>
    public string Title { get; init; } = "";

    public string Prefix { get; init; } = "";

    public string SymbolPrefix { get; init; } = "";

    /// <summary>The namespace of its C#, or "" for the global one. Version 0.2.0 did not record it.</summary>
    public string Namespace { get; init; } = "";

    /// <summary>The output folder. In the text, this and the search path start from the manifest's folder.</summary>
    public string Folder { get; init; } = ".";

    /// <summary>The folders in which the schema's files can be included from.</summary>
    public IReadOnlyList<string> SearchPath { get; init; } = [];

    /// <summary>The ids of the schemas whose C this one's uses, however indirectly.</summary>
    public IReadOnlyList<string> Needs { get; init; } = [];

    /// <summary>In the order of their bits.</summary>
    public IReadOnlyList<string> Features { get; init; } = [];

    /// <summary>In the order of their numbers.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>The headers that declare types.</summary>
    public IReadOnlyList<string> Headers { get; init; } = [];

    /// <summary>The sources that describe and visit types.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    /// <summary>The runtime's sources, if this schema has written them.</summary>
    public IReadOnlyList<string> Runtime { get; init; } = [];

    /// <summary>What that runtime has on request.</summary>
    public RuntimeParts Parts { get; init; }

    /// <summary>Whether the source of its types also has its commands and events, and registers them.</summary>
    public bool IsOneServer { get; init; }

    public IReadOnlyList<Offer> C { get; init; } = [];

    public IReadOnlyList<Offer> CSharp { get; init; } = [];

    /// <summary>What goes into a package with the manifest, the main schema first.</summary>
    public IReadOnlyList<PackedFile> Contents { get; init; } = [];

    /// <summary>The output itself, while it is not yet on disk.</summary>
    public IReadOnlyList<GeneratedFile>? Files { get; init; }
}
