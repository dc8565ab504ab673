using System.CommandLine;
using System.CommandLine.Invocation;

namespace Qapi.Cli;

/// <summary>Prints build/Qapi.cmake, so that a CMake project needs nothing but this program.</summary>
internal sealed class PrintCMakeModule : SynchronousCommandLineAction
{
    /// <summary>Like --help, it needs no schema.</summary>
    public override bool ClearsParseErrors => true;

    public static Option AsOption()
    {
        var option = Options.Flag("--cmake-module", "Print the CMake module, Qapi.cmake");
        option.Action = new PrintCMakeModule();
        return option;
    }

    public override int Invoke(ParseResult parseResult)
    {
        using var module = new StreamReader(typeof(PrintCMakeModule).Assembly.GetManifestResourceStream("Qapi.cmake")!);
        parseResult.InvocationConfiguration.Output.Write(module.ReadToEnd());
        return 0;
    }
}
