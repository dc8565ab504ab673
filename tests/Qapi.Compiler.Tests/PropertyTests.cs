using System.Globalization;
using Qapi.Compiler.Diagnostics;

namespace Qapi.Compiler.Tests;

/// <summary>QAPI_SEEDS raises the number of seeds, for a longer search.</summary>
public sealed class PropertyTests
{
    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.Parse(Environment.GetEnvironmentVariable("QAPI_SEEDS") ?? "16", CultureInfo.InvariantCulture)
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_mutated_schema_gives_files_or_located_errors_and_never_throws(int seed)
    {
        var random = new RandomSchema(seed);
        var options = Options(seed) with { Dialect = (Dialect)(seed % 4), Runtime = CRuntime.Qemu };
        string[] originals =
        [
            random.Accepted(options),
            File.ReadAllText(Repository.Lights) + "# file: colour.json\n{ 'enum': 'Colour', 'data': [] }",
        ];
        for (var i = 0; i < 200; i++)
        {
            var compilation = Source.Compile(random.Mutate(originals[i % 2]), options);

            Assert.Equal(compilation.Succeeded, compilation.Files.Count > 0);
            Assert.All(compilation.Diagnostics, error =>
                Assert.Matches(@"^.+:\d+:\d+: ", new DiagnosticFormatter("", false).Format(error))
            );
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Seeds))]
    public void An_accepted_schema_gives_C_that_compiles_and_links_and_headers_for_CPlusPlus(int seed)
    {
        var options = Options(seed) with { Runtime = CRuntime.External };
        var schema = new RandomSchema(seed).Accepted(options);
        string[] defines = [(seed & 1) == 0 ? "-DX" : "-UX", (seed & 2) == 0 ? "-DY" : "-UY"];
        using var folder = new TempFolder();

        var sources = CCompiler.Write(Source.Compile(schema, options), folder.Root);

        var headers = folder.Write(
            "all.cpp",
            string.Concat(folder.Files().Where(IsGeneratedHeader).Select(name => $"#include \"{name}\"\n"))
        );
        var c = new CCompiler("gcc", defines).Run([
            "-I",
            folder.Root,
            "-r",
            "-nostdlib",
            .. sources,
            "-o",
            folder["all.o"],
        ]);
        var cpp = Command.Run(
            Tools.Require("g++"),
            ["-std=c++20", "-Wall", "-Werror", "-fsyntax-only", "-I", folder.Root, .. defines, headers]
        );
        Assert.True(c.Status == 0 && cpp.Status == 0, c.Error + cpp.Error + schema);

        static bool IsGeneratedHeader(string name) =>
            Path.GetExtension(name) == ".h" && Path.GetDirectoryName(name) != "qapi";
    }

    [SkippableTheory]
    [MemberData(nameof(Seeds))]
    public void An_accepted_schema_gives_C_that_compiles_as_one_file_with_the_runtime(int seed)
    {
        var options = Options(seed) with { Languages = Languages.C, Unity = true };
        var schema = new RandomSchema(seed).Accepted(options);
        using var folder = new TempFolder();

        var source = Assert.Single(CCompiler.Write(Source.Compile(schema, options), folder.Root));

        var c = new CCompiler("gcc", seed % 2 == 0 ? "-DX" : "-DY").Run("-fsyntax-only", "-I", folder.Root, source);
        Assert.True(c.Status == 0, c.Error + schema);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_accepted_schema_gives_CSharp_that_compiles(int seed)
    {
        var options = Options(seed) with
        {
            Languages = Languages.CSharp,
            InternalAccess = seed % 4 == 0,
            Namespace = seed % 5 == 0 ? "" : "Generated.class",
        };

        var compilation = Source.Compile(new RandomSchema(seed).Accepted(options), options);

        Assert.Contains(compilation.Files, file => file.Text.Contains("partial record", StringComparison.Ordinal));
        Roslyn.Check(compilation);
    }

    private static CompilerOptions Options(int seed) =>
        new() { Languages = Languages.C | Languages.CSharp, Dialect = seed % 3 == 0 ? Dialect.Unset : Dialect.Legacy };
}
