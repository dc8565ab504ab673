using System.CommandLine;

namespace Qapi.Cli;

/// <summary>An option that stands for item metadata.</summary>
/// <param name="Metadata">The name under which <see cref="Compiler.OptionReader"/> asks for it.</param>
/// <param name="Option">The option.</param>
/// <param name="Read">The text that the metadata would have, or null for the default.</param>
internal sealed record Setting(string Metadata, Option Option, Func<ParseResult, string?> Read)
{
    /// <summary>One row for each metadata name, in the order of the help. The usage is as the help shows it.</summary>
    public static Setting[] All() =>
        [
            Text("Prefix", "-p --prefix PREFIX", "Start of file names and global symbols"),
            On("Builtins", "-b --builtins", "With the qemu runtime, also generate the built-in types"),
            On("Unmask", "-u --unmask-non-abi-names", "Show type names in introspection"),
            Off("Tracing", "--suppress-tracing", "With the qemu runtime, leave out trace events"),
            Text("Runtime", "--runtime qemu|bundled|external", "What the C compiles with; qemu by default", "Qemu"),
            Text("Qemu", "--qemu RELEASE", "With the qemu runtime, whose C interface to write, such as 11.2"),
            Text("SymbolPrefix", "--symbol-prefix PREFIX", "Start of every linker symbol, the runtime's too"),
            On("Unity", "--unity", "Write one .c file for the whole schema and the runtime"),
            On("Sockets", "--sockets", "Add a server for sockets and standard I/O to the runtime"),
            On("Client", "--client", "Write a C function that calls each command, and typed events"),
            Text("Dialect", "--dialect 10.2|2.7|legacy", "Accept just this schema language"),
            List("SearchPath", "-I --search-path DIR", "Where else to look for includes; repeatable"),
            List("Only", "--only NAMES", "Generate just these commands, events and types; repeatable"),
            Text("Baseline", "--baseline FILE", "Refuse changes that break the clients of this schema, or this server"),
            List("BaselineSearchPath", "--baseline-search-path DIR", "Where the baseline's includes are; repeatable"),
            Text("BaselineRole", "--baseline-role earlier|server", "By default, only a saved reply is a server"),
            Text("AcceptedBreaks", "--accepted-breaks FILE", "The breaks that are meant; NAME.accepted.txt by default"),
            List("ChangeReport", "--change-report FILE", "Write all changes as .md or .json; repeatable"),
            On("CheckExamples", "--check-examples", "Warn of examples in doc comments that do not fit the schema"),
            On("Export", "--export", "Also write a manifest, for other schemas to refer to"),
            List("References", "--reference MANIFEST", "Use the code that another schema has exported; repeatable"),
            Off("Share", "--no-share", "Generate everything here, whatever the references have"),
            Text("Language", "--language c|csharp|html", "What to generate, with ',' between several; c by default"),
            Off("Server", "--no-server", "Leave commands, events and introspection out of the C"),
            Text("Namespace", "--namespace NAME", "Namespace of the C#; the global one by default"),
            Text("Access", "--access public|internal", "Access of the C# types; public by default"),
            Off("Documentation", "--no-documentation", "Leave doc comments out of the C#"),
            Text("Title", "--title TEXT", "Title of the manual; the schema's file name by default"),
        ];

    private static Setting Text(string metadata, string usage, string description, string? byDefault = null)
    {
        var option = Options.WithValue<string>(usage, description);
        return new(metadata, option, parsed => parsed.GetValue(option) ?? byDefault);
    }

    /// <summary>An option that may be repeated, for metadata with ';' between its values.</summary>
    private static Setting List(string metadata, string usage, string description)
    {
        var option = Options.WithValue<string[]>(usage, description);
        return new(metadata, option, parsed => string.Join(';', parsed.GetValue(option) ?? []));
    }

    /// <summary>A flag that turns the metadata on.</summary>
    private static Setting On(string metadata, string usage, string description) =>
        Flag(metadata, Options.Flag(usage, description), whenGiven: true);

    /// <summary>A flag that turns the metadata off.</summary>
    private static Setting Off(string metadata, string usage, string description) =>
        Flag(metadata, Options.Flag(usage, description), whenGiven: false);

    private static Setting Flag(string metadata, Option<bool> option, bool whenGiven) =>
        new(metadata, option, parsed => parsed.GetValue(option) == whenGiven ? "true" : "false");
}
