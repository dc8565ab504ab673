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
            "-O2", "-std=gnu11", "-D_GNU_SOURCE", "-iquote", theirs, "-iquote", bench.Build, "-iquote", bench.Source + "/include",
            "-iquote", bench.Source + "/host/include/generic", .. GLib("--cflags"),
        ];
        var (theirTime, theirObjects) = Compile(theirs, theirFlags);
        var (ourTime, ourObjects) = Compile(ours, ourFlags);
        Bench.Report("Compile all generated C, gcc -O2, one core", theirTime / 1000, ourTime / 1000, "s");
        Bench.Report("Text plus data of those objects", Size(theirObjects), Size(ourObjects), "KB");

        var theirProgram = Link(theirs, [.. theirFlags, "-DWITH_QEMU"], theirObjects, [bench.Library, .. GLib("--libs"), "-lm", "-pthread"]);
        var ourProgram = Link(ours, ourFlags, ourObjects, []);
        var times = Bench.Medians(11, () => Microseconds(theirProgram), () => Microseconds(ourProgram));
        Bench.Report("JSON to `BlockdevOptions` and back", times[0], times[1], "µs");
    }

    private static string[] GLib(string what) =>
        Command.Run("pkg-config", what, "glib-2.0").Succeeds().Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static (double Time, string[] Objects) Compile(string folder, string[] flags)
    {
        var sources = Directory.GetFiles(folder, "*.c", SearchOption.AllDirectories);
        var time = sources.Sum(source => Bench.Milliseconds(() => Command.Run("gcc", [.. flags, "-c", source, "-o", source + ".o"]).Succeeds()));
        return (time, Array.ConvertAll(sources, source => source + ".o"));
    }

    private static double Size(string[] objects) => Command.Run("size", ["--totals", .. objects]).Succeeds().Output
        .TrimEnd().Split('\n')[^1].Split('\t').Take(2).Sum(column => double.Parse(column, null)) / 1000;

    private static string Link(string folder, string[] flags, string[] objects, string[] libraries)
    {
        Command.Run("ar", ["rcs", folder + "/all.a", .. objects]).Succeeds();
        Command.Run("gcc", [.. flags, RoundTripSource, "-Wl,--start-group", folder + "/all.a", .. libraries, "-Wl,--end-group", "-o", folder + "/program"]).Succeeds();
        return folder + "/program";
    }

    private static double Microseconds(string program) => double.Parse(Command.Run(program).Succeeds().Output, null);
}
