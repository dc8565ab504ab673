using System.Text.RegularExpressions;
using Qapi.Cli;
using static Qapi.Compiler.Tests.Generator;

namespace Qapi.Compiler.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_empty_name_for_the_baseline_gives_a_warning() =>
        Assert.Contains(
            "warning QAPI0715: nothing was compared",
            Run("--check", "--baseline", "", _folder.Write("s.json", "{ 'command': 'go' }")).Succeeds().Error
        );

    [Fact]
    public void By_default_it_writes_the_files_that_QEMUs_script_does()
    {
        Run("-o", _folder["out"], "-p", "x-", "-b", _folder.Write("s.json", "{ 'command': 'go' }")).Succeeds();

        string[] pairs =
        [
            "commands",
            "emit-events",
            "events",
            "features",
            "init-commands",
            "introspect",
            "types",
            "visit",
        ];
        string[] stems = ["qapi-builtin-types", "qapi-builtin-visit", .. pairs.Select(kind => "x-qapi-" + kind)];
        Assert.Equal(
            stems
                .SelectMany(stem => new[] { stem + ".c", stem + ".h" })
                .Concat(["x-qapi-commands.trace-events", "x-qapi-init-commands.trace-events"])
                .Order(StringComparer.Ordinal),
            _folder.Files("out")
        );
        Assert.Contains("trace_qmp_enter_go(", _folder.Read("out/x-qapi-commands.c"));
    }

    [Theory]
    [InlineData("--suppress-tracing", "qapi-commands.c", "qapi-commands.trace-events")]
    [InlineData("--runtime=bundled", "qapi/runtime.c", "qapi-commands.trace-events")]
    [InlineData("--runtime=external", "qapi/session.h", "qapi/runtime.c")]
    [InlineData("--no-server", "qapi-visit.c", "qapi-commands.c")]
    [InlineData("--language=csharp", "qapi-schema.g.cs", "qapi-types.h")]
    [InlineData("--builtins", "qapi-builtin-visit.c", "qapi/session.h")]
    public void An_option_changes_the_set_of_files(string option, string present, string absent)
    {
        Run(option, "--output-dir", _folder.Root, Repository.Lights).Succeeds();

        Assert.Contains(present, _folder.Files());
        Assert.DoesNotContain(absent, _folder.Files());
    }

    [Fact]
    public void Only_and_the_search_path_may_be_repeated()
    {
        var schema = _folder.Write("s.json", "{ 'include': 'a.json' } { 'include': 'b.json' }");
        _folder.Write("one/a.json", "{ 'command': 'first' } { 'command': 'second' } { 'command': 'third' }");
        _folder.Write("two/a.json", "{ 'command': 'hidden' }");
        _folder.Write("two/b.json", "{ 'command': 'fourth' }");
        string[] search = ["-I" + _folder["one"], "--search-path", _folder["two"]];

        Run(["-o", _folder["out"], .. search, "--only", "first,th*", "--only", "fourth", schema]).Succeeds();

        Assert.Equal(
            ["first", "fourth", "third"],
            Regex
                .Matches(_folder.Read("out/qapi-init-commands.c"), @"qmp_marshal_(\w+)")
                .Select(match => match.Groups[1].Value)
                .Order()
        );
    }

    [Fact]
    public void A_bad_schema_gives_status_1_with_its_line_and_a_marker()
    {
        var schema = _folder.Write("s.json", "{ 'command': 'go',\n\t'data': 'Nope' }");

        var outcome = Run("-o", _folder["out"], schema);

        Assert.Equal((1, ""), (outcome.Status, outcome.Output));
        Assert.Equal(
            $"{schema}:2:10: error QAPI0401: command 'go' has unknown type 'Nope'; define it, or include the file that does\n"
                + "    \t'data': 'Nope' }\n    \t        ^~~~~~\n",
            outcome.Error
        );
        Assert.Equal(["s.json"], _folder.Files());
    }

    [Fact]
    public void Colour_is_only_for_a_terminal_and_a_schema_cannot_steer_one()
    {
        var schema = _folder.Write("s.json", "{ 'command': 'a\e[2J' }");
        using var coloured = new StringWriter();
        new CommandLine(new Terminal(TextWriter.Null, coloured, colour: true)).Run(["--check", schema]);

        var piped = Command.Run("dotnet", typeof(CommandLine).Assembly.Location, "--check", schema).Fails();

        Assert.Contains("\e[1;31merror", coloured.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("\e[2J", coloured.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain('\e', piped.Error);
    }

    [Theory]
    [InlineData("SCHEMA")]
    [InlineData("no option '--frob'", "--frob", "s.json")]
    [InlineData("'extra.json'", "s.json", "extra.json")]
    [InlineData("-B (--backend) is unsupported", "-B", "my.Backend", "s.json")]
    [InlineData("use 'unset', '10.2', '2.7' or 'legacy'", "--dialect", "3", "s.json")]
    [InlineData("not a valid Prefix", "-p", "a b", "s.json")]
    [InlineData("not a valid Namespace", "--language", "csharp", "--namespace", "A;class B{}", "s.json")]
    public void Bad_usage_gives_status_2(string message, params string[] arguments)
    {
        var outcome = Run(arguments);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void Help_lists_the_options() =>
        Assert.Contains("--runtime <qemu|bundled|external>", Run("--help").Succeeds().Output);

    [Fact]
    public void Every_metadata_has_one_option()
    {
        var asked = new SortedSet<string>(StringComparer.Ordinal);

        new OptionReader(name =>
        {
            asked.Add(name);
            return null;
        }).Read();

        Assert.Equal(asked, Setting.All().Select(setting => setting.Metadata).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Check_writes_nothing()
    {
        Run("--check", "-o", _folder["out"], "--depfile", _folder["d"], Repository.Lights).Succeeds();

        Assert.Empty(_folder.Files());
    }

    [Fact]
    public void A_failed_write_gives_status_1()
    {
        var outcome = Run("-o", _folder.Write("file", ""), Repository.Lights);

        Assert.Equal(1, outcome.Status);
        Assert.Contains("error QAPI0006", outcome.Error);
    }

    [Fact]
    public void A_second_run_keeps_timestamps()
    {
        Run("-o", _folder.Root, Repository.Lights).Succeeds();
        var times = _folder.Times(".");

        Run("-o", _folder.Root, Repository.Lights).Succeeds();

        Assert.Equal(times, _folder.Times("."));
    }

    [SkippableTheory]
    [InlineData("make", "a b é %@#$;=|:[*](1).json", true)]
    [InlineData("make", "100%.json", true)]
    [InlineData("make", "lib(member)", false)]
    [InlineData("ninja", "a b é %@#$ (x86).json", true)]
    [InlineData("ninja", "a;b.json", false)]
    public void Make_and_ninja_follow_the_dependency_file(string tool, string name, bool canName)
    {
        var program = Tools.Require(tool);
        var include = _folder.Write(name, "");
        _folder.Write("s.json", $"{{ 'include': '{name}' }}");
        var generate =
            $"dotnet '{typeof(CommandLine).Assembly.Location}' -o out --depfile s.d --depfile-target stamp s.json && touch stamp";
        _folder.Write("Makefile", $"stamp: s.json\n\t{generate}\n-include s.d\n");
        _folder.Write("build.ninja", $"rule qapi\n  command = {generate}\n  depfile = s.d\nbuild stamp: qapi s.json\n");

        Assert.True(Regenerates());
        Assert.Equal(!canName, Regenerates());
        File.SetLastWriteTimeUtc(_folder["s.json"], DateTime.UtcNow.AddHours(-1));
        File.SetLastWriteTimeUtc(include, DateTime.UtcNow.AddMilliseconds(20));
        Assert.True(Regenerates());
        File.Delete(include);
        Assert.Contains(
            "QAPI0001",
            new Command(program) { Folder = _folder.Root }
                .Run()
                .Fails()
                .Text
        );

        bool Regenerates() =>
            new Command(program) { Folder = _folder.Root }
                .Run()
                .Succeeds()
                .Output.Contains("--depfile", StringComparison.Ordinal);
    }
}
