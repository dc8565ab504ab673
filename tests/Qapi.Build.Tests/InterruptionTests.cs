using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>A build that cannot finish gives a clear error, or the next one is right.</summary>
public sealed class InterruptionTests
{
    private const string Types = Output + "/parts/qapi-types-scalars.h";

    [Fact]
    public void A_read_only_output_is_an_error_that_changes_nothing()
    {
        using var project = WithSchema();
        project.Build().Generates();
        var good = project.Folder.Contents(Output);
        File.SetAttributes(project.Folder[Types], FileAttributes.ReadOnly);
        project.Folder.Replace("parts/scalars.json", "'calm'", "'tame'");

        project.Build().FailsWith("error QAPI0006", "qapi-types-scalars.h", "read-only");
        Assert.Equal(good, project.Folder.Contents(Output));

        File.SetAttributes(project.Folder[Types], FileAttributes.Normal);
        project.Build().Generates();
        Assert.Contains("MOOD_TAME", project.Folder.Read(Types));
    }

    [SkippableFact]
    public void A_full_disk_is_an_error_that_changes_nothing()
    {
        Tools.Require(File.Exists("/dev/full"), "there is no /dev/full");
        using var project = WithSchema();
        project.Build().Generates();
        var good = project.Folder.Contents(Output);
        project.Folder.Replace("parts/scalars.json", "'calm'", "'tame'");

        // The last of the changed files meets a device that is always full.
        File.CreateSymbolicLink(project.Folder[Output + "/qapi-introspect.c.qapi-new"], "/dev/full");
        project.Build().FailsWith("error QAPI0006", "No space left on device");
        Assert.Equal(good, project.Folder.Contents(Output));

        project.Build().Generates();
        Assert.Contains("MOOD_TAME", project.Folder.Read(Types));
    }

    [SkippableTheory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public void A_build_that_is_stopped_while_it_writes_leaves_nothing_unknown(string signal)
    {
        var kill = Tools.Require("kill");
        using var project = WithSchema("OutputDir=out");
        project.Build().Generates();
        var (schema, good) = (project.Folder.Read("qapi-schema.json"), project.Folder.Contents("out"));
        var modules = Enumerable
            .Range(0, 1000)
            .Select(i =>
            {
                project.Folder.Write($"many/m{i}.json", $"{{ 'enum': 'E{i}', 'data': [] }}");
                return $"{{ 'include': 'many/m{i}.json' }}\n";
            });
        project.Folder.Write("qapi-schema.json", schema + string.Concat(modules));

        using (var build = project.Prepare("msbuild", "-t:QapiGenerate", "-m:1").Start())
        {
            SpinWait.SpinUntil(() => build.HasExited || Directory.Exists(project.Folder["out/many"]));
            Command.Run(kill, "-" + signal, $"{build.Id}");
            build.WaitForExit();
        }

        project.Folder.Write("qapi-schema.json", schema);
        project.Build().Generates();
        Assert.Equal(good, project.Folder.Contents("out"));
    }
}
