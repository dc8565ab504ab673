using System.Text.RegularExpressions;
using Qapi.Compiler.Emit;

namespace Qapi.Compiler.Tests;

public sealed partial class GeneratedCTests : IDisposable
{
    private static readonly CompilerOptions HeadersOnly = new() { Runtime = CRuntime.External };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Modules_may_use_each_others_types_without_including_them() =>
        Compile(
            """
            { 'include': 'a.json' } { 'include': 'sub/b.json' }
            # file: a.json
            { 'enum': 'InA', 'data': [ 'one' ] }
            { 'union': 'UsesB', 'base': { 'k': 'InB' }, 'discriminator': 'k', 'data': { 'two': 'UsesA' } }
            # file: sub/b.json
            { 'enum': 'InB', 'data': [ 'two' ] }
            { 'struct': 'UsesA', 'data': { 'a': 'InA', 'list': [ 'UsesB' ] } }
            """
        );

    [SkippableFact]
    public void A_parameter_does_not_hide_a_type_that_was_renamed_like_it() =>
        Compile(
            """
            { 'struct': 'export', 'data': {} }
            { 'event': 'SENT', 'data': { 'export': 'export', 'again': 'export' } }
            """
        );

    [SkippableFact]
    public void A_file_name_stays_text_in_comments_and_includes() =>
        Compile(
            """
            { 'include': 'a*/b"c??/d.json' }
            # file: a*/b"c??/d.json
            { 'struct': 'Inner', 'data': {} }
            """
        );

    [SkippableFact]
    public void Code_for_another_runtime_version_does_not_compile()
    {
        var sources = CCompiler.Write(Source.Accept("{ 'command': 'go' }", HeadersOnly), _folder.Root);
        _folder.Replace("qapi/base.h", "#define QAPI_RUNTIME_ABI ", "#define QAPI_RUNTIME_ABI 9");

        Assert.Contains("another version", new CCompiler("cc").Run("-fsyntax-only", sources[0]).Fails().Error);
    }

    [Fact]
    public void Nothing_is_written_that_MSVC_rejects()
    {
        var names = string.Join(", ", Enumerable.Range(0, 300).Select(i => $"'{new string('v', 490)}{i}'"));
        var large = Source.Accept(
            $"{{ 'enum': 'Large', 'data': [ {names} ] }} {{ 'command': 'go', 'data': {{ 'a': 'Large' }} }}"
        );
        var files = Compilation.Run(Repository.Everything, new()).Files.Concat(large.Files);

        foreach (var file in files.Where(file => file.Path != "qapi/base.h"))
        {
            Assert.DoesNotMatch(@"=\s*\{\s*\}|(struct|union)( \w+)? \{\s*\}|__attribute__|typeof|\(\{", file.Text);
            Assert.DoesNotContain(file.Text.Split('\n'), line => line.Length > 2048);
        }

        Assert.All(large.TextOf("qapi-introspect.c").Split("\",\n"), joined => Assert.InRange(joined.Length, 0, 4095));
    }

    [SkippableFact]
    public void Every_name_of_the_runtime_is_refused_as_a_schemas_own()
    {
        var compilation = Source.Accept("");
        var objects = new CCompiler("cc").Compile(_folder.Root, CCompiler.Write(compilation, _folder.Root));
        var symbols = Command
            .Run(Tools.Require("nm"), ["--extern-only", "--defined-only", "--format=just-symbols", .. objects])
            .Succeeds();
        var headers = new CCompiler("cc").Run("-E", "-dD", "-P", _folder["qapi/qapi.h"]).Succeeds();
        var declared = Declaration().Matches(headers.Output).Select(match => match.Groups["name"].Value);
        var names = symbols
            .Output.Split('\n')
            .Concat(declared)
            .Where(name => name is [not '_', ..] and not ("true" or "false"))
            .Distinct()
            .ToList();

        Assert.Contains("QapiSession", names);
        Assert.Equal(
            [],
            names.Where(name => Source.Compile($"{{ 'struct': '{name}', 'data': {{}} }}", HeadersOnly).Succeeded)
        );
    }

    [GeneratedRegex(
        @"^#define (?<name>\w+)|^(typedef [^(\n]*|\} )\b(?<name>[A-Z]\w+);|^    (?<name>Q[A-Z]+_\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    private void Compile(string schema)
    {
        var compilation = Source.Accept(schema, HeadersOnly);
        CCompiler.Write(compilation, _folder.Root);
        var each = compilation
            .Files.Where(file => !file.IsRuntime && file.Role != FileRole.Other)
            .Select(file => _folder[file.Path]);

        Assert.Empty(new CCompiler("cc").Run(["-fsyntax-only", "-I", _folder.Root, .. each]).Succeeds().Error);
    }
}
