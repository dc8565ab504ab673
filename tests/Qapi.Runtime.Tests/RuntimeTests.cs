using System.Text.RegularExpressions;
using Qapi.Compiler;

namespace Qapi.Runtime.Tests;

/// <summary>Builds the tests in c/ with each compiler, and runs them.</summary>
public sealed partial class RuntimeTests : IDisposable
{
    private const string MinGW = "x86_64-w64-mingw32-";
    private const string Passed = "results were as expected";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("gcc")]
    [InlineData("clang")]
    public void The_tests_pass_under_the_sanitizers(string compiler) =>
        Assert.Contains(Passed, Command.Run(BuildTests(CCompiler.Sanitizing(compiler))).Succeeds().Output);

    [SkippableTheory]
    [InlineData("gcc")]
    [InlineData("clang")]
    public void The_tests_pass_optimized_for_32_bits(string name)
    {
        var compiler = new CCompiler(name, "-m32", "-O2");
        var probe = compiler.Run(
            _folder.Write("probe.c", "#include <errno.h>\nint main(void) { return errno; }\n"),
            "-o",
            _folder["probe"]
        );
        Tools.Require(probe.Status == 0, $"{name} cannot build 32-bit programs");

        // Not every kernel runs such programs.
        Assert.Contains(Passed, Command.Run(Tools.Require("qemu-i386"), BuildTests(compiler)).Succeeds().Output);
    }

    [SkippableTheory]
    [InlineData("gcc", "-flto=auto")]
    [InlineData("clang", "-flto")]
    public void The_tests_pass_with_link_time_optimization(string compiler, string flag) =>
        Assert.Contains(Passed, Command.Run(BuildTests(new CCompiler(compiler, "-O3", flag))).Succeeds().Output);

    [SkippableTheory]
    [InlineData("gcc")]
    [InlineData("clang")]
    public void The_tests_pass_as_one_translation_unit(string compiler)
    {
        var sources = CCompiler.Generate(Repository.Everything, _folder.Root, new CompilerOptions { Unity = true });
        var all = _folder.Write("all.c", OneUnit(sources.Concat(Tests())));

        var tests = new CCompiler(compiler, "-O3").Link(_folder.Root, "tests", [all]);

        Assert.Contains(Passed, Command.Run(tests).Succeeds().Output);
    }

    [SkippableFact]
    public void The_tests_pass_where_numbers_have_a_decimal_comma_and_the_compiler_has_no_typeof()
    {
        Tools.Require(
            File.Exists("/usr/share/i18n/locales/de_DE"),
            "the sources of the C library's locales are not installed"
        );
        Command.Run(Tools.Require("localedef"), "-i", "de_DE", "-f", "UTF-8", _folder["comma"]).Succeeds();

        var tests = new Command(BuildTests(new CCompiler("gcc", "-O1", "-DQAPI_NO_TYPEOF")), "comma")
        {
            Environment = { ["LOCPATH"] = _folder.Root },
        };

        Assert.Contains(Passed, tests.Run().Succeeds().Output);
    }

    [SkippableFact]
    public void The_tests_pass_on_Windows_as_Wine_has_it()
    {
        var (wine, server) = (Tools.Require("wine"), Tools.Require("wineserver"));
        var environment = new Dictionary<string, string>
        {
            ["WINEPREFIX"] = _folder["wine"],
            ["WINEDEBUG"] = "-all",
            ["WINEDLLOVERRIDES"] = "mscoree,mshtml=",
        };

        var compiler = new CCompiler(MinGW + "gcc", "-O2", "-static");
        var schema = _folder.Write("names.json", WindowsNameTests.Schema);
        var sources = CCompiler.Generate(schema, _folder["names"], new CompilerOptions { Unity = true });
        var main = _folder.Write("names/main.c", WindowsNameTests.Program);
        string[] programs = [BuildTests(compiler), compiler.Link(_folder["names"], "names.exe", [.. sources, main])];

        var outcomes = Array.ConvertAll(programs, path => new Command(wine, path) { Environment = environment }.Run());
        new Command(server, "--wait") { Environment = environment }.Run();

        Assert.Contains(Passed, outcomes[0].Succeeds().Output);
        Assert.Equal("""{"interface": 7, "small": "paused"} read 1""", outcomes[1].Succeeds().Output);
    }

    [SkippableTheory]
    [InlineData("g++", "c++11")]
    [InlineData("clang++", "c++20")]
    public void A_CPlusPlus_program_uses_the_headers(string compiler, string standard)
    {
        var sources = CCompiler.Generate(Repository.Everything, _folder.Root).Append(TestServer.CFile("handlers.c"));
        var objects = new CCompiler("cc").Compile(_folder.Root, sources);

        Cpp(compiler, ["-std=" + standard, TestServer.CFile("from-cpp.cpp"), .. objects, "-o", _folder["program"]])
            .Succeeds();

        Assert.Equal(0, Command.Run(_folder["program"]).Status);
    }

    [SkippableFact]
    public void Headers_compile_after_windows_h()
    {
        CCompiler.Generate(Repository.Everything, _folder.Root);

        Assert.Empty(Cpp(MinGW + "g++", "-fsyntax-only", TestServer.CFile("from-cpp.cpp")).Succeeds().Error);
    }

    private static string[] Tests() =>
        [
            TestServer.CFile("handlers.c"),
            TestServer.CFile("check.c"),
            .. Directory.GetFiles(TestServer.CFile(""), "test-*.c"),
        ];

    /// <summary>Includes each source, and renames the static functions that an earlier one has too.</summary>
    private static string OneUnit(IEnumerable<string> sources)
    {
        var seen = new HashSet<string>();
        return string.Concat(
            sources.Select(
                (path, index) =>
                {
                    var names = StaticFunction().Matches(File.ReadAllText(path)).Select(match => match.Groups[1].Value);
                    var taken = names.Distinct().Where(name => !seen.Add(name)).ToList();
                    return string.Concat(taken.Select(name => $"#define {name} {name}_{index}\n"))
                        + $"#include \"{path}\"\n"
                        + string.Concat(taken.Select(name => $"#undef {name}\n"));
                }
            )
        );
    }

    [GeneratedRegex(@"^static [\w *]+\b(\w+)\(", RegexOptions.Multiline)]
    private static partial Regex StaticFunction();

    private Outcome Cpp(string compiler, params string[] arguments) =>
        Command.Run(
            Tools.Require(compiler),
            ["-Wall", "-Wextra", "-pedantic", "-Werror", "-I", _folder.Root, .. arguments]
        );

    private string BuildTests(CCompiler compiler)
    {
        var sources = CCompiler.Generate(Repository.Everything, _folder.Root).Concat(Tests());
        return compiler.Link(_folder.Root, "tests.exe", compiler.Compile(_folder.Root, sources));
    }
}
