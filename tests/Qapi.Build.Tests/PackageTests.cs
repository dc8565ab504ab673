using System.IO.Compression;
using System.Reflection;
using Qapi.Compiler;

namespace Qapi.Build.Tests;

public sealed class PackageTests
{
    [Fact]
    public void The_package_brings_its_two_assemblies_and_no_dependency()
    {
        using var package = ZipFile.OpenRead(Packages.Pack("Qapi.Build"));
        using var manifest = new StreamReader(package.GetEntry("Qapi.Build.nuspec")!.Open());

        Assert.Equal(
            ["tasks/Qapi.Build.dll", "tasks/Qapi.Compiler.dll"],
            package.Entries.Select(entry => entry.FullName).Where(name => Path.GetExtension(name) == ".dll").Order()
        );
        Assert.DoesNotContain("<dependency", manifest.ReadToEnd());
    }

    [SkippableFact]
    public void The_task_runs_on_a_dotnet_framework_runtime_with_the_same_output()
    {
        var mono = Tools.Require("mono");
        var host = GetType()
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(data => data.Key == "MonoHost");
        using var folder = new TempFolder();
        ZipFile.ExtractToDirectory(Packages.Pack("Qapi.Build"), folder["package"]);
        string[] arguments =
        [
            Repository.PathOf(host.Value!),
            folder["package/tasks/Qapi.Build.dll"],
            folder["App.vcxproj"],
        ];

        var printed = Command.Run(mono, [.. arguments, Repository.Everything]).Succeeds().Output;
        var broken = Command
            .Run(mono, [.. arguments, folder.Write("bad.json", "\n{ 'command': 'a', 'data': 'B' }")])
            .Fails();

        CCompiler.Generate(Repository.Everything, folder["core"], new() { Languages = Languages.C | Languages.CSharp });
        Assert.StartsWith("Mono", printed);
        Assert.Contains(folder["obj/qapi-schema/qapi-commands.c"], printed);
        Assert.Equal(folder.Contents("core"), folder.Contents("obj/qapi-schema"));
        Assert.Contains("bad.json(2,27): QAPI0401", broken.Output);
    }

    [Fact]
    public void The_tool_installs_from_its_package()
    {
        Packages.Pack("Qapi.Cli");
        using var project = TestProject.Bare();
        project.Dotnet("tool", "install", "Qapi.Cli", "--tool-path", "tools").Succeeds();
        var tool = project.Folder["tools/qapi-gen"];

        Command.Run(tool, "-o", project.Folder["out"], Repository.Lights).Succeeds();

        Assert.Contains("qapi-commands.trace-events", project.Folder.Files("out"));
        Assert.Equal(Packages.Version, Command.Run(tool, "--version").Succeeds().Output.Trim());
    }
}
