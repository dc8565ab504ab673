using System.CommandLine;

namespace Qapi.Cli;

/// <summary>Makes an option from its usage, such as "-o --output-dir DIR" or "--check".</summary>
internal static class Options
{
    public static Option<T> WithValue<T>(string usage, string description)
    {
        var words = usage.Split(' ');
        return new(words[^2], words[..^2]) { HelpName = words[^1], Description = description };
    }

    public static Option<bool> Flag(string usage, string description)
    {
        var words = usage.Split(' ');
        return new(words[^1], words[..^1]) { Description = description, Arity = ArgumentArity.Zero };
    }
}
