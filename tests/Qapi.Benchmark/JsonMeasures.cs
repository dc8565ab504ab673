namespace Qapi.Benchmark;

/// <summary>QAPI_FROM_JSON and QAPI_TO_JSON, against libraries that parse and print without checking any type.</summary>
internal static class JsonMeasures
{
    public static void Run(Bench bench)
    {
        var folder = bench.NewFolder();
        string[] generate = ["--runtime", "bundled", "--no-server", "--only", "BlockdevOptionsList", "-o", folder];
        Command.Run(bench.Generator, [.. generate, bench.Schema]).Succeeds();
        var sources = Directory
            .GetFiles(folder, "*.c", SearchOption.AllDirectories)
            .Where(source => !File.ReadAllText(source).Contains("q_nothing", StringComparison.Ordinal));
        var (rapid, program) = (folder + "/rapid.o", folder + "/program");
        Command.Run("g++", "-O2", "-DNDEBUG", "-c", Source("rapid.cpp"), "-o", rapid).Succeeds();
        string[] inputs = [.. sources, Source("against-peers.c"), rapid, "-lcjson", "-lstdc++"];
        Command.Run("gcc", ["-O2", "-std=c11", "-I", folder, .. inputs, "-o", program]).Succeeds();

        foreach (var (size, name) in new[] { ("small", "200 bytes"), ("large", "a list of 1 MB") })
        {
            var times = Bench.Medians(11, () => Time("ours"), () => Time("cjson"), () => Time("rapidjson"));
            Bench.Report($"`QAPI_FROM_JSON` and `QAPI_TO_JSON` of {name}, against cJSON", times[1], times[0], "µs");
            Bench.Report("The same against RapidJSON", times[2], times[0], "µs");

            double Time(string library) => double.Parse(Command.Run(program, size, library).Succeeds().Output, null);
        }
    }

    private static string Source(string name) => Repository.PathOf("tests/Qapi.Benchmark/" + name);
}
