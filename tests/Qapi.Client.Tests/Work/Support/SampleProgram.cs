namespace Qapi.Client.Tests;

/// <summary>A sample of testassets, as it was built with these tests.</summary>
internal static class SampleProgram
{
    public static Task<Outcome> RunAsync(string name, params string[] arguments) =>
        Task.Run(() => Command.Run("dotnet", [PathOf(name), .. arguments]));

    /// <summary>Runs it with its first monitor cut at a command or a reply. Null if it had fewer of those.</summary>
    public static async Task<Outcome?> RunCutAsync(string name, Machine machine, int step, params string[] more)
    {
        using var relay = new Relay(machine.EndPoint);
        var steps = 0;
        relay.Before = _ => Interlocked.Increment(ref steps) == step ? Task.Run(relay.Cut) : Task.CompletedTask;
        var outcome = await RunAsync(name, [relay.SocketPath, .. more]);
        return steps >= step ? outcome : null;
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
