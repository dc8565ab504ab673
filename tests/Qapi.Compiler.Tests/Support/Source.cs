using System.Text;
using System.Text.RegularExpressions;
using Qapi.Compiler.Diagnostics;

namespace Qapi.Compiler.Tests;

/// <summary>
/// Compiles schemas given as text. A line "# file: NAME" starts another file, and [|this|] marks a span.
/// </summary>
internal static partial class Source
{
    public const string Main = "schema.json";

    public static CompilerOptions Options(string dialect) =>
        new OptionReader(name => name == "Dialect" ? dialect : null).Read();

    public static MemorySources InMemory(string text) =>
        new(
            Files(text)
                .DistinctBy(file => file.Name)
                .ToDictionary(file => file.Name, file => Encoding.UTF8.GetBytes(Unmarked(file.Text)))
        );

    public static Compilation Compile(string text, CompilerOptions? options = null) =>
        Compilation.Run(Main, options ?? new CompilerOptions(), InMemory(text));

    public static Compilation Accept(string text, CompilerOptions? options = null)
    {
        var compilation = Compile(text, options);
        Assert.Empty(compilation.Diagnostics.Select(Describe));
        return compilation;
    }

    /// <summary>Asserts that the diagnostics are just these codes, at just the marked spans.</summary>
    public static IReadOnlyList<Diagnostic> Expect(string text, CompilerOptions? options, params int[] codes)
    {
        var diagnostics = Compile(text, options).Diagnostics;
        var marks = Files(text).SelectMany(file => Marks(file.Name, file.Text)).ToList();
        Assert.Equal(codes.Length, marks.Count);
        Assert.Equal(
            string.Join('\n', marks.Zip(codes, (mark, code) => $"{mark} QAPI{code:D4}")),
            string.Join(
                '\n',
                diagnostics.Select(found => $"{found.Span!.File.Path} {found.Span.Start}-{found.Span.End} {found.Code}")
            )
        );
        return diagnostics;
    }

    public static string Describe(Diagnostic diagnostic) =>
        $"{diagnostic.Location}: {diagnostic.Code}: {diagnostic.Message}";

    public static string TextOf(this Compilation compilation, string path) =>
        compilation.Files.Single(file => file.Path == path).Text;

    private static IEnumerable<(string Name, string Text)> Files(string text) =>
        FileLine().Split(text).Prepend(Main).Chunk(2).Select(pair => (pair[0], pair[1]));

    private static string Unmarked(string text) => Mark().Replace(text, "$1");

    private static IEnumerable<string> Marks(string name, string text) =>
        Mark()
            .Matches(text)
            .Select(
                (match, before) =>
                    $"{name} {match.Index - (4 * before)}-{match.Index - (4 * before) + match.Groups[1].Length}"
            );

    [GeneratedRegex(@"^# file: (.+)\n", RegexOptions.Multiline)]
    private static partial Regex FileLine();

    [GeneratedRegex(@"\[\|(.*?)\|\]", RegexOptions.Singleline)]
    private static partial Regex Mark();
}
