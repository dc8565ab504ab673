using Qapi.Compiler;

namespace Qapi.Runtime.Tests;

/// <summary>Generated headers beside Windows' own: MinGW's, and the SDK's if QAPI_WINDOWS_SDK names them.</summary>
public sealed class WindowsNameTests : IDisposable
{
    internal const string Schema = """
        { 'enum': 'FileShare', 'data': [ 'read', 'later', { 'name': 'write', 'if': 'NEVER' } ] }
        { 'enum': 'JobStatus', 'data': [ 'a', 'b', 'c', 'paused' ] }
        { 'struct': 'Link', 'data': { 'interface': 'int', 'small': 'JobStatus' } }
        """;

    /// <summary>Uses both meanings of that schema's names. The test that starts Wine runs it.</summary>
    internal const string Program = $$"""
        {{Windows}}{{Ours}}#include <stdio.h>
        #pragma pop_macro("FILE_SHARE_READ")
        int main(void)
        {
            Link link = { .interface = 7, .small = JOB_STATUS_PAUSED };
            const char *share = FileShare_str(q_schema_FILE_SHARE_READ);
            return printf("%s %s %d", QAPI_TO_JSON(Link, &link), share, FILE_SHARE_READ) < 0;
        }
        """;

    private const string Ours = "#include \"qapi-types.h\"\n";
    private const string Windows = "#include <windows.h>\n";

    private readonly TempFolder _folder = new();

    public WindowsNameTests() => Generate(Schema);

    public static TheoryData<string> Compilers => ["gcc", "g++", "clang-cl /TC", "clang-cl /TP"];

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [MemberData(nameof(Compilers))]
    public void After_windows_h_a_name_is_the_schemas_with_a_message_and_both_values_can_be_had(string compiler)
    {
        var outcome = Check(
            compiler,
            $$"""
            {{Windows}}#include <shobjidl.h>
            {{Ours}}
            {{Holds("JOB_STATUS_PAUSED == 3")}}
            {{Holds("q_schema_FILE_SHARE_READ == 0 && FILE_SHARE_WRITE == 2")}}
            #pragma pop_macro("FILE_SHARE_READ")
            {{Holds("q_schema_FILE_SHARE_READ == 0 && FILE_SHARE_READ == 1")}}
            int64_t sum(Link *link);
            int64_t sum(Link *link) { return link->interface + (link->small == q_schema_JOB_STATUS_PAUSED); }
            """
        );

        Assert.Contains("is the schema's constant", outcome.Succeeds().Text);
        Assert.Contains("JOB_STATUS_PAUSED", outcome.Text);
        Assert.DoesNotContain("FILE_SHARE", outcome.Text);
    }

    [SkippableTheory]
    [MemberData(nameof(Compilers))]
    public void A_later_header_that_would_redefine_a_constant_is_an_error_unless_that_is_asked_for(string compiler)
    {
        var errors = Check(compiler, Ours + Windows).Fails().Text;
        var values = Holds("JOB_STATUS_PAUSED == 1 && q_schema_JOB_STATUS_PAUSED == 3");

        Assert.Contains("Windows redefines FILE_SHARE_READ; include its headers before qapi-types.h", errors);
        Assert.Contains("Windows redefines JOB_STATUS_PAUSED", errors);
        Assert.Empty(Check(compiler, $"#define QAPI_WINDOWS_MAY_FOLLOW\n{Ours}{Windows}{values}").Succeeds().Text);
    }

    [SkippableTheory]
    [MemberData(nameof(Compilers))]
    public void Without_the_header_that_has_the_macro_nothing_is_said(string compiler)
    {
        Generate("{ 'enum': 'JobStatus', 'data': [ 'paused' ] }");
        var source = $"#define WIN32_LEAN_AND_MEAN\n{Ours}{Windows}{Holds("JOB_STATUS_PAUSED == 0")}";

        Assert.Empty(Check(compiler, source).Succeeds().Text);
    }

    [SkippableTheory]
    [InlineData("gcc")]
    [InlineData("clang-cl /TP")]
    public void A_macro_that_is_not_in_the_list_is_replaced_with_a_message(string compiler) =>
        Assert.Contains(
            "a constant of FileShare in qapi-types.h replaces a macro",
            Check(compiler, $"#define FILE_SHARE_LATER 9\n{Ours}{Holds("FILE_SHARE_LATER == 1")}").Succeeds().Text
        );

