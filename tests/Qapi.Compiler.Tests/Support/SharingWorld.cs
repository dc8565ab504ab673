namespace Qapi.Compiler.Tests;

/// <summary>Schemas in one folder, each generated into a folder of its name, with a manifest for later ones.</summary>
internal sealed class SharingWorld : IDisposable
{
    public TempFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();

    public string ManifestOf(string name) => Directory.GetFiles(Folder[name], "*.qapi-manifest").Single();

    /// <summary>Writes NAME.json and generates it. The namespace is the name, and warnings are the caller's.</summary>
    public Compilation Generate(string name, string schema, CompilerOptions options, params string[] references)
    {
        var compilation = Compilation.Run(
            Folder.Write(name + ".json", schema),
            options with
            {
                Namespace = name,
                Export = true,
                References = [.. references.Select(ManifestOf)],
            }
        );
        CCompiler.Write(compilation, Folder[name]);
        return compilation;
    }

    /// <summary>Compiles every source of the named outputs, with main.c, into one program, and runs it.</summary>
    public string Run(string main, params string[] names)
    {
        var compiler = new CCompiler("cc");
        var sources = names.SelectMany(name => Directory.GetFiles(Folder[name], "*.c", SearchOption.AllDirectories));
        var program = compiler.Link(Folder[names[0]], "program", [.. sources, Folder.Write("main.c", main)]);
        return Command.Run(program).Succeeds().Output;
    }
}
