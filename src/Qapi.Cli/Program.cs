namespace Qapi.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        Heap.Prepare();
        var colour =
            !Console.IsErrorRedirected
            && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new CommandLine(new Terminal(Console.Out, Console.Error, colour)).Run(args);
    }
}
