using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Qapi.Compiler.Tests;

/// <summary>Compiles generated C# in memory, where any warning is a failure.</summary>
internal static class Roslyn
{
    public static readonly PortableExecutableReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path) is var name
                && (
                    name.StartsWith("System.", StringComparison.Ordinal)
                    || name is "Qapi.Client.dll" or "Microsoft.Extensions.Logging.Abstractions.dll"
                )
            )
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static CompilerOptions Options { get; } = new() { Languages = Languages.CSharp, Namespace = "Generated" };

    public static void Check(Compilation generated, params string[] userCode) =>
        AssertClean(Create(generated, userCode).GetDiagnostics());

    public static Assembly Load(Compilation generated, params string[] userCode)
    {
        using var image = new MemoryStream();
        AssertClean(Create(generated, userCode).Emit(image).Diagnostics);
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    }

    /// <summary>Compiles a library that may use others, and returns it for the next one to use.</summary>
    public static MetadataReference Library(Compilation generated, string userCode, params MetadataReference[] others)
    {
        using var image = new MemoryStream();
        var library = Create(generated, [userCode]).WithAssemblyName($"L{Guid.NewGuid():N}").AddReferences(others);
        AssertClean(library.Emit(image).Diagnostics);
        return MetadataReference.CreateFromImage(image.ToArray());
    }

    /// <summary>The codes of what the C# compiler has to say about the user's code.</summary>
    public static List<string> Codes(Compilation generated, string userCode) =>
        [.. Create(generated, [userCode]).GetDiagnostics().Where(IsShown).Select(diagnostic => diagnostic.Id)];

    // The SDK turns off CS1701, which says that an assembly is newer than the one that a library was built with.
    private static bool IsShown(Diagnostic diagnostic) =>
        diagnostic is { Severity: >= DiagnosticSeverity.Warning, Id: not "CS1701" };

    private static void AssertClean(IEnumerable<Diagnostic> diagnostics)
    {
        var shown = diagnostics
            .Where(IsShown)
            .Take(5)
            .Select(diagnostic =>
                $"{diagnostic}\n{diagnostic.Location.SourceTree?.GetText().Lines[diagnostic.Location.GetLineSpan().StartLinePosition.Line]}"
            );
        Assert.True(!shown.Any(), string.Join('\n', shown));
    }

    public static CSharpCompilation Create(Compilation generated, string[] userCode)
    {
        Assert.Empty(generated.Diagnostics.Where(diagnostic => !diagnostic.IsWarning).Select(Source.Describe));
        var withDocs = new CSharpParseOptions(documentationMode: DocumentationMode.Diagnose);
        var trees = generated
            .Files.Where(file => file.Role == Emit.FileRole.CSharpSource)
            .Select(file => CSharpSyntaxTree.ParseText(file.Text, withDocs, file.Path))
            .Concat(userCode.Select(code => CSharpSyntaxTree.ParseText(code)));
        return CSharpCompilation.Create(
            "Generated",
            trees,
            References,
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable,
                warningLevel: 9999
            )
        );
    }
}
