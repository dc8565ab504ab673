namespace Qapi.Testing;

/// <summary>The server that the docs' recipes build: the main of c-server.md, and a command with an event.</summary>
public static class DocsServer
{
    public static void Write(TempFolder folder, string to)
    {
        folder.CopyFromRepository("testassets/docs/server", to);
        folder.Write(Path.Combine(to, "main.c"), Page.Example("docs/c-server.md#sessions", "c"));
    }

    /// <summary>What the built program answers to its command.</summary>
    public static string Ring(string program) =>
        new Command(program) { Input = """{"execute":"qmp_capabilities"} {"execute":"ring"}"""u8.ToArray() }
            .Run()
            .Succeeds()
            .Output;
}
