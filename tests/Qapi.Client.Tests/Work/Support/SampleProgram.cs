namespace Qapi.Client.Tests;

/// <summary>A sample of testassets, as it was built with these tests.</summary>
internal static class SampleProgram
{
    public static Task<Outcome> RunAsync(string name, params string[] arguments) =>
        Task.Run(() => Command.Run("dotnet", [PathOf(name), .. arguments]));

    /// <summary>
    /// Runs it with its first monitor cut in place of a command, which a function picks by its name and its number.
    /// Null if that picks none.
    /// </summary>
    public static async Task<Outcome?> RunCutAsync(
        string name,
        Machine machine,
        Func<string, int, bool> cuts,
        params string[] more
    )
    {
        using var relay = new Relay(machine.EndPoint);
        var (count, isCut) = (0, false);
        relay.Before = message =>
            (string?)message["execute"] is { } command && (isCut |= cuts(command, ++count))
                ? Task.Run(relay.Cut)
                : Task.CompletedTask;
        var outcome = await RunAsync(name, [relay.SocketPath, .. more]);
        return isCut ? outcome : null;
    }

    /// <summary>
    /// Runs the commands of a guide in a folder, with the sample as it is built in place of 'dotnet run'.
    /// </summary>
    public static Outcome RunGuide(string name, string lines, string folder)
    {
        Tools.Require("qemu-system-x86_64");
        var built = lines.Replace(
            $"dotnet run --project testassets/{name.ToLowerInvariant()} --",
            $"dotnet '{PathOf(name)}'",
            StringComparison.Ordinal
        );
        return Command.Script($"trap 'kill $(cat *.pid) 2>/dev/null || true' EXIT\n{built}", folder, []);
    }

    private static string PathOf(string name)
    {
        var output = Path.GetRelativePath(Repository.PathOf("tests/Qapi.Client.Tests"), AppContext.BaseDirectory);
        return Repository.PathOf(Path.Combine("testassets", name.ToLowerInvariant(), output, name + ".dll"));
    }
}