    [SkippableTheory]
    [InlineData("clang-cl /TC")]
    [InlineData("clang-cl /TP")]
    public void A_later_COM_header_of_the_SDK_is_told_why_it_fails(string compiler) =>
        Assert.Contains(
            "qapi-types.h has a field 'interface'; include COM headers before it",
            Check(compiler, $"{Windows}{Ours}#include <shobjidl.h>\n").Fails().Text
        );

    [SkippableTheory]
    [MemberData(nameof(Compilers))]
    public void COMs_keyword_can_be_put_back_for_a_later_header(string compiler)
    {
        var source = $$"""
            {{Windows}}#pragma push_macro("interface")
            {{Ours}}{{Holds("sizeof(((Link *)0)->interface) == 8")}}
            #pragma pop_macro("interface")
            #include <shobjidl.h>
            """;

        Assert.Empty(Check(compiler, source + "\n").Succeeds().Text);
    }

    [SkippableTheory]
    [InlineData("gcc", Windows + Ours)]
    [InlineData("g++", Ours + Windows)]
    [InlineData("clang-cl /TC", Ours + Windows)]
    [InlineData("clang-cl /TP", Windows + Ours)]
    public void A_type_with_the_name_of_a_function_or_its_macro_is_an_error(string compiler, string includes)
    {
        Generate("{ 'struct': 'Rectangle', 'data': {} } { 'struct': 'DeviceCapabilities', 'data': {} }");

        var errors = Check(compiler, includes + "extern DeviceCapabilities *found;\n").Fails().Text;

        Assert.Matches("error.*Rectangle", errors);
        Assert.Matches("error.*DeviceCapabilities", errors);
    }

    [SkippableTheory]
    [InlineData("clang-cl /TC")]
    [InlineData("gcc")]
    public void The_runtime_and_generated_code_compile_cleanly(string compiler)
    {
        CCompiler.Generate(Repository.Everything, _folder.Root, new CompilerOptions { Unity = true });

        Assert.Empty(Check(compiler, _folder.Read("qapi-unity.c")).Succeeds().Text);
    }

    [SkippableTheory]
    [MemberData(nameof(Compilers))]
    public void Headers_from_QEMUs_schema_compile_in_silence_after_windows_h(string compiler)
    {
        CCompiler.Generate(Tools.QemuSchema("10.2"), _folder.Root);
        string[] headers = ["commands", "emit-events", "events", "features", "init-commands", "introspect", "visit"];
        var includes = string.Concat(headers.Select(kind => $"#include \"qapi-{kind}.h\"\n"));

        Assert.Empty(Check(compiler, Windows + includes + Holds("q_schema_JOB_STATUS_PAUSED == 3")).Succeeds().Text);
    }

    [SkippableFact]
    public void The_example_in_the_docs_has_both_values()
    {
        var values = Holds("FILE_SHARE_READ == 1 && q_schema_FILE_SHARE_READ == 0");

        Assert.Empty(Check("gcc", Page.Example("docs/c-windows.md", "c") + values).Succeeds().Text);
    }

    private static string Holds(string condition) => $"extern char holds[({condition}) ? 1 : -1];\n";

    private void Generate(string schema) => CCompiler.Generate(_folder.Write("schema.json", schema), _folder.Root);

    private Outcome Check(string compiler, string text)
    {
        var source = _folder.Write("source.c", text);
        if (compiler.Split(' ') is not [_, var language])
        {
            return Command.Run(
                Tools.Require("x86_64-w64-mingw32-" + compiler),
                ["-Wall", "-Wextra", "-pedantic", "-Werror", "-fsyntax-only", "-I", _folder.Root, source]
            );
        }

        Tools.Require("clang");
        Skip.If(
            string.IsNullOrEmpty(Environment.GetEnvironmentVariable("QAPI_WINDOWS_SDK")),
            "QAPI_WINDOWS_SDK does not name the headers of the Windows SDK"
        );
        return Command.Run(
            Repository.PathOf("testassets/windows-sdk/clang-cl"),
            ["/Zs", "/W4", "/WX", "/clang:-ferror-limit=0", language, "/I", _folder.Root, "--", source]
        );
    }
}
