namespace Qapi.Compiler.Tests;

/// <summary>The commands in the docs that need qapi-gen, run in a shell that has it.</summary>
public sealed class RecipeTests : IDisposable
{
    private const string Plants = """
        { 'command': 'plant', 'data': { 'near': 'Named' } }


        { 'struct': 'Named', 'data': { 'tag': 'str' } }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void The_command_line_builds_a_server()
    {
        Tools.Require("cc");
        DocsServer.Write(_folder, ".");

        Run(Page.Examples("docs/command-line.md", "sh")[0]).Succeeds();

        Assert.Contains("RANG", DocsServer.Ring(_folder["server"]));
    }

    [SkippableFact]
    public void The_command_line_writes_a_manual()
    {
        _folder.CopyFromRepository("testassets/greenhouse", ".");

        Run(Page.Example("docs/manual.md", "sh")).Succeeds();

        Assert.Contains("id=\"when=dry.below\"", _folder.Read("manual/types/Trigger.html"));
    }

    [Fact]
    public void The_native_executable_is_built_as_CI_builds_it() =>
        Assert.Contains(Page.Examples("docs/command-line.md", "sh")[1], File.ReadAllText(Repository.PathOf(".ci/run")));

    [SkippableFact]
    public void CMake_builds_a_server_and_installs_a_librarys_headers()
    {
        Array.ForEach(["cc", "cmake", "ninja"], tool => Tools.Require(tool));
        DocsServer.Write(_folder, ".");
        _folder.Write("schema/qapi-schema.json", _folder.Read("qapi-schema.json"));
        _folder.Write("CMakeLists.txt", string.Join("add_library(lamps)\n", Page.Examples("docs/cmake.md", "cmake")));

        Run(Page.Example("docs/cmake.md", "sh")).Succeeds();
        Run("cmake -G Ninja -B b && cmake --build b --target server && cmake --install b --prefix usr").Succeeds();

        Assert.Contains("RANG", DocsServer.Ring(_folder["b/server"]));
        Assert.Superset(
            new HashSet<string> { "qapi-types.h", "qapi/qapi.h" },
            _folder.Files("usr/include").ToHashSet()
        );
    }

    [SkippableFact]
    public void An_error_looks_as_shown()
    {
        _folder.Write(
            "drive.json",
            "{ 'enum': 'CacheMode', 'data': [] }\n\n{ 'struct': 'Drive',\n  'data': { 'cache': 'CacheMod' } }\n"
        );

        Assert.StartsWith(
            Page.Example("docs/diagnostics.md", "text"),
            Run("qapi-gen --check drive.json").Fails().Error
        );
    }

    [SkippableFact]
    public void A_break_is_reported_and_accepted_as_shown()
    {
        var command = Page.Example("docs/checks.md#checking-changes-and-examples", "sh");
        _folder.Write("released/qapi-schema.json", Plants);
        _folder.Write("qapi-schema.json", Plants.Replace("'tag': 'str'", ""));

        var printed = Run(command).Fails().Error;

        var shown = Page.Example("docs/checks.md#breaking-changes", "text").Replace("\n    ", " ");
        Assert.All(shown.TrimEnd().Split('\n'), line => Assert.Contains(line, printed.Split('\n')));
        _folder.Write("qapi-schema.accepted.txt", Page.Example("docs/checks.md#accepting-a-break", "text"));
        Assert.Empty(Run(command).Succeeds().Text);
    }

    [SkippableFact]
    public void A_saved_reply_of_QEMU_tells_what_it_does_not_serve()
    {
        Tools.Require("qemu-system-x86_64");
        var recipe = Page.Example("docs/checks.md#against-a-running-server", "sh");
        _folder.Write("qapi-schema.json", File.ReadAllText(Shown.QemuSchema(Shown.StandIn)));
        Run(recipe).Succeeds();

        _folder.Replace("qapi-schema.json", "blockdev-backup", "blockdev-polish");

        Assert.Matches("QAPI0701.*'blockdev-polish'", Run(recipe).Fails().Error);
    }

    [SkippableFact]
    public void A_schema_is_compared_with_the_last_tag()
    {
        Tools.Require("git");
        _folder.Write("qapi/qapi-schema.json", Plants);
        Run("git init && git add . && git -c user.name=test -c user.email= commit -m 1 && git tag v1").Succeeds();
        _folder.Replace("qapi/qapi-schema.json", "'plant'", "'sow'");
        Run("git -c user.name=test -c user.email= commit -am 2 && git tag v2").Succeeds();

        Assert.Contains("QAPI0701", Run(Page.Example("docs/checks.md#in-ci", "sh")).Fails().Error);
        Assert.Contains("`plant` was removed", _folder.Read("changes.md"));
    }

    private Outcome Run(string lines) =>
        Command.Script(
            lines,
            _folder.Root,
            new()
            {
                ["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
                ["TMPDIR"] = _folder.Root,
                ["GIT_CONFIG_GLOBAL"] = _folder["no.gitconfig"],
            }
        );
}
