using System.Text.RegularExpressions;

namespace Qapi.Benchmark;

/// <summary>The native executable.</summary>
internal static partial class GeneratorMeasures
{
    public static void Native(Bench bench)
    {
        var (generator, sample) = (bench.Generator, bench.NewFolder());
        Command.Run(generator, "-b", "-o", sample, bench.Schema).Succeeds();
        var times = Bench.Medians(
            21,
            bench.TimeScript,
            () =>
                Bench.Milliseconds(() =>
                    Command.Run(generator, "-b", "-o", bench.NewFolder(), bench.Schema).Succeeds()
                ),
            () => Bench.Milliseconds(() => Command.Run("cp", "-r", sample, bench.NewFolder()).Succeeds())
        );
        Bench.Report(
            $"Generate {Directory.GetFiles(sample).Length} files, native (copying them takes {times[2]:0} ms)",
            times[0],
            times[1],
            "ms"
        );
    }

    public static void Scale(Bench bench)
    {
        var (generator, once, tenfold) = (bench.Generator, Copies(bench, 1), Copies(bench, 10));
        var medians = Bench.Medians(
            11,
            () => Time(once),
            () => Time(tenfold),
            () => Memory(once),
            () => Memory(tenfold)
        );
        Bench.ReportGrowth("Ten times the schema: time", medians[0], medians[1], "ms");
        Bench.ReportGrowth("Ten times the schema: peak memory", medians[2], medians[3], "MB");

        string[] Arguments(string schema) => ["--dialect", "legacy", "-b", "-o", bench.NewFolder(), schema];

        double Time(string schema) => Bench.Milliseconds(() => Command.Run(generator, Arguments(schema)).Succeeds());

        double Memory(string schema) =>
            double.Parse(
                Command.Run("/usr/bin/time", ["-f", "%M", generator, .. Arguments(schema)]).Succeeds().Error,
                null
            ) / 1000;
    }

    public static void Baseline(Bench bench)
    {
        var (generator, once, tenfold) = (bench.Generator, Copies(bench, 1), Copies(bench, 10));
        var (old, oldOnce, oldTenfold) = (Twin(bench.Schema), Twin(once), Twin(tenfold));
        var medians = Bench.Medians(
            11,
            () => Check(bench.Schema),
            () => Check("--baseline", old, bench.Schema),
            () => Check("--dialect", "legacy", "--baseline", oldOnce, once),
            () => Check("--dialect", "legacy", "--baseline", oldTenfold, tenfold)
        );
        Bench.ReportGrowth("`--check`, without and with a baseline", medians[0], medians[1], "ms");
        Bench.ReportGrowth("Ten times the schema and its baseline", medians[2], medians[3], "ms");

        double Check(params string[] arguments) =>
            Bench.Milliseconds(() => Command.Run(generator, ["--check", .. arguments]).Succeeds());

        // A baseline in the schema's own files would get a warning, with a checksum of them all.
        string Twin(string schema)
        {
            var folder = bench.NewFolder();
            Command.Run("cp", "-r", Path.GetDirectoryName(schema) + "/.", folder).Succeeds();
            return Path.Combine(folder, Path.GetFileName(schema));
        }
    }

    /// <summary>
    /// QEMU's schema so many times, with a number after each definition's name. The pragmas cannot be repeated, so they
    /// go.
    /// </summary>
    private static string Copies(Bench bench, int count)
    {
        var files = Directory
            .GetFiles(Path.GetDirectoryName(bench.Schema)!, "*.json")
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);
        var types = files.Values.SelectMany(text => TypeName().Matches(text)).Select(match => match.Value).ToHashSet();
        for (var copy = 0; copy < count; copy++)
        {
            foreach (var (name, text) in files)
            {
                var renamed = Quoted()
                    .Replace(text, match => types.Contains(match.Value) ? $"{match.Value}N{copy}" : match.Value);
                bench.Scratch.Write(
                    $"x{count}/{copy}/{name}",
                    name == "pragma.json" ? "" : OtherName().Replace(renamed, $"$0_{copy}")
                );
            }
        }

        return bench.Scratch.Write(
            $"x{count}/all.json",
            string.Concat(Enumerable.Range(0, count).Select(copy => $"{{ 'include': '{copy}/qapi-schema.json' }}\n"))
        );
    }

    [GeneratedRegex(@"(?<=\{ *'(enum|struct|union|alternate)' *: *')\w+")]
    private static partial Regex TypeName();

    [GeneratedRegex(@"(?<=')\w+(?=')")]
    private static partial Regex Quoted();

    [GeneratedRegex(
        @"(?<=^\{ *'(command|event)' *: *')[\w-]+|(?<='prefix' *: *')[A-Z][A-Z0-9_]+",
        RegexOptions.Multiline
    )]
    private static partial Regex OtherName();
}
