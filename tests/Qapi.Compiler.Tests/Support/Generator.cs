using Qapi.Cli;

namespace Qapi.Compiler.Tests;

/// <summary>Runs qapi-gen in this process.</summary>
internal static class Generator
{
    public static Outcome Run(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        var status = new CommandLine(new Terminal(output, error, colour: false)).Run(arguments);
        return new Outcome(string.Join(' ', arguments), status, output.ToString(), error.ToString());
    }
}
