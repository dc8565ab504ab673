namespace Qapi.Benchmark;

/// <summary>The generated C: QEMU's against its own runtime, and ours with the bundled one.</summary>
internal static class CMeasures
{
    private static readonly string RoundTripSource = Repository.PathOf("tests/Qapi.Benchmark/round-trip.c");

    public static void Run(Bench bench)
    {
        var (theirs, ours) = (bench.NewFolder(), bench.NewFolder());
        bench.RunScript("-b", "--suppress-tracing", "-o", theirs + "/qapi");
        Command.Run(bench.Generator, "--runtime", "bundled", "-o", ours, bench.Schema).Succeeds();

        // The peer's configuration decides the schema's conditions for both.
        string[] ourFlags = ["-O2", "-std=c11", "-I", ours, "-imacros", bench.Build + "/config-host.h"];
        string[] theirFlags =
        [
            "-O2",
            "-std=gnu11",
            "-D_GNU_SOURCE",
            "-iquote",
            theirs,
            "-iquote",
            bench.Build,
            "-iquote",
            bench.Source + "/include",
            "-iquote",
            bench.Source + "/host/include/generic",
            .. GLib("--cflags"),
        ];
        var (theirSources, ourSources) = (Sources(theirs), Sources(ours));

        // Sorted by name, the two sides take turns, and share the machine's moods.
        var seconds = theirSources
            .Concat(ourSources)
            .OrderBy(Path.GetFileName, StringComparer.Ordinal)
            .ToDictionary(
                source => source,
                source => Compile(source, theirSources.Contains(source) ? theirFlags : ourFlags)
            );
        var withCode = ourSources.Where(source =>
            !File.ReadAllText(source).Contains("q_nothing", StringComparison.Ordinal)
        );
        var theirTime = theirSources.Sum(source => seconds[source]);
        Bench.Report(
            "Compile all generated C, gcc -O2, one core",
            theirTime,
            ourSources.Sum(source => seconds[source]),
            "s"
        );
        Bench.Report(
            "The same without our sources that have no code",
            theirTime,
            withCode.Sum(source => seconds[source]),
            "s"
        );

        var unity = bench.NewFolder();
        Command.Run(bench.Generator, "--runtime", "bundled", "--unity", "-o", unity, bench.Schema).Succeeds();
        var unityTime = Compile(Sources(unity).Single(), [.. ourFlags.Select(flag => flag == ours ? unity : flag)]);
        Bench.Report("The same with `Unity`", theirTime, unityTime, "s");

        var (theirObjects, ourObjects) = (Array.ConvertAll(theirSources, Object), Array.ConvertAll(ourSources, Object));
        Bench.Report("Text plus data of those objects", Size(theirObjects), Size(ourObjects), "KB");

        var theirProgram = Link(
            theirs,
            [.. theirFlags, "-DWITH_QEMU"],
            theirObjects,
            [bench.Library, .. GLib("--libs"), "-lm", "-pthread"]
        );
        var ourProgram = Link(ours, ourFlags, ourObjects, []);
        var times = Bench.Medians(11, () => Microseconds(theirProgram), () => Microseconds(ourProgram));
        Bench.Report("JSON to `BlockdevOptions` and back", times[0], times[1], "µs");
    }

    private static string[] GLib(string what) =>
        Command
            .Run("pkg-config", what, "glib-2.0")
            .Succeeds()
            .Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static string[] Sources(string folder) => Directory.GetFiles(folder, "*.c", SearchOption.AllDirectories);

    private static string Object(string source) => source + ".o";

    private static double Compile(string source, string[] flags) =>
        Bench.Milliseconds(() => Command.Run("gcc", [.. flags, "-c", source, "-o", Object(source)]).Succeeds()) / 1000;

    private static double Size(string[] objects) =>
        Command
            .Run("size", ["--totals", .. objects])
            .Succeeds()
            .Output.TrimEnd()
            .Split('\n')[^1]
            .Split('\t')
            .Take(2)
            .Sum(column => double.Parse(column, null)) / 1000;

    private static string Link(string folder, string[] flags, string[] objects, string[] libraries)
    {
        Command.Run("ar", ["rcs", folder + "/all.a", .. objects]).Succeeds();
        Command
            .Run(
                "gcc",
                [
                    .. flags,
                    RoundTripSource,
                    "-Wl,--start-group",
                    folder + "/all.a",
                    .. libraries,
                    "-Wl,--end-group",
                    "-o",
                    folder + "/program",
                ]
            )
            .Succeeds();
        return folder + "/program";
    }

    private static double Microseconds(string program) => double.Parse(Command.Run(program).Succeeds().Output, null);
}
