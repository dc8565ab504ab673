using System.IO.Compression;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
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

    [Theory]
    [InlineData("Qapi.Build")]
    [InlineData("Qapi.Cli")]
    [InlineData("Qapi.Client")]
    [InlineData("Qapi.Templates")]
    public void A_packages_readme_has_no_relative_link_and_names_only_docs_that_ship(string id)
    {
        using var package = ZipFile.OpenRead(Packages.Pack(id));
        using var withDocs = ZipFile.OpenRead(Packages.Pack("Qapi.Build"));
        using var manifest = new StreamReader(package.GetEntry(id + ".nuspec")!.Open());
        using var reader = new StreamReader(package.GetEntry("README.md")!.Open());
        var readme = reader.ReadToEnd();
        var pages = readme.Split('`').Where(code => code.EndsWith(".md", StringComparison.Ordinal)).ToList();

        Assert.Contains("<readme>README.md</readme>", manifest.ReadToEnd());
        Assert.Contains($"`{id}`", readme);
        Assert.All(Page.Links(readme), link => Assert.StartsWith("https://", link));
        Assert.NotEmpty(pages);
        Assert.Empty(pages.Except(withDocs.Entries.Select(entry => entry.FullName)));
    }

    [Theory]
    [InlineData("Qapi.Build", "Microsoft.Build.Framework", "Microsoft.Build.Utilities.Core", "Qapi.Compiler")]
    [InlineData("Qapi.Compiler")]
    public void A_task_assembly_is_signed_and_needs_only_what_MSBuild_has(string name, params string[] references)
    {
        using var image = PackedAssembly("Qapi.Build", $"tasks/{name}.dll");
        var metadata = image.GetMetadataReader();

        Assert.Equal(
            $"{name}, Version={Packages.Version}.0, Culture=neutral, PublicKeyToken=4e5a5854a7414433",
            metadata.GetAssemblyDefinition().GetAssemblyName().FullName
        );
        Assert.Equal(
            references.Append("netstandard").Order(),
            metadata
                .AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name))
                .Order()
        );
    }

    [Fact]
    public void The_client_keeps_the_identity_that_released_libraries_refer_to()
    {
        using var image = PackedAssembly("Qapi.Client", "lib/net10.0/Qapi.Client.dll");

        Assert.Equal(
            $"Qapi.Client, Version={Packages.Version}.0, Culture=neutral, PublicKeyToken=null",
            image.GetMetadataReader().GetAssemblyDefinition().GetAssemblyName().FullName
        );
    }

    [SkippableFact]
    public void A_dotnet_framework_process_that_ran_one_version_runs_the_next()
    {
        using var folder = new TempFolder();

        var printed = RunOnMono(folder, Repository.Lights, Packages.Version, Packages.NextVersion).Succeeds().Output;

        Assert.Contains($"loaded Qapi.Build {Packages.NextVersion}", printed);
        Assert.Contains($"loaded Qapi.Compiler {Packages.NextVersion}", printed);
    }

    [SkippableFact]
    public void The_task_runs_on_a_dotnet_framework_runtime_with_the_same_output()
    {
        using var folder = new TempFolder();
        var bad = folder.Write("bad.json", "\n{ 'command': 'a', 'data': 'B' }");

        var printed = RunOnMono(folder, Repository.Everything, Packages.Version).Succeeds().Output;
        var broken = RunOnMono(folder, bad, Packages.Version).Fails();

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

    private static PEReader PackedAssembly(string id, string path)
    {
        using var package = ZipFile.OpenRead(Packages.Pack(id));
        using var entry = package.GetEntry(path)!.Open();
        var image = new MemoryStream();
        entry.CopyTo(image);
        image.Position = 0;
        return new PEReader(image);
    }

    /// <summary>Runs the task of each version of the package, all in one process.</summary>
    private static Outcome RunOnMono(TempFolder folder, string schema, params string[] versions)
    {
        var mono = Tools.Require("mono");
        var host = typeof(PackageTests)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(data => data.Key == "MonoHost");
        foreach (var version in versions)
        {
            ZipFile.ExtractToDirectory(Packages.Pack("Qapi.Build", version), folder[version], overwriteFiles: true);
        }

        var tasks = versions.Select(version => folder[version + "/tasks/Qapi.Build.dll"]);
        return Command.Run(mono, [Repository.PathOf(host.Value!), folder["App.vcxproj"], schema, .. tasks]);
    }
}
