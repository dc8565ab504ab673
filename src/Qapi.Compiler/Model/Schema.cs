using Qapi.Compiler.Text;

namespace Qapi.Compiler.Model;

// Only the Semantics stage uses this folder's setters. Once a Schema exists, nothing in it changes, every
// reference is resolved, and older constructs have been lowered into today's.

/// <summary>A checked schema.</summary>
/// <param name="Modules">The main module, then the others in the order of their first include.</param>
/// <param name="Builtins">The predefined types and their arrays.</param>
/// <param name="Features">The first use of each feature name, the two special ones leading.</param>
internal sealed record Schema(IReadOnlyList<Module> Modules, Module Builtins, IReadOnlyList<Feature> Features)
{
    /// <summary>The free text and the definitions in reading order, if docs were asked for.</summary>
    public IReadOnlyList<OutlineItem> Outline { get; init; } = [];

    /// <summary>Whether the feature 'unstable' occurs anywhere, also in what a selection has left out.</summary>
    public bool HasUnstable { get; init; }

    /// <summary>The commands and events, also those that a selection has left out.</summary>
    public IReadOnlyList<Message> AllMessages { get; init; } = [];

    public IEnumerable<Definition> Definitions => Modules.SelectMany(module => module.Definitions);
}

/// <summary>One file of a schema.</summary>
internal sealed class Module(string path, SourceSpan? includedAt)
{
    private readonly List<Module> _includes = [];
    private readonly List<Definition> _definitions = [];

    /// <summary>The file, relative to the main schema's folder, with '/' between folders.</summary>
    public string Path { get; } = path;

    /// <summary>The first include of this file. The main module has none.</summary>
    public SourceSpan? IncludedAt { get; } = includedAt;

    public IReadOnlyList<Module> Includes => _includes;

    /// <summary>The definitions in order, implicit ones included, and last the arrays of this module's types.</summary>
    public IReadOnlyList<Definition> Definitions => _definitions;

    public void Add(Module include) => _includes.Add(include);

    public void Add(Definition definition) => _definitions.Add(definition);

    public void Retain(HashSet<Definition> kept) => _definitions.RemoveAll(definition => !kept.Contains(definition));
}
