using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Sharing.UserCode;

namespace Qapi.Compiler.Tests;

/// <summary>
/// A project whose schema, in App.Qmp, has a file in common with the library Lib. Roslyn says what its code means.
/// </summary>
public sealed class SharedProject : IDisposable
{
    private const string Common = """
        { 'struct': 'Status', 'data': {} } { 'struct': 'Point', 'data': {} } { 'struct': 'Lamp', 'data': {} }
        { 'command': 'stop' }
        """;

    private const string Schema = "{ 'include': 'common.json' } { 'command': 'get', 'returns': 'Lamp' }";

    private const string Vendor = """
        namespace Vendor { public class Lamp; public class Outer { public class Status; } }
        namespace Vendor.Verbs
        {
            public static class More { public static int StopAsync(this Qapi.Client.QmpConnection qemu) => 0; }
        }
        """;

    private static readonly string[] Names = ["Status", "Point", "Lamp", "StopAsync"];

    private readonly SharingWorld _world = new();
    private readonly Compilation _sharing;
    private readonly CSharpCompilation _copied;
    private readonly CSharpCompilation _shared;
    private readonly WatchedNames _watched;
    private readonly Declarations _referenced = new();

    public SharedProject()
    {
        _world.Folder.Write("common.json", Common);
        var library = Roslyn.Create(_world.Generate("Lib", "{ 'include': 'common.json' }", Roslyn.Options), []);
        var vendor = Roslyn.Create(Source.Accept("", Roslyn.Options), [Vendor]);
        PortableExecutableReference[] others = [Save(library, "Lib"), Save(vendor, "Vendor")];
        _copied = Roslyn.Create(_world.Generate("App.Qmp", Schema, Roslyn.Options), []).AddReferences(others);
        _sharing = _world.Generate("App.Qmp", Schema, Roslyn.Options, "Lib");
        _shared = Roslyn.Create(_sharing, []).AddReferences(others);
        _shared = _shared.RemoveSyntaxTrees(_shared.SyntaxTrees.Single(tree => tree.FilePath.Contains("shared-names")));

        _watched = new(ManifestText.Read(_world.ManifestOf("Lib"), new Text.DiskSources()).CSharp);
        var opening = new OwnCode(_watched, []);
        opening.Read("file.cs", "using static Vendor.Outer;");
        foreach (var reference in Roslyn.References.Concat(others))
        {
            AssemblyScanner.Scan(reference.FilePath!, opening, _referenced);
        }
    }

    public void Dispose() => _world.Dispose();

    /// <summary>With a copy of every type, as 0.1.0 built it.</summary>
    public List<string>? WithCopies(string[] files) => Meanings(_copied, files, "");

    /// <summary>With a shortcut for every name, as 0.2.0 built it.</summary>
    public List<string>? WithAllShortcuts(string[] files) =>
        Meanings(_shared, files, ShortcutsEmitter.Emit([_sharing.CSharp!])!.Text);

    public List<string>? AsBuilt(string[] files) =>
        KeepsCopy(files)
            ? WithCopies(files)
            : Meanings(_shared, files, ShortcutsEmitter.Emit([_sharing.CSharp!], Fit(files).Allows)?.Text ?? "");

    public bool KeepsCopy(string[] files) =>
        Fit(files).FindCopy(_sharing.CSharp!, _sharing.CSharp!.Imports.Has) is not null;

    /// <summary>What each name stands for, with a copy counting as the original. Null if the code has an error.</summary>
    private static List<string>? Meanings(CSharpCompilation generated, string[] files, string shortcuts)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file)).ToList();
        var project = generated.AddSyntaxTrees([.. trees, CSharpSyntaxTree.ParseText(shortcuts)]);
        var models = trees.ConvertAll(tree => project.GetSemanticModel(tree));
        return models.Any(model => model.GetDiagnostics().Any(found => found.Severity == DiagnosticSeverity.Error))
            ? null
            :
            [
                .. from model in models
                from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<IdentifierNameSyntax>()
                where Names.Contains(name.Identifier.Text) && name.Parent is not NameEqualsSyntax
                let symbol = model.GetSymbolInfo(name).Symbol!
                select (symbol is IMethodSymbol ? symbol.ContainingType : symbol)
                    .ToDisplayString()
                    .Replace("App.Qmp.", "Lib.")
                    .Replace("QapiSharedCommands", "Lib.QapiCommands"),
            ];
    }

    private ShortcutFit Fit(string[] files)
    {
        var code = new OwnCode(_watched, ["App.Qmp"]);
        Array.ForEach(files, file => code.Read("file.cs", file));
        return new ShortcutFit(code, new(_referenced));
    }

    private PortableExecutableReference Save(CSharpCompilation library, string name)
    {
        var path = _world.Folder[name + ".dll"];
        Assert.True(library.WithAssemblyName(name).Emit(path).Success);
        return MetadataReference.CreateFromFile(path);
    }
}
