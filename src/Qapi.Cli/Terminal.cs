using Qapi.Compiler.Diagnostics;

namespace Qapi.Cli;

/// <summary>Where the program prints.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool colour)
{
    public const string ProgramName = "qapi-gen";

    public TextWriter Output { get; } = output;

    public TextWriter Error { get; } = error;

    public void Report(Diagnostic diagnostic) =>
        Error.Write(new DiagnosticFormatter(ProgramName, colour).Format(diagnostic));
}
