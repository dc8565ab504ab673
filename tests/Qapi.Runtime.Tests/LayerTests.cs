namespace Qapi.Runtime.Tests;

/// <summary>The runtime's structure, as the linker sees it.</summary>
public sealed class LayerTests
{
    private static readonly string[] Layers = ["base", "value", "json", "visit", "qmp", "net"];

    [SkippableFact]
    public void Each_source_compiles_alone_and_calls_no_later_layer_and_none_in_a_circle()
    {
        var nm = Tools.Require("nm");
        using var folder = new TempFolder();
        CCompiler.Generate(Repository.Everything, folder.Root, new() { Sockets = true, Client = true });
        var sources = Layers.SelectMany(layer => Directory.GetFiles(Repository.PathOf("src/Qapi.Runtime/" + layer), "*.c"));
        var objects = sources
            .AsParallel()
            .ToDictionary(source => source, source => new CCompiler("gcc").Compile(folder.Root, [source])[0]);

        var owners = objects
            .SelectMany(file => Symbols(file.Value, "--defined-only").Select(symbol => (symbol, file.Key)))
            .ToDictionary();
        var calls = objects.ToDictionary(
            file => file.Key,
            file => Symbols(file.Value, "--undefined-only").Where(owners.ContainsKey).Select(name => owners[name]).ToList()
        );

        Assert.All(calls, file => Assert.DoesNotContain(file.Value, callee => Layer(callee) > Layer(file.Key)));
        while (calls.FirstOrDefault(file => !file.Value.Any(calls.ContainsKey)).Key is { } leaf)
        {
            calls.Remove(leaf);
        }

        Assert.Empty(calls.Keys);

        string[] Symbols(string file, string which) =>
            Command
                .Run(nm, "--extern-only", "--format=just-symbols", which, file)
                .Succeeds()
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        static int Layer(string source) => Array.IndexOf(Layers, Path.GetFileName(Path.GetDirectoryName(source)));
    }
}
