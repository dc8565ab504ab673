using System.Globalization;
using System.Security;

namespace Qapi.Benchmark;

/// <summary>Programs on the generated C# and Qapi.Client, both from their packages.</summary>
internal static class ClientMeasures
{
    private const string TenCommands =
        "query-status;query-version;query-name;stop;cont;quit;system_reset;device_del;qom-get;qom-set";

    private const int Commands = 5000;

    private const string PythonClient = """
        import asyncio, sys, time
        from qemu.qmp import QMPClient
        async def main(path: str, count: int) -> None:
            qemu = QMPClient()
            await qemu.connect(path)
            for _ in range(2):
                start = time.perf_counter()
                for _ in range(count):
                    await qemu.execute('query-status')
            print(count / (time.perf_counter() - start))
            await qemu.disconnect()
        asyncio.run(main(sys.argv[1], int(sys.argv[2])))
        """;

    private const string OurClient = """
        using System;
        using System.Diagnostics;
        using Qmp;

        var address = new System.Net.Sockets.UnixDomainSocketEndPoint(args[0]);
        await using var qemu = await Qapi.Client.QmpConnection.ConnectAsync(address);
        var (count, clock) = (int.Parse(args[1]), new Stopwatch());
        for (var pass = 0; pass < 2; pass++)
        {
            clock.Restart();
            for (var i = 0; i < count; i++)
            {
                await qemu.QueryStatusAsync();
            }
        }

        Console.WriteLine(count / clock.Elapsed.TotalSeconds);
        """;

    /// <summary>Rebuilds after a change to one line of the program, with the compiler's server running.</summary>
    public static void Edit(Bench bench)
    {
        var library = Project(bench, "Schema", "Library", Schema(bench, ""));
        string[] projects =
        [
            Project(bench, "App", "Exe", ""),
            Project(bench, "App", "Exe", Schema(bench, "")),
            Project(bench, "App", "Exe", Schema(bench, TenCommands)),
            Project(bench, "App", "Exe", $"""<ProjectReference Include="{SecurityElement.Escape(library)}" />"""),
        ];
        var edits = 0;

        // The server's own code takes some large builds to be optimized.
        for (var i = 0; i < 3; i++)
        {
            Rebuild(projects[1]);
        }

        var times = Bench.Medians(5, [.. projects.Select(project => (Func<double>)(() => Rebuild(project)))]);
        string[] names = ["with QEMU's schema", "with `Only` and ten commands", "with the schema in a class library"];
        foreach (var (name, time) in names.Zip(times.Skip(1)))
        {
            Console.WriteLine(
                $"| C# rebuild after an edit, {name}, against an empty project | {Bench.Round(times[0])} ms "
                    + $"| {Bench.Round(time)} ms | {time / times[0]:0.0#} times as long |"
            );
        }

        double Rebuild(string project)
        {
            WriteProgram(project, $"System.Console.WriteLine({++edits});");
            return Bench.Milliseconds(() => Command.Run("dotnet", "build", project).Succeeds());
        }
    }

    /// <summary>Sends one command after another to a real QEMU.</summary>
    public static void CommandRate(Bench bench)
    {
        var project = Project(bench, "App", "Exe", Schema(bench, TenCommands));
        var output = bench.NewFolder();
        WriteProgram(project, OurClient);
        Command.Run("dotnet", "build", project, "-c", "Release", "-o", output).Succeeds();

        using var qemu = ServerProcess.OfQemu();
        string[] arguments = [qemu.SocketPath, $"{Commands}"];
        var python = new Command("python3", ["-B", "-c", PythonClient, .. arguments])
        {
            Environment = { ["PYTHONPATH"] = Path.Combine(bench.Source, "python") },
        };
        var ours = new Command("dotnet", [Path.Combine(output, "App.dll"), .. arguments]);
        var rates = Bench.Medians(5, () => Rate(python), () => Rate(ours));
        Console.WriteLine(
            $"| Commands per second in C#, against QEMU's Python client | {Bench.Round(rates[0])} "
                + $"| {Bench.Round(rates[1])} | {rates[1] / rates[0]:0.0#} |"
        );

        static double Rate(Command client) =>
            double.Parse(client.Run().Succeeds().Output, CultureInfo.InvariantCulture);
    }

    private static void WriteProgram(string project, string text) =>
        File.WriteAllText(Path.Combine(Path.GetDirectoryName(project)!, "Program.cs"), text);

    private static string Schema(Bench bench, string only) =>
        $"""
            <PackageReference Include="Qapi.Build" Version="{bench.Version}" PrivateAssets="all" />
            <PackageReference Include="Qapi.Client" Version="{bench.Version}" />
            <QapiSchema Include="{SecurityElement.Escape(bench.Schema)}"
                        Language="CSharp" Namespace="Qmp" Only="{only}" />
            """;

    private static string Project(Bench bench, string name, string kind, string items) =>
        bench.Scratch.Write(
            $"{bench.NewFolder()}/{name}.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>{kind}</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestorePackagesPath>{SecurityElement.Escape(bench.Scratch["packages"])}</RestorePackagesPath>
                <RestoreAdditionalProjectSources>
                  {SecurityElement.Escape(bench.ClientFeed)}
                </RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
            </Project>
            """
        );
}
