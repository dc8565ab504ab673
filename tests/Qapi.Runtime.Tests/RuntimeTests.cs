using Qapi.Compiler;

namespace Qapi.Runtime.Tests;

/// <summary>Builds the tests in c/ with each compiler, and runs them.</summary>
public sealed class RuntimeTests : IDisposable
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

        var outcome = new Command(wine, BuildTests(new CCompiler(MinGW + "gcc", "-O2", "-static")))
        {
            Environment = environment,
        }.Run();
        new Command(server, "--wait") { Environment = environment }.Run();

        Assert.Contains(Passed, outcome.Succeeds().Output);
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

    [SkippableFact]
    public void Headers_from_QEMUs_schema_compile_after_windows_h()
    {
        CCompiler.Generate(Tools.QemuSchema("10.2"), _folder.Root, new CompilerOptions());
        string[] headers = ["commands", "emit-events", "events", "features", "init-commands", "introspect", "visit"];
        var text = "#include <windows.h>\n" + string.Concat(headers.Select(kind => $"#include \"qapi-{kind}.h\"\n"));

        Assert.Empty(Cpp(MinGW + "g++", "-fsyntax-only", _folder.Write("all.cpp", text)).Succeeds().Error);
        Assert.Empty(new CCompiler(MinGW + "gcc").Run("-fsyntax-only", _folder.Write("all.c", text)).Succeeds().Error);
    }

    private Outcome Cpp(string compiler, params string[] arguments) =>
        Command.Run(
            Tools.Require(compiler),
            ["-Wall", "-Wextra", "-pedantic", "-Werror", "-I", _folder.Root, .. arguments]
        );

    private string BuildTests(CCompiler compiler)
    {
        var sources = CCompiler
            .Generate(Repository.Everything, _folder.Root)
            .Concat([
                TestServer.CFile("handlers.c"),
                TestServer.CFile("check.c"),
                .. Directory.GetFiles(TestServer.CFile(""), "test-*.c"),
            ]);
        return compiler.Link(_folder.Root, "tests.exe", compiler.Compile(_folder.Root, sources));
    }
}
