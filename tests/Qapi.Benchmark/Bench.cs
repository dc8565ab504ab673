using System.Diagnostics;

namespace Qapi.Benchmark;

/// <summary>The peer's places, our own products, and a folder to work in.</summary>
internal sealed class Bench(string source, string build) : IDisposable
{
    private int _folders;

    public TempFolder Scratch { get; } = new();

    public string Source => source;

    public string Build => build;

    public string Script => Path.Combine(source, "scripts/qapi-gen.py");

    public string Schema => Path.Combine(source, "qapi/qapi-schema.json");

    public string Library => Path.Combine(build, "libqemuutil.a");

    /// <summary>The native qapi-gen.</summary>
    public string Generator => field ??= Produce("publish", "Qapi.Cli", "native") + "/qapi-gen";

    /// <summary>A folder with the Qapi.Build package.</summary>
    public string Feed => field ??= Produce("pack", "Qapi.Build", "feed");

    /// <summary>The same folder, once it has the Qapi.Client package too.</summary>
    public string ClientFeed => field ??= Produce("pack", "Qapi.Client", Path.GetFileName(Feed));

    /// <summary>The version of our packages.</summary>
    public string Version =>
        Path.GetFileNameWithoutExtension(Directory.GetFiles(Feed, "Qapi.Build.*.nupkg")[0])["Qapi.Build.".Length..];

    public static double Milliseconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>Takes samples in turns, after one round to warm up, and gives the median of each.</summary>
    public static double[] Medians(int rounds, params Func<double>[] samples)
    {
        var taken = Enumerable.Range(0, rounds + 1).Select(_ => Array.ConvertAll(samples, sample => sample())).ToList();
        return
        [
            .. samples.Select((_, index) => taken.Skip(1).Select(round => round[index]).Order().ElementAt(rounds / 2)),
        ];
    }

    public static void Report(string measure, double peer, double ours, string unit) =>
        Console.WriteLine($"| {measure} | {Round(peer)} {unit} | {Round(ours)} {unit} | {peer / ours:0.0#} |");

    /// <summary>For two figures of our own.</summary>
    public static void ReportGrowth(string measure, double from, double to, string unit) =>
        Console.WriteLine($"| {measure} | | {from:0} to {to:0} {unit} | {to / from:0.0} |");

    public static string Round(double value) => value.ToString(value < 100 ? "0.#" : "N0", null);

    public string NewFolder() => Scratch[$"{++_folders}"];

    /// <summary>Python keeps its compiled modules, as it does in QEMU's build, but not in the peer's folder.</summary>
    public void RunPython(string program, params string[] arguments) =>
        new Command(program, arguments)
        {
            Environment = { ["PYTHONPYCACHEPREFIX"] = Scratch["pycache"], ["PYTHONDONTWRITEBYTECODE"] = "" },
        }
            .Run()
            .Succeeds();

    public void RunScript(params string[] arguments) => RunPython("python3", [Script, .. arguments, Schema]);

    public double TimeScript() => Milliseconds(() => RunScript("-b", "-o", NewFolder()));

    public void Dispose() => Scratch.Dispose();

    private string Produce(string verb, string project, string folder)
    {
        Command
            .Run(
                "dotnet",
                verb,
                Repository.PathOf("src/" + project),
                "--output",
                Scratch[folder],
                "--disable-build-servers"
            )
            .Succeeds();
        return Scratch[folder];
    }
}
