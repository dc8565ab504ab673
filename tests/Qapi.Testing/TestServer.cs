namespace Qapi.Testing;

/// <summary>Our own C server for testassets/everything, under ASan and UBSan. It is built once.</summary>
public static class TestServer
{
    private static readonly Lazy<string> Built = new(Build);

    public static string Program => Built.Value;

    public static string CFile(string name) => Repository.PathOf("tests/Qapi.Runtime.Tests/c/" + name);

    private static string Build()
    {
        var compiler = CCompiler.Sanitizing("gcc");
        var folder = Repository.FreshFolder(
            "server-for-" + new DirectoryInfo(AppContext.BaseDirectory).Parent!.Parent!.Parent!.Name
        );
        var sources = CCompiler
            .Generate(Repository.Everything, folder)
            .Concat([CFile("handlers.c"), CFile("server.c")]);
        return compiler.Link(folder, "server", compiler.Compile(folder, sources));
    }
}
