using System.Text;

namespace Qapi.Compiler.Tests;

/// <summary>Files as people save and arrange them.</summary>
public sealed class FileTests : IDisposable
{
    private const string Clean =
        "##\n# @Price:\n#\n# In € – or “cents”.\n##\n{ 'struct': 'Price',\n  'data': { 'amount': 'int' } }\n";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Ways => [.. Savings.Keys];

    private static Dictionary<string, byte[]> Savings =>
        new()
        {
            ["UTF-8 with a mark"] = Encoding.UTF8.GetBytes("\uFEFF" + Clean),
            ["UTF-16"] = Encoding.Unicode.GetBytes("\uFEFF" + Clean),
            ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes(Clean),
            ["UTF-16, big-endian"] = Encoding.BigEndianUnicode.GetBytes("\uFEFF" + Clean),
            ["Windows-1252"] = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Clean),
            ["CRLF"] = Encoding.UTF8.GetBytes(Clean.Replace("\n", "\r\n")),
            ["CR"] = Encoding.UTF8.GetBytes(Clean.Replace("\n", "\r")),
            ["tabs"] = Encoding.UTF8.GetBytes(Clean.Replace("  'data': ", "\t'data':\t")),
            ["no final newline"] = Encoding.UTF8.GetBytes(Clean.TrimEnd()),
        };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Ways))]
    public void Any_way_of_saving_gives_the_same_output(string way)
    {
        var options = new CompilerOptions { Languages = Languages.C | Languages.CSharp, Dialect = Dialect.Unset };

        var saved = Compilation.Run(_folder.Write(Source.Main, Savings[way]), options);

        Assert.Equal(
            Source.Accept(Clean, options).Files.Select(file => file.Text),
            saved.Files.Select(file => file.Text)
        );
        Assert.Contains("In € – or “cents”.", saved.TextOf("schema.g.cs"));
    }

    [Theory]
    [InlineData(@"sub\types.json")]
    [InlineData(@"sub\\types.json")]
    [InlineData(@".\sub\..\sub\types.json")]
    public void Backslashes_separate_folders(string include)
    {
        _folder.Write("sub/types.json", "{ 'command': 'go' }");

        Assert.Contains("qmp_go", Run($"{{ 'include': '{include}' }}").TextOf("sub/qapi-commands-types.h"));
    }

    [Fact]
    public void A_file_counts_once_under_any_spelling_or_link()
    {
        _folder.Write("sub/a.json", "{ 'command': 'go' }");
        File.CreateSymbolicLink(_folder["b.json"], "sub/a.json");
        Directory.CreateSymbolicLink(_folder["linked"], "sub");

        var compilation = Run(
            """
            { 'include': 'sub/a.json' } { 'include': './sub/../sub//a.json' } { 'include': 'b.json' } { 'include': 'linked/a.json' }
            """
        );

        Assert.Empty(compilation.Diagnostics);
        Assert.Single(compilation.Files, file => file.Text.Contains("void qmp_go(", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("absent.json", "there is no such file")]
    [InlineData("sub", "it is a directory")]
    [InlineData("", "it is a directory")]
    [InlineData("loop.json", "")]
    [InlineData("huge.json", "larger than the limit of 32 MiB")]
    public void A_path_that_cannot_be_read_gets_a_located_error(string path, string reason)
    {
        Directory.CreateDirectory(_folder["sub"]);
        File.CreateSymbolicLink(_folder["loop.json"], "loop.json");
        using (var huge = File.Create(_folder["huge.json"]))
        {
            huge.SetLength((32 << 20) + 1);
        }

        var error = Assert.Single(Run($"\n{{ 'include': '{path}' }}").Diagnostics);

        Assert.Equal(("QAPI0001", 2, 14), (error.Code, error.Location!.Line, error.Location.Column));
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void A_module_outside_the_main_folder_is_generated_inside_the_output_except_for_QEMU()
    {
        _folder.Write("common/x.json", "{ 'enum': 'Outer', 'data': [] }");
        var schema = _folder.Write("main/schema.json", "{ 'include': '../common/x.json' }");

        Assert.Contains("OUTER__MAX", Compilation.Run(schema, new()).TextOf("__/common/qapi-types-x.h"));
        var forQemu = Compilation.Run(schema, new() { Runtime = CRuntime.Qemu });
        Assert.Contains("#include \"../common/qapi-types-x.h\"", forQemu.TextOf("qapi-types.h"));
        Assert.DoesNotContain(forQemu.Files, file => file.Path.Contains("common", StringComparison.Ordinal));
    }

    private Compilation Run(string schema) =>
        Compilation.Run(_folder.Write(Source.Main, schema), new CompilerOptions());
}
