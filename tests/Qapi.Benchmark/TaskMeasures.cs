using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Qapi.Benchmark;

/// <summary>The packed task, timed by MSBuild's own summary of its targets.</summary>
internal static partial class TaskMeasures
{
    public static void Generation(Bench bench)
    {
        var project = Project(
            bench,
            "Qapi.Build",
            "*-*",
            Schema(bench.Schema, ("Runtime", "Qemu"), ("Builtins", "true"), ("Tracing", "true"))
        );
        var times = Bench.Medians(11, bench.TimeScript, () => Generate(reuse: false));
        Bench.Report("The same in the task, in a new MSBuild process", times[0], times[1], "ms");

        times = Bench.Medians(11, bench.TimeScript, () => Generate(reuse: true));
        Command.Run("dotnet", "build-server", "shutdown", "--msbuild");
        Bench.Report("The same in a reused MSBuild process", times[0], times[1], "ms");

        double Generate(bool reuse)
        {
            string[] arguments =
            [
                "msbuild",
                project,
                "-t:QapiGenerate",
                $"-p:IntermediateOutputPath={bench.NewFolder()}/",
                $"-nodeReuse:{reuse}",
            ];

            // QapiGenerate's time includes that of _QapiWrite, which it calls.
            return TargetTime("Qapi(?!Write)", arguments, reuse ? new() { ["MSBUILDNOINPROCNODE"] = "1" } : []);
        }
    }

    public static void NoOp(Bench bench)
    {
        var protos = Enumerable
            .Range(1, 3)
            .Select(i => new XElement(
                "Protobuf",
                new XAttribute(
                    "Include",
                    bench.Scratch.Write($"m{i}.proto", $"syntax = \"proto3\"; message M{i} {{ string name = 1; }}")
                ),
                new XAttribute("GrpcServices", "None")
            ));
        string[] projects =
        [
            Project(bench, "Grpc.Tools", "2.85.0", [Reference("Google.Protobuf", "3.36.2"), .. protos]),
            Project(bench, "Qapi.Build", "*-*", Schema(Repository.Everything)),
            Project(bench, "Qapi.Build", "*-*", Schema(bench.Schema)),
        ];
        var times = Bench.Medians(
            15,
            () => Build("(Protobuf|gRPC)", projects[0]),
            () => Build("Qapi", projects[1]),
            () => Build("Qapi", projects[2])
        );
        Bench.Report("No-op build with three files, against Grpc.Tools", times[0], times[1], "ms");
        Bench.Report("No-op build with QEMU's schema, against the same", times[0], times[2], "ms");

        static double Build(string targets, string project) =>
            TargetTime(targets, ["msbuild", project, "-nodeReuse:false"], []);
    }

    private static XElement Schema(string path, params (string Name, string Value)[] metadata) =>
        new(
            "QapiSchema",
            new XAttribute("Include", path),
            metadata.Select(each => new XAttribute(each.Name, each.Value))
        );

    private static XElement Reference(string id, string version) =>
        new("PackageReference", new XAttribute("Include", id), new XAttribute("Version", version));

    private static string Project(Bench bench, string package, string version, params XElement[] items)
    {
        var path = bench.Scratch.Write(
            bench.NewFolder() + "/App.csproj",
            new XElement(
                "Project",
                new XAttribute("Sdk", "Microsoft.NET.Sdk"),
                new XElement(
                    "PropertyGroup",
                    new XElement("TargetFramework", "net10.0"),
                    new XElement("UseSharedCompilation", "false"),
                    new XElement("RestorePackagesPath", bench.Scratch["packages"]),
                    package == "Qapi.Build" ? new XElement("RestoreSources", bench.Feed) : null
                ),
                new XElement("ItemGroup", Reference(package, version), items)
            ).ToString()
        );
        Command.Run("dotnet", "restore", path, "--disable-build-servers").Succeeds();
        return path;
    }

    /// <summary>The sum over the targets whose names have a pattern in them. It includes loading the task.</summary>
    private static double TargetTime(string pattern, string[] arguments, Dictionary<string, string> environment)
    {
        var log = new Command("dotnet", [.. arguments, "-tl:off", "-v:q", "-clp:PerformanceSummary"])
        {
            Environment = environment,
        }
            .Run()
            .Succeeds()
            .Output;
        var targets = log[
            log.IndexOf("Target Performance", StringComparison.Ordinal)..log.IndexOf(
                "Task Performance",
                StringComparison.Ordinal
            )
        ];
        return Timing()
            .Matches(targets)
            .Where(line => Regex.IsMatch(line.Groups[2].Value, pattern))
            .Sum(line => double.Parse(line.Groups[1].Value, null));
    }

    [GeneratedRegex(@"(\d+) ms +(\S+)")]
    private static partial Regex Timing();
}
