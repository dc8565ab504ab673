using System.Diagnostics;
using System.Text;

namespace Qapi.Testing;

/// <summary>How a program ended.</summary>
public sealed record Outcome(string CommandLine, int Status, string Output, string Error)
{
    public string Text => Output + Error;

    public Outcome Succeeds() => Status == 0 ? this : throw Surprise();

    public Outcome Fails() => Status != 0 ? this : throw Surprise();

    private InvalidOperationException Surprise() =>
        new($"{CommandLine}\nended with status {Status}:\n{Text[Math.Max(0, Text.Length - 6000)..]}");
}

/// <summary>A program to run, with no shell in between.</summary>
public sealed class Command(string program, params IEnumerable<string> arguments)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public string Folder { get; init; } = "";

    public byte[] Input { get; init; } = [];

    public Dictionary<string, string> Environment { get; init; } = [];

    public static Outcome Run(string program, params IEnumerable<string> arguments) =>
        new Command(program, arguments).Run();

    /// <summary>Runs the lines of an example in a shell, up to the first that fails.</summary>
    public static Outcome Script(string lines, string folder, Dictionary<string, string> environment) =>
        new Command(Tools.Require("bash"), "-e", "-o", "pipefail", "-c", lines)
        {
            Folder = folder,
            Environment = environment,
        }.Run();

    public Process Start()
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // 'dotnet test' passes on its own MSBuild's settings, which a user's shell does not have.
        foreach (var name in start.Environment.Keys.Where(IsMSBuildSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public Outcome Run()
    {
        var line = string.Join(' ', arguments.Prepend(program));
        using var process = Start();
        var output = OnOwnThread(process.StandardOutput.ReadToEnd);
        var error = OnOwnThread(process.StandardError.ReadToEnd);
        process.StandardInput.BaseStream.Write(Input);
        process.StandardInput.Close();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{line} did not end.");
        }

        return new Outcome(line, process.ExitCode, output.Result, error.Result);
    }

    private static bool IsMSBuildSetting(string name) => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase);

    // Tests block the pool's few threads.
    private static Task<string> OnOwnThread(Func<string> read) =>
        Task.Factory.StartNew(read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
