namespace Qapi.Compiler;

/// <summary>The languages to generate.</summary>
[Flags]
public enum Languages
{
    /// <summary>Check the schema, and generate nothing.</summary>
    None = 0,

    /// <summary>C types, visitors and a server's marshallers.</summary>
    C = 1,

    /// <summary>C# types and a client's methods.</summary>
    CSharp = 2,

    /// <summary>The reference manual.</summary>
    Html = 4,
}

/// <summary>The runtime that generated C is compiled with.</summary>
public enum CRuntime
{
    /// <summary>Ours, written next to the generated C.</summary>
    Bundled,

    /// <summary>QEMU's, in its source tree.</summary>
    Qemu,

    /// <summary>Ours, compiled by another project. Only its headers are written.</summary>
    External,
}

/// <summary>What a baseline stands for.</summary>
public enum BaselineRole
{
    /// <summary><see cref="Server"/> for a reply to query-qmp-schema, and <see cref="Earlier"/> for a schema.</summary>
    Unset,

    /// <summary>An earlier version, whose clients must work with a server of this schema.</summary>
    Earlier,

    /// <summary>A server, with which clients of this schema must work.</summary>
    Server,
}

/// <summary>What the C runtime has only on request. Each is named after its setting.</summary>
[Flags]
internal enum RuntimeParts
{
    None = 0,
    Sockets = 1,
    Client = 2,
}

/// <summary>How to read a schema, and what to generate from it.</summary>
public sealed record CompilerOptions
{
    /// <summary>The languages to generate.</summary>
    public Languages Languages { get; init; } = Languages.C;

    /// <summary>The schema language to accept.</summary>
    public Dialect Dialect { get; init; }

    /// <summary>The folders in which to look, in order, for an include that is not beside its includer.</summary>
    public IReadOnlyList<string> SearchPath { get; init; } = [];

    /// <summary>
    /// The commands, events and types to generate, with the types that they reach. A '*' stands for any characters.
    /// Without any, everything is generated.
    /// </summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    /// <summary>
    /// The main file of a schema, or a saved reply to query-qmp-schema, with which this schema must stay compatible.
    /// </summary>
    public string Baseline { get; init; } = "";

    /// <summary>The folders in which to look first for an include of the <see cref="Baseline"/>.</summary>
    public IReadOnlyList<string> BaselineSearchPath { get; init; } = [];

    /// <summary>Which side of the connection the <see cref="Baseline"/> stands for.</summary>
    public BaselineRole BaselineRole { get; init; }

    /// <summary>The file that lists the breaks that are meant, or "" for NAME.accepted.txt beside the schema.</summary>
    public string AcceptedBreaks { get; init; } = "";

    /// <summary>The .md and .json files that are to report the changes since the <see cref="Baseline"/>.</summary>
    public IReadOnlyList<string> ChangeReport { get; init; } = [];

    /// <summary>Whether to warn of examples in doc comments that do not fit the schema.</summary>
    public bool CheckExamples { get; init; }

    /// <summary>The manifests of other schemas, whose code this one uses where it has the same files.</summary>
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>Whether to use what references have generated. If not, they only help to find includes.</summary>
    public bool Share { get; init; } = true;

    /// <summary>Whether to write a manifest, for other schemas to have among their <see cref="References"/>.</summary>
    public bool Export { get; init; }

    /// <summary>Starts the names of files, and of the symbols that every schema has.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>The runtime for generated C.</summary>
    public CRuntime Runtime { get; init; }

    /// <summary>
    /// For <see cref="CRuntime.Qemu"/>, the release whose C interface to write, from 10.2 on. Null means 10.2, unless
    /// the schema is one of a QEMU tree that has 11.2's.
    /// </summary>
    public Version? Qemu { get; init; }

    /// <summary>
    /// Starts every linker symbol, generated or the runtime's. Source code uses the same names as without it.
    /// </summary>
    public string SymbolPrefix { get; init; } = "";

    /// <summary>Whether to write one .c file for the whole schema and the runtime, in place of the others.</summary>
    public bool Unity { get; init; }

    /// <summary>Whether generated C has commands, events and introspection.</summary>
    public bool Server { get; init; } = true;

    /// <summary>Whether the C runtime has a server for sockets and standard I/O.</summary>
    public bool Sockets { get; init; }

    /// <summary>Whether generated C has a function that calls each command, and typed events.</summary>
    public bool Client { get; init; }

    /// <summary>Whether introspection shows the names of types, and not numbers.</summary>
    public bool Unmask { get; init; }

    /// <summary>Whether the built-in types are generated for <see cref="CRuntime.Qemu"/>.</summary>
    public bool Builtins { get; init; }

    /// <summary>Whether commands have trace events, for <see cref="CRuntime.Qemu"/>.</summary>
    public bool Tracing { get; init; }

    /// <summary>The namespace of generated C#, or "" for the global one.</summary>
    public string Namespace { get; init; } = "";

    /// <summary>Whether generated C# types are internal, and not public.</summary>
    public bool InternalAccess { get; init; }

    /// <summary>Whether doc comments become XML docs in generated C#.</summary>
    public bool Documentation { get; init; } = true;

    /// <summary>The title of the reference manual, or "" for the name of the main file.</summary>
    public string Title { get; init; } = "";

    /// <summary>What the project's other schemas need of the runtime that this one writes.</summary>
    internal RuntimeParts PartsForOthers { get; init; }

    /// <summary>Whether the C has type information, and introspection lists every type.</summary>
    internal bool HasTypeInfos => QemuRelease.HasTypeInfos(Qemu);

    internal RuntimeParts Parts =>
        PartsForOthers | (Sockets ? RuntimeParts.Sockets : 0) | (Client ? RuntimeParts.Client : 0);
}
