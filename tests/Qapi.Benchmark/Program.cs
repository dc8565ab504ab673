using Qapi.Benchmark;

var measures = new Dictionary<string, Action<Bench>>
{
    ["generate"] = GeneratorMeasures.Native,
    ["task"] = TaskMeasures.Generation,
    ["no-op"] = TaskMeasures.NoOp,
    ["c"] = CMeasures.Run,
    ["json"] = JsonMeasures.Run,
    ["scale"] = GeneratorMeasures.Scale,
    ["baseline"] = GeneratorMeasures.Baseline,
    ["manual"] = ManualMeasures.Run,
    ["edit"] = ClientMeasures.Edit,
    ["commands"] = ClientMeasures.CommandRate,
};
if (args is not [var source, var build, .. var chosen] || !chosen.All(measures.ContainsKey))
{
    Console.Error.WriteLine($"Usage: QEMU-SOURCE QEMU-BUILD [{string.Join("] [", measures.Keys)}]");
    return 2;
}

using var bench = new Bench(Path.GetFullPath(source), Path.GetFullPath(build));
var needsBuild = chosen.Length == 0 || chosen.Contains("c");
if (!File.Exists(bench.Script) || (needsBuild && !File.Exists(bench.Library)))
{
    Console.Error.WriteLine($"The peer needs {bench.Script} and {bench.Library}.");
    return 2;
}

Console.WriteLine("| Measure | Peer | Qapi.Build | Ratio |\n|---|---|---|---|");
foreach (var name in chosen.Length > 0 ? chosen : [.. measures.Keys])
{
    measures[name](bench);
}

return 0;
